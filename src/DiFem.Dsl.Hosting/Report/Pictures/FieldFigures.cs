namespace DiFem.Hosting.Report.Pictures;

/// <summary>Pictures of u and of the flux, with the interfaces on them, of bounded size whatever the mesh.</summary>
internal static class FieldFigures
{
    private const int White = 0xFFFFFF;

    // Interfaces that take more than this share of the samples would hide the field.
    private const double MostInterface = 0.06;

    // A peak within this of the scale's top is not worth a remark.
    private const double Clipped = 1.01;

    public static string Potential(View view, ColourScale scale, Marks marks, string title)
    {
        Picture picture = new(view);
        string key = Paint(picture, "u", view, view.Pixels.U, scale);
        marks.Draw(picture.Lettering, view.Frame);
        Isolines.Draw(picture, view, scale);
        Outline(picture, view);
        return picture.Finish(title, scale, key + marks.Caption);
    }

    public static string Flux(View view, ColourScale scale, string title)
    {
        Picture picture = new(view);
        string caption = Paint(picture, "flux", view, view.Pixels.Flux, scale);
        Outline(picture, view);
        if (view.Pixels.Directions is { } directions)
        {
            picture.Draw("stream", view.Trace(new FluxLines(view.Pixels, directions).Trace()));
            caption += " Blue lines follow the flux; their spacing says nothing of its size.";
        }

        double peak = view.Pixels.Flux.Max();
        caption += peak > Clipped * scale.Top ? $" The top colour includes peaks of {peak:g3} or more." : "";
        return picture.Finish(title, scale, (scale.IsLog ? "The scale is logarithmic. " : "") + caption);
    }

    /// <summary>Interfaces that have no path are painted into the image. Gives the words that explain it.</summary>
    private static string Paint(Picture picture, string kind, View view, double[] values, ColourScale scale)
    {
        int[] materials = [.. view.Pixels.Materials.Select((each, k) => double.IsFinite(values[k]) ? each : -1)];
        int edges = Enumerable.Range(0, values.Length).Count(IsEdge);
        bool painted = view.Interfaces is null && edges > 0 && edges < MostInterface * values.Length;
        IEnumerable<int> colours = Enumerable.Range(0, scale.Bands).Select(scale.Colour);
        picture.Paint(kind, colours.Append(White), ColourOf);
        bool hasHoles = view.Pixels.Materials.Zip(materials).Any(pair => pair.First != pair.Second);
        return (painted || view.Interfaces is [_, ..] ? "White lines are interfaces." : "")
            + (hasHoles ? " Holes are blank." : "");

        bool IsEdge(int pixel) => materials[pixel] >= 0 && view.IsEdge(materials, pixel);

        int ColourOf(int pixel) =>
            materials[pixel] < 0 ? -1 : painted && IsEdge(pixel) ? scale.Bands : scale.Band(values[pixel]);
    }

    /// <summary>The more lines there are, the finer the pen.</summary>
    private static void Outline(Picture picture, View view)
    {
        double pen = view.Interfaces?.Length switch { < 3000 => 1.3, < 40_000 => 0.8, _ => 0.4 };
        picture.Draw("interface", view.Interfaces, $" stroke-width=\"{pen}\"");
        picture.Draw("boundary", view.Boundaries);
    }
}
