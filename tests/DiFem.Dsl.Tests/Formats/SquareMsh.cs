using System.Text;

namespace DiFem.Tests.Formats;

/// <summary>
/// The unit square as two triangles, with its left side "cold side" and its right "hot side", in each MSH layout.
/// </summary>
internal static class SquareMsh
{
    public const string Names =
        "$PhysicalNames\n3\n1 1 \"cold side\"\n1 2 \"hot side\"\n2 1 \"plate\"\n$EndPhysicalNames\n";

    public static string Version2(long a = 1, long b = 2, long c = 3, long d = 4) => $"""
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        {Names}$Nodes
        4
        {a} 0 0 0
        {b} 1 0 0
        {c} 1 1 0
        {d} 0 1 0
        $EndNodes
        $Elements
        4
        1 1 2 1 4 {d} {a}
        2 1 2 2 2 {b} {c}
        3 2 2 1 1 {a} {b} {c}
        4 2 2 1 1 {a} {d} {c}
        $EndElements

        """;

    /// <summary>Version 4.1, with parametric nodes, and an unknown section of bytes that are not text.</summary>
    public static byte[] Version4(bool binary, bool bigEndian = false, long a = 1, long b = 2, long c = 3, long d = 4)
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes($"$MeshFormat\n4.1 {(binary ? 1 : 0)} 8\n")];
        Write(binary ? [1] : []);
        bytes.AddRange(Encoding.UTF8.GetBytes($"\n$EndMeshFormat\n{Names}$Notes\n"));
        bytes.AddRange([0, 255, 36, 200, 10, .. "$EndNotes\n"u8]);
        Section("Entities", 0L, 2L, 0L, 0L,
            4, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 1L, -1, 0L,
            2, 1.0, 0.0, 0.0, 1.0, 1.0, 0.0, 1L, 2, 0L);
        Section("Nodes", 2L, 4L, 1L, 4L,
            1, 2, 1, 2L, b, c, 1.0, 0.0, 0.0, 0.25, 1.0, 1.0, 0.0, 0.75,
            2, 1, 1, 2L, d, a, 0.0, 1.0, 0.0, 0.1, 0.2, 0.0, 0.0, 0.0, 0.3, 0.4);
        Section("Elements", 3L, 4L, 1L, 4L,
            1, 4, 1, 1L, 1L, d, a,
            1, 2, 1, 1L, 2L, b, c,
            2, 1, 2, 2L, 3L, a, c, b, 4L, a, d, c);
        return [.. bytes];

        void Section(string name, params object[] numbers)
        {
            bytes.AddRange(Encoding.UTF8.GetBytes($"${name}\n"));
            Write(numbers);
            bytes.AddRange(Encoding.UTF8.GetBytes($"\n$End{name}\n"));
        }

        void Write(object[] numbers)
        {
            foreach (object number in numbers)
            {
                byte[] raw = number switch
                {
                    int i => BitConverter.GetBytes(i),
                    long l => BitConverter.GetBytes(l),
                    _ => BitConverter.GetBytes((double)number),
                };
                byte[] text = Encoding.UTF8.GetBytes(FormattableString.Invariant($"{number} "));
                IEnumerable<byte> ordered = bigEndian ? raw.Reverse() : raw;
                bytes.AddRange(binary ? ordered : text);
            }
        }
    }
}
