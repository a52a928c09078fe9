using System.Xml.Linq;
using DiFem.Formats;
using DiFem.Formats.Vtu;
using DiFem.Petsc.Ranks;
using DiFem.Results;

namespace DiFem.Petsc;

/// <summary>A parallel VTK file: a piece from each rank, then the index that names them.</summary>
internal static class PvtuFile
{
    /// <summary>Returns the path of this rank's piece.</summary>
    public static string Write(string path, IField field, World world)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (!path.EndsWith(".pvtu", StringComparison.OrdinalIgnoreCase))
        {
            string message = $"The name of a parallel VTK file must end in .pvtu, and \"{path}\" does not.";
            throw new ArgumentException(message, nameof(path));
        }

        VtuWriter writer = new(field);
        string Piece(int rank) => $"{path[..^".pvtu".Length]}_{rank}.vtu";
        writer.Write(Piece(world.Rank), Range.All, CancellationToken.None);

        // The index appears only once every piece is complete.
        world.Gather([]);
        if (world.Rank == 0)
        {
            IEnumerable<string> names = Enumerable.Range(0, world.Size).Select(rank => Path.GetFileName(Piece(rank)));
            OutputFile.Write(path, Index(writer.Arrays, names).Save);
        }

        return Piece(world.Rank);
    }

    private static XElement Index(IEnumerable<VtuArray> arrays, IEnumerable<string> pieces) => new(
        "VTKFile",
        new XAttribute("type", "PUnstructuredGrid"),
        new XAttribute("version", "1.0"),
        new XAttribute("byte_order", VtuLayout.ByteOrder),
        new XAttribute("header_type", "UInt64"),
        new XElement(
            "PUnstructuredGrid",
            new XAttribute("GhostLevel", 0),
            arrays.Where(array => array.Section != "Cells").GroupBy(array => array.Section).Select(Section),
            pieces.Select(piece => new XElement("Piece", new XAttribute("Source", piece)))));

    private static XElement Section(IGrouping<string, VtuArray> arrays)
    {
        XAttribute[] active = [new("Scalars", VtuArray.U.Name), new("Vectors", VtuArray.Flux.Name)];
        return new(
            "P" + arrays.Key,
            arrays.Key == "PointData" ? active : null,
            arrays.Select(array => XElement.Parse($"<PDataArray {array.Attributes}/>")));
    }
}
