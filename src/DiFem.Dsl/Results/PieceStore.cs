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

/// <summary>Every piece of a solution, packed, with a polynomial fit of β where that is opaque. It never calls the user's code again.</summary>
internal sealed class PieceStore
{
    private const int Chunk = 256, FrameLength = 6;

    private readonly CutMesh cut;
    private readonly bool[] opaque;
    private readonly int high, low, stride;

    // A chunk's records are its triangles' first pieces, then the Plus pieces of its cut triangles.
    private readonly double[][] chunks;

    public PieceStore(CutMesh cut, Formulas formulas, Func<int, Side, Piece> recover, SolveContext context)
    {
        this.cut = cut;
        opaque = [formulas.Problem.Minus.Coefficient.Is(RoleTraits.Opaque), formulas.Problem.Plus.Coefficient.Is(RoleTraits.Opaque)];
        (high, low) = (Monomials.Count(cut.Order + 1), Monomials.Count(cut.Order - 1));
        stride = FrameLength + high + low + (opaque[0] || opaque[1] ? 3 * low : 0);
        chunks = new double[(cut.Mesh.TriangleCount + Chunk - 1) / Chunk][];
        context.ForRanges(cut.Mesh.TriangleCount, Chunk, (start, end) =>
        {
            chunks[start / Chunk] = new double[(Chunk + CutsBefore(end) - CutsBefore(start)) * stride];
            Dense basis = new(), lower = new();
            for (int k = 2 * start; k < 2 * end; k++)
            {
                (int triangle, var side) = (k / 2, (Side)(k % 2));
                if (!cut.Mesh.Partition.Assembles(triangle))
                {
                    continue;
                }

                if (cut.Has(triangle, side))
                {
                    Put(recover(triangle, side), Record(triangle, side));
                }

                if (cut.Has(triangle, side) && opaque[(int)side])
                {
                    FitCoefficient(triangle, side, formulas, basis, lower);
                }
            }
        });
    }

    public Piece Piece(int triangle, Side side)
    {
        Span<double> record = Record(triangle, side);
        var piece = new Piece { Frame = FrameOf(record), U = new(cut.Order + 1), Raw = new(cut.Order - 1) };
        record.Slice(FrameLength, high).CopyTo(piece.U.Terms);
        record.Slice(FrameLength + high, low).CopyTo(piece.Raw.Terms);
        return piece;
    }

    /// <summary>The fitted β, or null on a side whose β can still be asked.</summary>
    public SymmetricTensor? Coefficient(int triangle, Side side, Point offset)
    {
        if (!opaque[(int)side])
        {
            return null;
        }

        Span<double> record = Record(triangle, side), monomials = stackalloc double[low], fit = record[^(3 * low)..];
        Monomials.At(cut.Order - 1, FrameOf(record).Local(offset), monomials);
        return new(Dense.Dot(monomials, fit), Dense.Dot(monomials, fit[low..]), Dense.Dot(monomials, fit[(2 * low)..]));
    }

    private static ref Frame FrameOf(Span<double> record) => ref MemoryMarshal.Cast<double, Frame>(record)[0];

    private int CutsBefore(int triangle) => Sorted.CountBelow(cut.Cuts, triangle);

    private Span<double> Record(int triangle, Side side)
    {
        (int chunk, int index) = Math.DivRem(triangle, Chunk);
        index = side == Side.Plus && cut.IsCut(triangle) ? Chunk + CutsBefore(triangle) - CutsBefore(chunk * Chunk) : index;
        return chunks[chunk].AsSpan(index * stride, stride);
    }

    private void Put(Piece piece, Span<double> record)
    {
        FrameOf(record) = piece.Frame;
        piece.U.Terms[..high].CopyTo(record[FrameLength..]);
        piece.Raw.Terms[..low].CopyTo(record[(FrameLength + high)..]);
    }

    private void FitCoefficient(int triangle, Side side, Formulas formulas, Dense basis, Dense lower)
    {
        Triangle shape = cut.Mesh.Shape(triangle);
        AreaRule rule = cut.Rule(triangle, shape, side, stackalloc Point[AreaRule.TrianglePoints], stackalloc double[AreaRule.TrianglePoints]);
        Span<SymmetricTensor> beta = rule.Count <= AreaRule.TrianglePoints ? stackalloc SymmetricTensor[rule.Count] : new SymmetricTensor[rule.Count];
        Span<double> record = Record(triangle, side), monomials = stackalloc double[low], fit = record[^(3 * low)..];
        formulas.Coefficient(side, shape.Origin, rule.Points, beta);
        basis.Reset(low, rule.Count);
        for (int q = 0; q < rule.Count; q++)
        {
            Monomials.At(cut.Order - 1, FrameOf(record).Local(rule.Points[q]), monomials);
            for (int k = 0; k < low; k++)
            {
                basis[k, q] = Math.Sqrt(rule.Weights[q]) * monomials[k];
            }
        }

        basis.Orthonormalize(lower);
        for (int k = 0; k < low; k++)
        {
            for (int q = 0; q < rule.Count; q++)
            {
                (double xx, double xy, double yy) = beta[q].Scaled(Math.Sqrt(rule.Weights[q]) * basis[k, q]);
                (fit[k], fit[low + k], fit[2 * low + k]) = (fit[k] + xx, fit[low + k] + xy, fit[2 * low + k] + yy);
            }
        }

        for (int component = 0; component < 3; component++)
        {
            lower.SolveUpper(fit.Slice(component * low, low));
        }
    }
}
