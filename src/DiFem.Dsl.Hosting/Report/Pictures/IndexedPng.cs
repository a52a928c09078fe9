using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>Encodes a picture with a palette, whose first entry is transparent.</summary>
internal static class IndexedPng
{
    private const byte BitDepth = 8, IndexedColour = 3, Deflate = 0, StandardFilters = 0, NotInterlaced = 0;
    private const byte Unfiltered = 0, Transparent = 0;

    public static byte[] Encode(int width, int height, Func<int, int, byte> pixel, byte[] palette)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            for (int j = 0; j < height; j++)
            {
                zlib.Write([Unfiltered, .. Enumerable.Range(0, width).Select(i => pixel(i, j))]);
            }
        }

        byte[] size = [.. BigEndian((uint)width), .. BigEndian((uint)height)];
        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk("IHDR"u8, [.. size, BitDepth, IndexedColour, Deflate, StandardFilters, NotInterlaced]),
            .. Chunk("PLTE"u8, palette),
            .. Chunk("tRNS"u8, [Transparent]),
            .. Chunk("IDAT"u8, packed.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
