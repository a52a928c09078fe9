using DiFem.Execution;
using DiFem.Runtime;

namespace DiFem.Evaluation.Data;

/// <summary>Where the members of a problem act, on one kind of mesh.</summary>
internal interface IDataSites
{
    DataSite InMaterials(Func<int, bool> includes);

    /// <summary>The walls and outlines under the declared conditions with the given indices.</summary>
    DataSite OnBoundaries(Func<int, bool> includes);

    DataSite OnInterfaces(Func<Contact, bool> includes);
}

/// <summary>
/// How badly a mesh integrates a member: the sum of its errors' sizes over its total, and the worst place.
/// </summary>
internal sealed record DataFinding(Role Role, DataKind Kind, double Share, bool IsSerious, Point3 Place);

/// <summary>Warns of data that vary too finely for the mesh to integrate.</summary>
internal sealed class DataCheck(ProblemStatement problem, IDataSites sites, Partition partition)
{
    // The shares of the total that the errors may reach: in sum, and in the sum of their sizes.
    private const double NetError = 0.004, GrossError = 0.02;

    // A value of u that steps is out by half a cell's worth on any mesh, and that does no harm.
    private const double LevelError = 0.1;

    /// <param name="order">The elements' order.</param>
    /// <param name="unforced">Whether only coefficients and resistances count, as in a periodic cell.</param>
    public IEnumerable<string> Warnings(int order, bool unforced) =>
        Findings(order, unforced).Where(found => found.IsSerious).DistinctBy(found => found.Role).Select(Describe);

    /// <summary>What the mesh's rule gets wrong of each component of each member that varies.</summary>
    public IEnumerable<DataFinding> Findings(int order, bool unforced)
    {
        foreach (CompiledRole data in problem.VaryingData.DistinctBy(data => data.Role))
        {
            if (Use(data.Role, unforced) is not var (kind, site))
            {
                continue;
            }

            foreach (Datum datum in Datum.Of(data, problem.Dimension))
            {
                DataError[] parts = partition.Gather(new DataProbe(datum, kind, site).Measure(order));
                double gross = parts.Sum(part => part.Gross);
                double share = gross > 0 ? gross / parts.Sum(part => part.Total) : 0;
                yield return new(data.Role, kind, share, IsSerious(parts, kind), parts.MaxBy(part => part.Gross).Place);
            }
        }
    }

    private static bool IsSerious(DataError[] parts, DataKind kind)
    {
        double total = parts.Sum(part => part.Total);
        double net = Math.Abs(parts.Sum(part => part.Net));
        double gross = parts.Sum(part => part.Gross);
        return kind == DataKind.Level
            ? gross > LevelError * total
            : net > NetError * total || gross > GrossError * total;
    }

    private (DataKind, DataSite)? Use(Role role, bool unforced)
    {
        IReadOnlyList<Medium> materials = problem.Materials;
        IReadOnlyList<BoundaryCondition> conditions = problem.Conditions;
        if (materials.Any(material => material.Coefficient == role))
        {
            return (DataKind.Coefficient, sites.InMaterials(index => materials[index].Coefficient == role));
        }

        if (problem.InterfaceRoles.Contains(role))
        {
            return (DataKind.Load, sites.OnInterfaces(contact =>
                contact.Resistance == role || (!unforced && (contact.FluxJump == role || contact.ValueJump == role))));
        }

        if (unforced)
        {
            return null;
        }

        if (materials.Any(material => material.Source == role))
        {
            return (DataKind.Load, sites.InMaterials(index => materials[index].Source == role));
        }

        bool isLevel = conditions.Any(condition => condition.Data == role && condition.Kind != ConditionKind.Neumann);
        DataSite boundary = sites.OnBoundaries(index =>
            conditions[index].Data == role || conditions[index].Transfer == role);
        return (isLevel ? DataKind.Level : DataKind.Load, boundary);
    }

    private string Describe(DataFinding finding)
    {
        (Role role, DataKind kind, _, _, Point3 place) = finding;
        object where = problem.Dimension == 2 ? new Point(place.X, place.Y) : place;
        string remedy = kind == DataKind.Coefficient
            ? "Give each region a material of its own, whose outline is then resolved at any size, or use more cells."
            : "Use more cells, or give that place a material of its own with its own data.";
        return InvariantText.Of(
            $"'{role.Member}' of {problem.Name} steps or varies within a cell near {where},",
            $"so the mesh does not integrate it rightly and the result may be wrong. {remedy}");
    }
}
