using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Estimation.Fitted;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Results;

namespace DiFem.Estimation;

/// <summary>
/// Bounds a solution's error in the energy norm: its distance from the mean of a trial pair, plus the radius within
/// which the true solution lies from that mean.
/// </summary>
internal sealed class GradientBound(Bounded bounded, DiscreteField field)
{
    private const int Chunk = 4096;

    private readonly FittedProblem problem = bounded.Trial.Problem;
    private readonly FittedMesh mesh = bounded.Trial.Problem.Mesh;

    public double Absolute(SolveContext context)
    {
        double[] sums = new double[(mesh.Count + Chunk - 1) / Chunk];
        context.ForRanges(mesh.Count, Chunk, (start, end) => sums[start / Chunk] = SquaredDistance(start, end));
        return Math.Sqrt(sums.Sum() + Enumerable.Range(0, problem.Cones.Length).Sum(InCone)) + bounded.Radius;
    }

    /// <summary>No piece can follow the singularity, so within a cone the two norms are simply added.</summary>
    private double InCone(int index)
    {
        Terms terms = new Pairing(bounded.Trial, bounded.Trial).OnCone(index);
        double own = problem.Cones[index].Triangles.Sum(triangle => SquaredDistance(triangle, default));
        double sum = Math.Sqrt(own) + Math.Sqrt(Math.Abs(terms.Energy)) + Math.Sqrt(Math.Abs(terms.Gap));
        return sum * sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SquaredDistance(int start, int end)
    {
        double sum = 0;
        for (int triangle = start; triangle < end; triangle++)
        {
            sum += problem.InCone[triangle]
                ? 0
                : SquaredDistance(triangle, bounded.Trial.On(triangle, problem.MomentsOf(triangle)));
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private double SquaredDistance(int triangle, in LocalTrial trial)
    {
        Triangle shape = mesh.Shapes[triangle];
        int material = mesh.Materials[triangle];
        int host = mesh.Background == field.Mesh ? mesh.Parents[triangle] : field.Mesh.Locate(shape.Centroid);
        Triangle hostShape = field.Mesh.Shape(host);
        Piece piece = PieceFor(host, hostShape, material, shape.Centroid - hostShape.Origin);
        LocalSolution solution = piece.IsVoid ? default : field.Solution(piece);

        Span<Point> points = stackalloc Point[AreaRule.TrianglePoints];
        Span<double> weights = stackalloc double[AreaRule.TrianglePoints];
        AreaRule rule = field.Cut.Order == 1
            ? AreaRule.OnPolygon([default, shape.A, shape.B], points, weights)
            : AreaRule.OnTriangle(shape with { Origin = default }, field.Cut.Order + 1, points, weights);
        Span<SymmetricTensor> beta = stackalloc SymmetricTensor[AreaRule.TrianglePoints];
        if (problem.IsUniform(triangle))
        {
            beta[..rule.Count].Fill(problem.Beta(triangle));
        }
        else
        {
            mesh.Formulas.WeightedCoefficient(material, shape.Origin, rule.Points, beta);
        }

        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            Point flux = trial.Mean + trial.Spread * (rule.Points[q] - (shape.A + shape.B) / 3);
            Point own = piece.IsVoid ? default : solution.At(shape.Origin - hostShape.Origin + rule.Points[q]).Gradient;
            Point difference = own - 0.5 * (trial.Gradient + beta[q].Inverse().Times(flux));
            sum += rule.Weights[q] * beta[q].Times(difference).Dot(difference);
        }

        return sum;
    }

    /// <summary>The nearest piece of a material in a triangle; if there is none, whichever holds the point.</summary>
    private Piece PieceFor(int host, in Triangle shape, int material, Point offset)
    {
        CutMesh cut = field.Cut;
        Piece best = cut.PieceAt(host, shape, offset);
        double deepest = best.Material == material ? double.PositiveInfinity : double.NegativeInfinity;
        for (int index = 0; index < cut.PieceCount(host); index++)
        {
            Piece piece = cut.Piece(host, index);
            if (piece.Material == material && cut.Depth(piece, shape, offset) > deepest)
            {
                best = piece;
                deepest = cut.Depth(piece, shape, offset);
            }
        }

        return best;
    }
}
