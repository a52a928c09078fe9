using DiFem.Formats.Vtu;
using DiFem.Hosting.Running;
using DiFem.Results;
using DiFem.Runtime;

namespace DiFem.Hosting.Solutions;

/// <summary>A solution in the plane.</summary>
internal sealed class PlanarSolved(Solution solution) : ISolved
{
    public ProblemStatement Problem => solution.Discrete.Formulas.Problem;

    public SolveReport Report => solution.Report;

    public double Energy => solution.Energy;

    public IReadOnlyDictionary<string, double> BoundaryFluxes => solution.BoundaryFluxes;

    public SolutionErrors? Errors => solution.HasErrors ? solution.Errors() : null;

    public IReadOnlyList<Region> Regions => field ??=
    [
        .. from region in solution.Regions
           select new Region(solution.IndexOf(region.Name), region.Name, region.IsHole, region.Measure),
    ];

    public Quantity[] Geometry
    {
        get
        {
            Quantity length = new(Group.Measures, "interfaceLength", "interface length", solution.InterfaceLength);
            return Measurements.Sizes(this, Group.Area, length);
        }
    }

    public IReadOnlyList<ISection> Sections => [new Plane(solution.Field)];

    public ErrorEstimate? Estimate(CancellationToken cancellation) => solution.Bounds.Estimate(solution, cancellation);

    public Survey Over(string name)
    {
        Tally tally = solution.TallyOver(name);
        return tally.Min.Value <= tally.Max.Value
            ? new(name, tally.Summary, tally.Min.Place, tally.Max.Place)
            : new(name, tally.Summary);
    }

    public IReadOnlyDictionary<int, double> MeanFluxes() => solution.Field.MeanFluxes();

    public Reading At(double[] point)
    {
        (double x, double y) = (point[0], point[1]);
        (double X, double Y) flux = solution.Flux(x, y);
        return new(solution.MaterialAt(x, y), solution.Value(x, y), [flux.X, flux.Y]);
    }

    public void Write(string path, CancellationToken cancellation) =>
        new VtuWriter(solution.Field).Write(path, Range.All, cancellation);
}
