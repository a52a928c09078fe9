using System.Runtime.InteropServices;
using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Results;

/// <summary>
/// The solution on every piece, packed, with a polynomial fit of β where that is opaque. It never calls the user's code
/// again. A record is the frame, the terms of u and of the raw u, and then those of β's three components.
/// </summary>
internal sealed class SolutionStore
{
    private const int Chunk = 256, FrameLength = 6;

    private readonly CutMesh cut;
    private readonly Formulas formulas;
    private readonly int highTerms;
    private readonly int lowTerms;
    private readonly int stride;

    // For each chunk of triangles, the index of each one's first record, and the records.
    private readonly (int[] Firsts, double[] Records)[] chunks;

    public SolutionStore(CutMesh cut, Formulas formulas, IElements elements, NodalValues values, SolveContext context)
    {
        this.cut = cut;
        this.formulas = formulas;
        highTerms = Monomials.Count(cut.Order + 1);
        lowTerms = Monomials.Count(cut.Order - 1);
        bool fitsAny = Enumerable.Range(0, formulas.MaterialCount).Any(IsFitted);
        stride = FrameLength + highTerms + lowTerms + (fitsAny ? 3 * lowTerms : 0);
        chunks = new (int[], double[])[(cut.Mesh.TriangleCount + Chunk - 1) / Chunk];
        context.ForRanges(cut.Mesh.TriangleCount, Chunk, (start, end) => Fill(start, end, elements, values));
    }

    public LocalSolution Solution(in Piece piece)
    {
        Span<double> record = Record(piece);
        var solution = new LocalSolution { Frame = FrameOf(record), U = new(cut.Order + 1), Raw = new(cut.Order - 1) };
        record.Slice(FrameLength, highTerms).CopyTo(solution.U.Terms);
        record.Slice(FrameLength + highTerms, lowTerms).CopyTo(solution.Raw.Terms);
        return solution;
    }

    /// <summary>The fitted β, or null in a material whose β can still be asked.</summary>
    public SymmetricTensor? Coefficient(in Piece piece, Point offset)
    {
        if (!IsFitted(piece.Material))
        {
            return null;
        }

        Span<double> record = Record(piece);
        Span<double> monomials = stackalloc double[lowTerms];
        Monomials.At(cut.Order - 1, FrameOf(record).Local(offset), monomials);
        return new(
            XX: Dense.Dot(monomials, Fit(record, 0)),
            XY: Dense.Dot(monomials, Fit(record, 1)),
            YY: Dense.Dot(monomials, Fit(record, 2)));
    }

    private static ref Frame FrameOf(Span<double> record) => ref MemoryMarshal.Cast<double, Frame>(record)[0];

    private bool IsFitted(int material) => formulas.CoefficientIs(material, RoleTraits.Opaque);

    private Span<double> Fit(Span<double> record, int component) =>
        record.Slice(FrameLength + highTerms + (1 + component) * lowTerms, lowTerms);

    private Span<double> Record(in Piece piece)
    {
        (int[] firsts, double[] records) = chunks[piece.Triangle / Chunk];
        return records.AsSpan((firsts[piece.Triangle % Chunk] + piece.Index) * stride, stride);
    }

    private void Fill(int start, int end, IElements elements, NodalValues values)
    {
        int[] firsts = new int[Chunk + 1];
        for (int k = 0; k < end - start; k++)
        {
            firsts[k + 1] = firsts[k] + cut.PieceCount(start + k);
        }

        chunks[start / Chunk] = (firsts, new double[firsts[end - start] * stride]);
        Dense basis = new();
        Dense lower = new();
        foreach (int triangle in Enumerable.Range(start, end - start).Where(cut.Mesh.Partition.Assembles))
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                LocalSolution solution = elements.Recover(piece, values);
                Span<double> record = Record(piece);
                FrameOf(record) = solution.Frame;
                solution.U.Terms[..highTerms].CopyTo(record[FrameLength..]);
                solution.Raw.Terms[..lowTerms].CopyTo(record[(FrameLength + highTerms)..]);
                if (IsFitted(piece.Material))
                {
                    FitCoefficient(piece, record, basis, lower);
                }
            }
        }
    }

    /// <summary>Least squares on the piece's own rule.</summary>
    private void FitCoefficient(in Piece piece, Span<double> record, Dense basis, Dense lower)
    {
        Triangle shape = cut.Mesh.Shape(piece.Triangle);
        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        AreaRule rule = cut.Rule(piece, shape, points, stackalloc double[CutMesh.MaxRulePoints]);
        Span<SymmetricTensor> beta = rule.Count <= CutMesh.MaxRulePoints
            ? stackalloc SymmetricTensor[rule.Count]
            : new SymmetricTensor[rule.Count];
        formulas.Coefficient(piece.Material, shape.Origin, rule.Points, beta);
        Span<double> monomials = stackalloc double[lowTerms];
        basis.Reset(lowTerms, rule.Count);
        for (int q = 0; q < rule.Count; q++)
        {
            Monomials.At(cut.Order - 1, FrameOf(record).Local(rule.Points[q]), monomials);
            for (int k = 0; k < lowTerms; k++)
            {
                basis[k, q] = Math.Sqrt(rule.Weights[q]) * monomials[k];
            }
        }

        basis.Orthonormalize(lower);
        for (int k = 0; k < lowTerms; k++)
        {
            for (int q = 0; q < rule.Count; q++)
            {
                SymmetricTensor term = beta[q].Scaled(Math.Sqrt(rule.Weights[q]) * basis[k, q]);
                Fit(record, 0)[k] += term.XX;
                Fit(record, 1)[k] += term.XY;
                Fit(record, 2)[k] += term.YY;
            }
        }

        for (int component = 0; component < 3; component++)
        {
            lower.SolveUpper(Fit(record, component));
        }
    }
}
