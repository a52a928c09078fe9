using System.Collections.ObjectModel;
using DiFem.Hosting.Running;
using DiFem.Runtime;

namespace DiFem.Hosting.Solutions;

/// <summary>A solution in three dimensions.</summary>
internal sealed class SpatialSolved(Solution3D solution, int? threads) : ISolved
{
    public ProblemStatement Problem => solution.Problem;

    public SolveReport Report => solution.Report;

    public double Energy => solution.Energy;

    public IReadOnlyDictionary<string, double> BoundaryFluxes => solution.BoundaryFluxes;

    public SolutionErrors? Errors => solution.HasErrors ? solution.Errors() : null;

    public IReadOnlyList<Region> Regions => field ??=
    [
        .. from material in Problem.Materials.Index()
           let measure = solution.Totals.Materials[material.Index].Measure
           where measure > 0
           select new Region(material.Index, material.Item.Name, material.Item.IsHole, measure),
    ];

    public Quantity[] Geometry
    {
        get
        {
            Quantity area = new(Group.Measures, "interfaceArea", "interface area", solution.InterfaceArea);
            return Measurements.Sizes(this, Group.Volume, area);
        }
    }

    public IReadOnlyList<ISection> Sections =>
        [.. Enumerable.Range(0, 3).Select(axis => new MiddleSlice(solution, axis, threads))];

    public ErrorEstimate? Estimate(CancellationToken cancellation) => null;

    public Survey Over(string name) => new(name, solution.Over(name));

    public IReadOnlyDictionary<int, double> MeanFluxes() => ReadOnlyDictionary<int, double>.Empty;

    public Reading At(double[] point)
    {
        (double x, double y, double z) = (point[0], point[1], point[2]);
        (double X, double Y, double Z) flux = solution.Flux(x, y, z);
        return new(solution.MaterialAt(x, y, z), solution.Value(x, y, z), [flux.X, flux.Y, flux.Z]);
    }

    public void Write(string path, CancellationToken cancellation) => solution.WriteVtu(path, cancellation);
}
