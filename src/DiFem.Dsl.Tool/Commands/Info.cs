using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;
using DiFem.Tool.Scans;

namespace DiFem.Tool.Commands;

/// <summary>A scan's size, its labels with their fractions, and which of them percolate.</summary>
internal static class Info
{
    private static readonly Group
        Size = new("size", "Size of the box"),
        Shape = new("shape", "Samples along each axis"),
        Fraction = Group.Fraction with { Title = "Fraction of each label" };

    public static void Run(Job job, Scan scan)
    {
        job.Begin("reading");
        int[] phases = [.. Enumerable.Range(0, scan.Phases.Count)];
        int[] listed = [.. phases.OrderByDescending(phase => scan.Fractions[phase]).Take(Scan.MostLabels).Order()];
        job.Begin("finding what percolates");
        Percolation percolation = new(scan.Voxels, phases, job.Cancellation);
        int[] axes = [.. Enumerable.Range(0, scan.Lattice.Dimension)];
        Quantity[] quantities =
        [
            .. axes.Select(axis => OnAxis(Shape, axis, scan.Lattice.Counts[axis])),
            .. axes.Select(axis => OnAxis(Size, axis, scan.Lattice.Box.Size[axis])),
            .. listed.Select(phase => OfPhase(Fraction, phase, scan.Fractions[phase])),
            .. axes.SelectMany(axis => listed.Select(phase => Connected(phase, axis))),
        ];
        job.Outcome.Rows.Add(new(quantities, []));
        job.Warn(scan.Warnings);
        job.Warn(listed.Length < phases.Length ? [$"Only the {listed.Length} largest labels are listed."] : []);

        Quantity OfPhase(Group group, int phase, double value) =>
            new(group, scan.Phases[phase].Name, scan.Phases[phase].Name, value);

        Quantity Connected(int phase, int axis)
        {
            Group group = new($"percolating{AxisNames.Capital(axis)}", $"Percolation along {AxisNames.Of(axis)}");
            double spanning = percolation.Share(phase, axis);
            double share = spanning > 0 ? spanning / scan.Fractions[phase] : 0;
            string words = share > 0 ? $"percolates: {100 * share:g5}% of it joins the ends" : "does not percolate";
            return OfPhase(group, phase, share) with { Words = words };
        }
    }

    private static Quantity OnAxis(Group group, int axis, double value) =>
        new(group, AxisNames.Of(axis), AxisNames.Of(axis), value);
}
