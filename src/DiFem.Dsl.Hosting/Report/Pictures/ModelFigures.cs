using DiFem.Geometry;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>Pictures of what was solved: the materials with the boundary conditions, and the mesh.</summary>
/// <param name="regions">The materials and holes that take up any of the domain.</param>
/// <param name="conditions">The member that gives each condition, and the boundaries that it holds on.</param>
internal sealed class ModelFigures(IReadOnlyList<Region> regions, IReadOnlyList<(string, string[])> conditions)
{
    private const int MeshInk = 0x30343B;

    // Pale and unlike each other, so that lines show on them. Further materials repeat them.
    private static readonly int[] Fills =
        [0xF3E3A2, 0x9DBFE0, 0xD9A47E, 0x9FD0A8, 0xC9A7D8, 0xF0A9B4, 0x8FD3D1, 0xC3C77B, 0xB3AEE8, 0xCDB9A5];

    private static readonly int[] HoleFills = [0xECEEF1, 0xB4B9C2, 0x868C97];
    private static readonly int[] Pens = [0x1457C8, 0xD3261B, 0x0B8A3E, 0x9327B5, 0xE07800, 0x00838F];

    // The place of each region's colour among the fills of materials and then of holes.
    private readonly Dictionary<int, int> colours = regions
        .GroupBy(region => region.IsHole)
        .SelectMany(kind => kind.Index())
        .ToDictionary(
            each => each.Item.Index,
            each => each.Item.IsHole ? Fills.Length + each.Index % HoleFills.Length : each.Index % Fills.Length);

    private static int[] Palette => [.. Fills, .. HoleFills];

    /// <param name="view">What to show.</param>
    /// <param name="title">Its title.</param>
    /// <param name="enlarged">The part that another picture enlarges, if any.</param>
    public string Materials(View view, string title, Box? enlarged = null)
    {
        Picture picture = new(view);
        picture.Paint("materials", Palette, pixel => Fill(view, pixel));
        picture.Draw("joint", view.Interfaces);
        picture.Draw("boundary", view.Boundaries);
        List<string> key = [.. regions.Take(Palette.Length).Select(Swatch)];
        foreach (((string member, string[] names), int pen) in conditions.Zip(Pens))
        {
            if (view.Trace(names.SelectMany(view.Section.Boundary)) is [_, ..] path)
            {
                picture.Draw("condition", path, $" stroke=\"#{pen:X6}\"");
                key.Add(Html.KeyEntry("pen", pen, member));
            }
        }

        if (enlarged is { } box)
        {
            Segment[] sides = [Side(0, 1), Side(1, 3), Side(3, 2), Side(2, 0)];
            picture.Draw("window", view.Trace(sides));
        }

        string repeats = regions.Count(region => !region.IsHole) > Fills.Length ? "The colours repeat. " : "";
        string caption = repeats + (enlarged is null ? "" : "The dashed frame is enlarged below.");
        return picture.Finish(title, Html.Key(key), caption);

        Segment Side(int from, int to) => new(box.Corner(from), box.Corner(to));
    }

    public string Mesh(View view, string title)
    {
        int[] elements = view.Pixels.Elements!;
        int[] palette = [.. Palette, MeshInk];
        Picture picture = new(view);
        picture.Paint("mesh", palette, pixel => IsLine(pixel) ? palette.Length - 1 : Fill(view, pixel));
        picture.Draw("boundary", view.Boundaries);
        return picture.Finish(title, "", "The triangles before the interfaces cut them. The finest run together.");

        bool IsLine(int pixel) => double.IsFinite(view.Pixels.U[pixel]) && view.IsEdge(elements, pixel);
    }

    private int Fill(View view, int pixel) => colours.GetValueOrDefault(view.Pixels.Materials[pixel], -1);

    private string Swatch(Region region) =>
        Html.KeyEntry("fill", Palette[colours[region.Index]], region.IsHole ? $"{region.Name} (hole)" : region.Name);
}
