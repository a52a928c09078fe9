using System.Buffers.Binary;
using System.Text;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>The chunks of a PNG file, each checked against its CRC.</summary>
internal static class PngChunks
{
    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(value =>
        Enumerable.Range(0, 8).Aggregate((uint)value, (bits, _) => bits >> 1 ^ (bits & 1) * 0xEDB88320))];

    public static ILookup<string, ArraySegment<byte>> Read(InputFile file) =>
        Walk(file, file.ReadBytes(ImageFile.MaxMebibytes)).ToLookup(chunk => chunk.Type, chunk => chunk.Data);

    public static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc = Remainders[(byte)crc ^ next] ^ crc >> 8;
        }

        return ~crc;
    }

    private static IEnumerable<(string Type, ArraySegment<byte> Data)> Walk(InputFile file, byte[] bytes)
    {
        for (int at = 8; ;)
        {
            int length = bytes.Length - at >= 12 ? BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at)) : -1;
            if (length < 0 || length > bytes.Length - at - 12)
            {
                throw file.Fault($"byte {at}", "The file ends before its last chunk: it is truncated.");
            }

            string type = Encoding.Latin1.GetString(bytes, at + 4, 4);
            if (Crc(bytes.AsSpan(at + 4, length + 4)) != BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at + 8 + length)))
            {
                throw file.Fault($"byte {at}", $"The chunk {InputFile.Quote(type)} is damaged: its checksum is wrong.");
            }

            if (type == "IEND")
            {
                yield break;
            }

            // A capital first letter marks a chunk without which the image would be misread.
            yield return char.IsAsciiLetterLower(type[0]) || type is "IHDR" or "PLTE" or "IDAT"
                ? (type, new(bytes, at + 8, length))
                : throw file.Fault($"byte {at}", $"The essential chunk {InputFile.Quote(type)} is of an unknown kind.");
            at += length + 12;
        }
    }
}
