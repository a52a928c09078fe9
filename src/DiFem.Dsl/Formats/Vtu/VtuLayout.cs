using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DiFem.Formats.Vtu;

/// <summary>The XML of a VTU file with raw appended data, and where in the file each array lies.</summary>
internal sealed class VtuLayout
{
    private readonly Dictionary<VtuArray, long> offsets = [];
    private readonly VtuCount total;
    private readonly byte[] head;
    private readonly long length;

    public VtuLayout(IReadOnlyList<VtuArray> arrays, VtuCount total)
    {
        this.total = total;

        // Last array first: meshio renumbers offsets as it reads, and in any other order can mistake a new one for an old one.
        foreach (VtuArray array in arrays.Reverse())
        {
            offsets[array] = length;
            length += sizeof(long) + array.Bytes(total);
        }

        CultureInfo invariant = CultureInfo.InvariantCulture;
        var xml = new StringBuilder("<?xml version=\"1.0\"?>\n")
            .Append(invariant, $"<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{ByteOrder}\" header_type=\"UInt64\">\n")
            .Append(invariant, $"  <UnstructuredGrid>\n    <Piece NumberOfPoints=\"{total.Points}\" NumberOfCells=\"{total.Cells}\">\n");
        foreach (IGrouping<string, VtuArray> section in arrays.GroupBy(array => array.Section))
        {
            xml.Append(invariant, $"      <{section.Key}{(section.Key == "PointData" ? " Scalars=\"u\" Vectors=\"flux\"" : "")}>\n");
            foreach (VtuArray array in section)
            {
                xml.Append(invariant, $"        <DataArray {array.Attributes} format=\"appended\" offset=\"{offsets[array]}\"/>\n");
            }

            xml.Append(invariant, $"      </{section.Key}>\n");
        }

        head = Encoding.ASCII.GetBytes(xml.Append("    </Piece>\n  </UnstructuredGrid>\n  <AppendedData encoding=\"raw\">\n_").ToString());
    }

    public static string ByteOrder => BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian";

    /// <summary>Where an array's data go that come after those of <paramref name="before"/>.</summary>
    public long Position(VtuArray array, VtuCount before) => head.Length + offsets[array] + sizeof(long) + array.Bytes(before);

    /// <summary>Writes all but the arrays' contents.</summary>
    public void WriteFrame(SafeFileHandle file)
    {
        RandomAccess.Write(file, head, 0);
        foreach ((VtuArray array, long offset) in offsets)
        {
            RandomAccess.Write(file, BitConverter.GetBytes(array.Bytes(total)), head.Length + offset);
        }

        RandomAccess.Write(file, "\n</AppendedData>\n</VTKFile>\n"u8, head.Length + length);
    }
}
