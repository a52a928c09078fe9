using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Running;

/// <summary>The solution at the points of <c>--probe</c>.</summary>
internal static class Probes
{
    /// <summary>A group for each point. One where there is no solution has no values, and a warning.</summary>
    public static Row Of(Load load, IReadOnlyList<double[]> points)
    {
        List<Quantity> quantities = [];
        List<string> warnings = [];
        foreach ((int index, double[] point) in points.Index())
        {
            Reading? reading = null;
            try
            {
                reading = load.Solution.At(point);
            }
            catch (ArgumentOutOfRangeException outside)
            {
                warnings.Add($"Probe {index + 1} has no value. {Failure.Describe(outside)}");
            }

            quantities.AddRange(Quantities(load, index + 1, point, reading));
        }

        return new(quantities, warnings);
    }

    private static Quantity[] Quantities(Load load, int number, double[] point, Reading? reading)
    {
        string drive = load.Axis is { } along ? AxisNames.Capital(along) : "";
        string material = reading is null ? "" : $", in {reading.Material}";
        Group group = new($"probe{number}{drive}", $"Probe {number}{material}{load.Phrase}");
        return
        [
            .. point.Select((value, axis) => new Quantity(group, AxisNames.Of(axis), AxisNames.Of(axis), value)),
            new(group, "u", "u", reading?.Value ?? double.NaN, $"u at probe {number}{drive}"),
            .. Enumerable.Range(0, point.Length).Select(Flux),
        ];

        Quantity Flux(int axis) => new(
            group, $"flux{AxisNames.Capital(axis)}", $"flux, {AxisNames.Of(axis)}", reading?.Flux[axis] ?? double.NaN);
    }
}
