using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using DiFem.Formats;

namespace DiFem.Imaging.Decoding;

/// <summary>The chunks of a PNG file, each checked against its CRC.</summary>
internal static class PngChunks
{
    // A chunk's data lie after its length and its type, and before its checksum: four bytes each.
    private const int SignatureBytes = 8, FrameBytes = 12;

    public static ILookup<string, ArraySegment<byte>> Read(InputFile file) =>
        Walk(file, ImageFile.ReadAll(file)).ToLookup(chunk => chunk.Type, chunk => chunk.Data);

    private static IEnumerable<(string Type, ArraySegment<byte> Data)> Walk(InputFile file, byte[] bytes)
    {
        int at = SignatureBytes;
        while (true)
        {
            int room = bytes.Length - at - FrameBytes;
            int length = room >= 0 ? BinaryPrimitives.ReadInt32BigEndian(bytes.AsSpan(at)) : -1;
            if (length < 0 || length > room)
            {
                throw file.Fault($"byte {at}", "The file ends before its last chunk: it is truncated.");
            }

            string type = Encoding.Latin1.GetString(bytes, at + 4, 4);
            uint checksum = BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(at + 8 + length));
            if (Crc32.HashToUInt32(bytes.AsSpan(at + 4, length + 4)) != checksum)
            {
                throw file.Fault($"byte {at}", $"The chunk {InputFile.Quote(type)} is damaged: its checksum is wrong.");
            }

            if (type == "IEND")
            {
                yield break;
            }

            // A capital first letter marks a chunk without which the image would be misread.
            if (!char.IsAsciiLetterLower(type[0]) && type is not ("IHDR" or "PLTE" or "IDAT"))
            {
                throw file.Fault($"byte {at}", $"The essential chunk {InputFile.Quote(type)} is of an unknown kind.");
            }

            yield return (type, new(bytes, at + 8, length));
            at += length + FrameBytes;
        }
    }
}
