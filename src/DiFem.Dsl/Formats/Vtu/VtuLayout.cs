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

        // Last array first: meshio renumbers offsets as it reads, and otherwise can take a new one for an old one.
        foreach (VtuArray array in arrays.Reverse())
        {
            offsets[array] = length;
            length += sizeof(long) + array.Bytes(total);
        }

        head = Encoding.ASCII.GetBytes(Xml(arrays));
    }

    public static string ByteOrder => BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian";

    /// <summary>Where an array's data go that come after those of <paramref name="before"/>.</summary>
    public long Position(VtuArray array, VtuCount before) =>
        head.Length + offsets[array] + sizeof(long) + array.Bytes(before);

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

    /// <summary>All that comes before the first byte of data.</summary>
    private string Xml(IReadOnlyList<VtuArray> arrays)
    {
        StringBuilder xml = new();
        Line($"""<?xml version="1.0"?>""");
        Line($"""<VTKFile type="UnstructuredGrid" version="1.0" byte_order="{ByteOrder}" header_type="UInt64">""");
        Line($"  <UnstructuredGrid>");
        Line($"""    <Piece NumberOfPoints="{total.Points}" NumberOfCells="{total.Cells}">""");
        foreach (IGrouping<string, VtuArray> section in arrays.GroupBy(array => array.Section))
        {
            string defaults = section.Key == "PointData" ? " Scalars=\"u\" Vectors=\"flux\"" : "";
            Line($"      <{section.Key}{defaults}>");
            foreach (VtuArray array in section)
            {
                Line($"""        <DataArray {array.Attributes} format="appended" offset="{offsets[array]}"/>""");
            }

            Line($"      </{section.Key}>");
        }

        Line($"    </Piece>");
        Line($"  </UnstructuredGrid>");
        Line($"""  <AppendedData encoding="raw">""");
        return xml.Append('_').ToString();

        void Line(FormattableString text) => xml.Append(text.ToString(CultureInfo.InvariantCulture)).Append('\n');
    }
}
