using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Solving;

/// <summary>
/// With no Dirichlet or Robin part, ∫f + ∮g − ∫[β ∂u/∂n] must vanish. It is integrated on the true curve by two rules, so that the
/// difference tells quadrature error from a real imbalance.
/// </summary>
internal sealed class BalanceCheck(CutMesh coarse, CutMesh fine, Formulas formulas, BoundaryMap boundary)
{
    private const int Chunk = 1024, EdgeParts = 16;

    // In cells' worth of the data. Less always passes. Data that jump inside a cell can fool both rules alike, by up to the second.
    private const double Negligible = 0.01, Doubtful = 0.25;

    /// <summary>Looks closer if a floating system's load does not sum to nearly zero.</summary>
    public static void Run(double imbalance, Box bounds, Cutter cutter, Formulas formulas, BoundaryMap boundary, List<string> warnings, SolveContext context)
    {
        double cell = formulas.Cell / Math.Max(bounds.Width, bounds.Height);
        if (imbalance > Negligible * cell)
        {
            new BalanceCheck(cutter.Curves(2), cutter.Curves(3), formulas, boundary).Run(cell, warnings, context);
        }
    }

    private void Run(double cell, List<string> warnings, SolveContext context)
    {
        Triangulation mesh = fine.Mesh;
        var sources = new Sum[(mesh.TriangleCount + Chunk - 1) / Chunk];
        context.ForRanges(mesh.TriangleCount, Chunk, (start, end) =>
        {
            for (int t = start; t < end && (formulas.HasSource(Side.Minus) || formulas.HasSource(Side.Plus)); t++)
            {
                sources[start / Chunk] += mesh.Partition.Owns(t) ? Sum.Compare(Source(fine, t), Source(coarse, t)) : default;
            }
        });

        Sum source = Everywhere(sources.Aggregate((a, b) => a + b)), jump = Sum.Compare(FluxJump(fine), FluxJump(coarse)), inflow = default;
        for (int e = 0; e < mesh.BoundaryEdges.Count; e++)
        {
            inflow += mesh.Partition.Owns(mesh.BoundaryEdges[e].Triangle) ? Sum.Compare(Inflow(fine, e, EdgeParts), Inflow(coarse, e, 1)) : default;
        }

        inflow = Everywhere(inflow);
        Sum all = source + inflow + jump;
        double unexplained = Math.Abs(all.Total) - 2 * all.Error;
        if (unexplained <= Negligible * cell * all.Size)
        {
            return;
        }

        ProblemDescription problem = formulas.Problem;
        Role[] roles = [.. ((Role?[])[problem.Minus.Source, problem.Plus.Source, .. problem.Conditions.Select(c => c.Data), problem.FluxJump]).OfType<Role>()];
        string message = InvariantText.Of(
            $"{problem.Name} has no Dirichlet or Robin condition, so its data ('{string.Join("', '", roles.Select(role => role.Member).Distinct())}')",
            $"must balance, but they sum to {all.Total:G6}:",
            $"the source gives {source.Total:G6}, the boundary {inflow.Total:G6} and the flux jump {jump.Total:G6}.");
        warnings.Add(unexplained > Doubtful * cell * all.Size || roles.All(role => role.Is(RoleTraits.Uniform))
            ? throw new InvalidProblemException($"{message} Balance them, or hold u somewhere.")
            : $"{message} That little may be the error of integrating data that jump; more cells would tell.");
    }

    private Sum Everywhere(Sum own) => fine.Mesh.Partition.Gather(own).Aggregate((a, b) => a + b);

    private Sum Source(CutMesh cut, int triangle)
    {
        Triangle shape = cut.Mesh.Shape(triangle);
        Span<Point> points = stackalloc Point[AreaRule.TrianglePoints];
        Span<double> weights = stackalloc double[AreaRule.TrianglePoints], values = stackalloc double[Batch.Rows];
        Sum sum = default;
        foreach (Side side in (ReadOnlySpan<Side>)[Side.Minus, Side.Plus])
        {
            AreaRule rule = cut.Has(triangle, side) ? cut.Rule(triangle, shape, side, points, weights) : default;
            for (int q = 0; q < rule.Count; q++)
            {
                if (q % Batch.Rows == 0)
                {
                    formulas.Source(side, shape.Origin, rule.Points.Slice(q, Math.Min(Batch.Rows, rule.Count - q)), values);
                }

                sum += Sum.Of(rule.Weights[q] * values[q % Batch.Rows]);
            }
        }

        return sum;
    }

    private Sum FluxJump(CutMesh cut)
    {
        Sum sum = default;
        foreach (int triangle in formulas.Problem.FluxJump is null ? [] : cut.Mesh.Partition.Own(cut.Band).AsSpan())
        {
            cut.VisitInterface(triangle, (origin, point) =>
                sum += Sum.Of(-point.Normal.Length * formulas.Interface(origin + point.Offset, point.Normal.Unit).Flux));
        }

        return Everywhere(sum);
    }

    private Sum Inflow(CutMesh cut, int index, int parts)
    {
        HalfEdge edge = cut.Mesh.BoundaryEdges[index];
        (Triangle shape, EdgeSplit split, Gauss gauss, Sum sum) = (cut.Mesh.Shape(edge.Triangle), cut.Split(edge), Gauss.Of(2), default);
        Point along = shape.Edge(edge.Index);
        for (int k = 0; k <= split.Roots; k++)
        {
            for (int q = 0; q < 2 * parts && boundary.Kind(index, split[k].Side) == ConditionKind.Neumann; q++)
            {
                Point point = shape.Origin + shape.OnEdge(edge.Index, split[k].At((q / 2 + gauss.Points[q % 2]) / parts));
                sum += Sum.Of(split[k].Length * along.Length / (2 * parts) * boundary.At(index, split[k].Side, point, along.Normal.Unit).Data);
            }
        }

        return sum;
    }

    /// <summary>An integral, that of the magnitude, and an estimate of the error.</summary>
    private readonly record struct Sum(double Total, double Size, double Error)
    {
        public static Sum Of(double term) => new(term, Math.Abs(term), 0);

        public static Sum Compare(Sum fine, Sum coarse) => fine with { Error = Math.Abs(fine.Total - coarse.Total) };

        public static Sum operator +(Sum a, Sum b) => new(a.Total + b.Total, a.Size + b.Size, a.Error + b.Error);
    }
}
