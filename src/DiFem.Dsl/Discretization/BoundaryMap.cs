using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization;

/// <summary>The condition on each boundary edge, for each material. Edges are indices into the mesh's boundary edges.</summary>
internal sealed class BoundaryMap
{
    private const int Default = -1;

    private readonly Formulas formulas;
    private readonly int[] conditions;

    public BoundaryMap(Triangulation mesh, Formulas formulas)
    {
        this.formulas = formulas;
        conditions = new int[2 * mesh.BoundaryEdges.Count];
        Array.Fill(conditions, Default);
        for (int c = 0; c < Declared.Count && !mesh.IsPeriodic; c++)
        {
            if (Declared[c].Names.Count == 0)
            {
                Cover(mesh, c, Enumerable.Range(0, mesh.BoundaryEdges.Count));
            }

            foreach (string name in Declared[c].Names)
            {
                if (mesh.UnusableNames.TryGetValue(name, out string? cause))
                {
                    throw ProblemErrors.Problem(
                        $"The condition '{Declared[c].Data.Member}' of {formulas.Problem.Name} names the boundary",
                        $"\"{name}\", which cannot carry it. {cause}");
                }

                Cover(mesh, c, mesh.BoundaryNames.GetValueOrDefault(name) ?? throw ProblemErrors.Problem(
                    $"The condition '{Declared[c].Data.Member}' of {formulas.Problem.Name} names the boundary \"{name}\",",
                    $"which the mesh does not have. {KnownNames(mesh.BoundaryNames.Keys)}"));
            }
        }
    }

    private IReadOnlyList<BoundaryCondition> Declared => formulas.Problem.Conditions;

    public static string KnownNames(IEnumerable<string> names) =>
        names.Any() ? $"Its boundaries are {string.Join(", ", names.Select(name => $"\"{name}\""))}." : "It has no named boundaries.";

    public ConditionKind Kind(int edge, Side side) => Index(edge, side) is not Default and var c ? Declared[c].Kind
        : formulas.Problem[side].Exact is null ? ConditionKind.Neumann : ConditionKind.Dirichlet;

    /// <summary>Whether the data come from the exact solution, or are zero for want of any.</summary>
    public bool IsDerived(int edge, Side side) => Index(edge, side) is var c && (c == Default || Declared[c].Data.Is(RoleTraits.Derived));

    public (double Data, double Transfer) At(int edge, Side side, Point point, Point normal) =>
        Index(edge, side) is not Default and var c ? formulas.Boundary(c, side, point, normal)
        : (formulas.Problem[side].Exact is null ? 0 : formulas.Exact(side, point).Value, 0);

    /// <summary>A Dirichlet value as the formula gives it, even beyond its own side, where it may be anything.</summary>
    public double Unchecked(int edge, Side side, Point point, Point normal)
    {
        if (Index(edge, side) is not Default and var c)
        {
            return formulas.RawBoundary(c, side, point, normal).Data;
        }

        Span<double> row = stackalloc double[3];
        formulas.Kernels.Exact(side, new([point.X, point.Y], 1, 1), new(row, 1, 1));
        return row[0];
    }

    private int Index(int edge, Side side) => conditions[2 * edge + (int)side];

    private void Cover(Triangulation mesh, int condition, IEnumerable<int> edges)
    {
        foreach (int edge in edges)
        {
            for (int side = (int)(Declared[condition].Side ?? Side.Minus); side <= (int)(Declared[condition].Side ?? Side.Plus); side++)
            {
                int other = conditions[2 * edge + side];
                if (other != Default && other != condition)
                {
                    throw ProblemErrors.Problem(
                        $"The conditions '{Declared[other].Data.Member}' and '{Declared[condition].Data.Member}' of {formulas.Problem.Name} both hold",
                        $"on the boundary at {mesh.Vertex(mesh.Ends(mesh.BoundaryEdges[edge]).From)}. Give each part of the boundary one.");
                }

                conditions[2 * edge + side] = condition;
            }
        }
    }
}
