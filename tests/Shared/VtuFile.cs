using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;

namespace DiFem.Testing;

/// <summary>The arrays of a VTU file of triangles with raw appended data.</summary>
internal sealed class VtuFile
{
    private readonly Dictionary<string, byte[]> arrays = [];

    public VtuFile(string path)
    {
        byte[] bytes = File.ReadAllBytes(path);
        int start = bytes.AsSpan().IndexOf("\n_"u8) + 2;
        string xml = Encoding.ASCII.GetString(bytes, 0, start) + "</AppendedData></VTKFile>";
        foreach (XElement array in XElement.Parse(xml).Descendants("DataArray"))
        {
            int at = start + int.Parse(array.Attribute("offset")!.Value, CultureInfo.InvariantCulture);
            int length = (int)BitConverter.ToInt64(bytes, at);
            arrays[array.Attribute("Name")!.Value] = bytes.AsSpan(at + sizeof(long), length).ToArray();
        }

        double[] xyz = Numbers("Points"), u = Numbers("u"), flux = Numbers("flux");
        Node[] nodes = [.. u.Select((value, i) => NodeAt(i, value))];
        long[] corners = MemoryMarshal.Cast<byte, long>(arrays["connectivity"]).ToArray();
        Cells = [.. corners.Chunk(3).Zip(arrays["material"], CellOf)];

        Node NodeAt(int i, double value) => new(xyz[3 * i], xyz[3 * i + 1], value, flux[3 * i], flux[3 * i + 1]);

        Cell CellOf(long[] c, byte material) => new(nodes[c[0]], nodes[c[1]], nodes[c[2]], material);
    }

    public Cell[] Cells { get; }

    public bool Has(string name) => arrays.ContainsKey(name);

    public double[] Numbers(string name) => MemoryMarshal.Cast<byte, double>(arrays[name]).ToArray();

    public double Area(int material) => Cells.Where(cell => cell.Material == material).Sum(cell => cell.Area);

    public readonly record struct Node(double X, double Y, double U, double FluxX, double FluxY);

    public sealed record Cell(Node A, Node B, Node C, int Material)
    {
        public Node[] Nodes => [A, B, C];

        public double Area => Turn(A, B, C.X, C.Y) / 2;

        public bool Holds(double x, double y) =>
            Turn(A, B, x, y) >= 0 && Turn(B, C, x, y) >= 0 && Turn(C, A, x, y) >= 0;

        private static double Turn(Node from, Node to, double x, double y) =>
            (to.X - from.X) * (y - from.Y) - (to.Y - from.Y) * (x - from.X);
    }
}
