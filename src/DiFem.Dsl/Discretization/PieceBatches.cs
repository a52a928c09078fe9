using System.Buffers;
using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Runtime;

namespace DiFem.Discretization;

/// <summary>Groups pieces for the kernels, which take one material, one role, and whole triangles or parts.</summary>
internal static class PieceBatches
{
    public delegate void Receiver(ReadOnlySpan<Piece> batch);

    /// <summary>Hands over every piece of some triangles, in batches of pieces that are alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ForEach(CutMesh cut, ReadOnlySpan<int> triangles, Receiver receive)
    {
        int count = 0;
        foreach (int triangle in triangles)
        {
            count += cut.PieceCount(triangle);
        }

        Piece[] waiting = ArrayPool<Piece>.Shared.Rent(count);
        count = 0;
        foreach (int triangle in triangles)
        {
            foreach (Piece piece in cut.Pieces(triangle))
            {
                waiting[count++] = piece;
            }
        }

        while (count > 0)
        {
            count = TakeLikeFirst(waiting.AsSpan(0, count), receive);
        }

        ArrayPool<Piece>.Shared.Return(waiting);
    }

    /// <summary>Hands over the pieces like the first, moves the others to the front, and counts those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int TakeLikeFirst(Span<Piece> waiting, Receiver receive)
    {
        Span<Piece> batch = stackalloc Piece[Batch.Rows];
        Piece first = waiting[0];
        int rows = 0;
        int left = 0;
        foreach (Piece piece in waiting)
        {
            if (piece.Material != first.Material || piece.Role != first.Role || piece.IsWhole != first.IsWhole)
            {
                waiting[left++] = piece;
                continue;
            }

            batch[rows++] = piece;
            if (rows == batch.Length)
            {
                receive(batch);
                rows = 0;
            }
        }

        if (rows > 0)
        {
            receive(batch[..rows]);
        }

        return left;
    }
}
