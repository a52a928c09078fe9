using DiFem;

namespace WebApp;

/// <summary>
/// The body of a response. The two fields are sampled on Size × Size points, row by row from the bottom left corner.
/// </summary>
/// <param name="Stream">The share of the heat that passes above each point. Its contours are the flux lines.</param>
/// <param name="Flow">The heat that crosses the plate, which is 1 with no inclusion.</param>
/// <param name="CentreFlux">The size of the flux at the inclusion's centre, which is 1 with no inclusion.</param>
internal sealed record Picture(
    int Size, float[] Temperature, float[] Stream, double Flow, double CentreFlux, int Unknowns, string[] Warnings)
{
    // Enough for smooth contours on the page, in a response of a few hundred kilobytes.
    private const int Intervals = 128;

    public static Picture Of(Plate plate, int cells, SolveOptions options, CancellationToken cancellation)
    {
        Solution heat = plate.Solve(cells, options, cancellation);
        Solution dual = plate.Dual().Solve(cells, options, cancellation);
        (double alongX, double alongY) = heat.Flux(plate.X, plate.Y);
        return new(
            Size: Intervals + 1,
            Temperature: Sample(heat.Value),
            Stream: Sample((x, y) => dual.Value(y, x)),
            Flow: heat.BoundaryFlux(Boundary.Right),
            CentreFlux: double.Hypot(alongX, alongY),
            Unknowns: heat.Report.Unknowns,
            Warnings: [.. heat.Report.Warnings.Union(dual.Report.Warnings)]);
    }

    private static float[] Sample(Func<double, double, double> field)
    {
        var samples = new float[(Intervals + 1) * (Intervals + 1)];
        for (int k = 0; k < samples.Length; k++)
        {
            (int row, int column) = Math.DivRem(k, Intervals + 1);
            samples[k] = (float)field((double)column / Intervals, (double)row / Intervals);
        }

        return samples;
    }
}
