using DiFem;

namespace Inverse;

/// <summary>Heats the specimen along each axis in turn, and reads sixteen thermometers on its boundary.</summary>
public sealed class Experiment(int cells, SolveOptions options)
{
    private static readonly double[] Angles = [0, Math.PI / 2];

    private static readonly double[] AlongEachWall = [0.125, 0.375, 0.625, 0.875];

    private static readonly (double X, double Y)[] Thermometers = [.. AlongEachWall.SelectMany(OnEachWall)];

    public int Solves { get; private set; }

    public double[] Read(Disc hidden)
    {
        Solves += Angles.Length;
        return
        [
            .. from angle in Angles
               let temperature = new Specimen(hidden, angle).Solve(cells, options)
               from place in Thermometers
               select temperature.Value(place.X, place.Y),
        ];
    }

    private static (double X, double Y)[] OnEachWall(double s) => [(s, 0), (1, s), (s, 1), (0, s)];
}
