using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace DiFem.Formats.Vtu;

/// <summary>A stretch of one array, gathered in a pooled buffer on its way to its place in the file.</summary>
internal sealed class VtuColumn(VtuArray array, VtuCount count) : IDisposable
{
    private readonly byte[] buffer = ArrayPool<byte>.Shared.Rent(checked((int)array.Bytes(count)));
    private int length;

    public void Add<T>(T value)
        where T : unmanaged
    {
        MemoryMarshal.Write(buffer.AsSpan(length), value);
        length += Unsafe.SizeOf<T>();
    }

    /// <summary>VTK's points and vectors have three components.</summary>
    public void AddVector(Point vector)
    {
        Add(vector);
        Add(0.0);
    }

    public void AddMaterial(int material)
    {
        if (array.Stride == sizeof(ushort))
        {
            Add((ushort)material);
        }
        else
        {
            Add((byte)material);
        }
    }

    public void Write(SafeFileHandle file, VtuLayout layout, VtuCount before)
    {
        if (length > 0)
        {
            RandomAccess.Write(file, buffer.AsSpan(0, length), layout.Position(array, before));
        }
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(buffer);
}
