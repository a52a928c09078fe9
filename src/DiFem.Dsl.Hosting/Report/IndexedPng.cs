using System.IO.Compression;

namespace DiFem.Hosting.Report;

/// <summary>Encodes a picture with a palette, whose first entry is transparent.</summary>
internal static class IndexedPng
{
    public static byte[] Encode(int width, int height, Func<int, int, byte> pixel, byte[] palette)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            for (int j = 0; j < height; j++)
            {
                zlib.Write([0, .. Enumerable.Range(0, width).Select(i => pixel(i, j))]);
            }
        }

        return
        [
            0x89, .. "PNG\r\n\u001a\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)height), 8, 3, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette]), .. Chunk([.. "tRNS"u8, 0]), .. Chunk([.. "IDAT"u8, .. packed.ToArray()]), .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] BigEndian(uint value) => [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    private static byte[] Chunk(byte[] typeAndData)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in typeAndData)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = crc >> 1 ^ (crc & 1) * 0xEDB88320;
            }
        }

        return [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(~crc)];
    }
}
