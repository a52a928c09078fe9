using DiFem.Results;

namespace DiFem.Hosting.Report;

/// <summary>Pictures of u and of the flux, with the interface on them, of bounded size whatever the mesh.</summary>
internal sealed class FieldFigures
{
    private const int PixelsPerUnit = 2, MaxImageBytes = 200_000, MaxPathLength = 150_000;

    private readonly Box box;
    private readonly int width, height;
    private readonly string boundary, curve, stretch;

    private FieldFigures(IField field)
    {
        box = field.Bounds;
        double aspect = Math.Clamp(box.Width / box.Height, 1 / 6.0, 10);
        double longer = aspect >= 2 ? 900 : aspect <= 0.5 ? 600 : 420;
        width = (int)Math.Round(longer * Math.Min(1, aspect));
        height = (int)Math.Round(longer / Math.Max(1, aspect));
        stretch = aspect == box.Width / box.Height ? "" : " The axes have different scales.";
        var outlines = new Outlines(field, width, height);
        (boundary, curve) = (outlines.Boundary(), outlines.Interface());
    }

    public static string[] Of(Solution solution)
    {
        var figures = new FieldFigures(solution.Field);
        FieldRaster raster = figures.Sample(solution);
        return [figures.Potential(raster, "Solution u"), figures.Flux(raster, "Flux |β∇u|")];
    }

    public static string[] Of(Homogenization cell)
    {
        var figures = new FieldFigures(cell.X.Field);
        FieldRaster x = figures.Sample(cell.X);
        return
        [
            figures.Potential(x, "u under a unit gradient along x"),
            figures.Flux(x, "Flux |β∇u| under a unit gradient along x"),
            figures.Flux(figures.Sample(cell.Y), "Flux |β∇u| under a unit gradient along y"),
        ];
    }

    private FieldRaster Sample(Solution solution) =>
        solution.Field.Raster(PixelsPerUnit * width, PixelsPerUnit * height);

    private string Potential(FieldRaster raster, string title) =>
        Draw(raster, raster.U, new(Axis.Around(raster.U, log: false, 0), 40, ColourScale.Cool), title, "");

    /// <summary>The flux is unbounded at corners, so the scale ends where nearly all of the picture does.</summary>
    private string Flux(FieldRaster raster, string title)
    {
        double[] sorted = [.. raster.Flux.Where(double.IsFinite).DefaultIfEmpty()];
        Array.Sort(sorted);
        double most = sorted[(int)(0.998 * (sorted.Length - 1))];
        double top = most > 0 && sorted[^1] > 1.3 * most ? most : sorted[^1];
        var scale = new ColourScale(new(0, top > 0 ? top : 1), 64, ColourScale.Warm);
        bool isClipped = sorted[^1] > 1.01 * scale.Range.Max;
        string clipped = isClipped ? $" The top colour includes peaks of {sorted[^1]:g3} or more." : "";
        return Draw(raster, raster.Flux, scale, title, clipped);
    }

    private string Draw(FieldRaster raster, double[] values, ColourScale scale, string title, string remark)
    {
        bool traced = curve.Length <= MaxPathLength;
        byte[] white = [255, 255, 255];
        byte[] palette = [.. white, .. white, .. Enumerable.Range(0, scale.Bands).SelectMany(scale.Colour)];
        byte[] png;
        int stride = 0;
        do
        {
            stride++;
            (int columns, int rows) = (raster.Width / stride, raster.Height / stride);
            png = IndexedPng.Encode(columns, rows, (i, j) => Pixel(i * stride, j * stride), palette);
        }
        while (png.Length > MaxImageBytes);

        var plot = new Plot(new(box.XMin, box.XMax), new(box.YMin, box.YMax), width, height);
        string source = $"data:image/png;base64,{Convert.ToBase64String(png)}";
        plot.Add($"<image width=\"{width}\" height=\"{height}\" preserveAspectRatio=\"none\" href=\"{source}\"/>");
        const string Lines = "fill=\"none\" stroke-linejoin=\"round\" stroke-linecap=\"round\"";
        plot.Add($"<g transform=\"scale({1.0 / Outlines.Units})\" {Lines}>");
        int pen = curve.Length switch { < 3000 => 14, < 40_000 => 8, _ => 4 };
        plot.Add(traced ? $"<path class=\"interface\" d=\"{curve}\" stroke=\"#fff\" stroke-width=\"{pen}\"/>" : "");
        bool outlined = boundary.Length <= MaxPathLength;
        plot.Add(outlined ? $"<path d=\"{boundary}\" stroke=\"#333\" stroke-width=\"10\"/>" : "");
        plot.Add("</g>");
        plot.ColourBar(scale);
        string key = curve == "" ? "There is no interface in the domain." : "The white line is the interface.";
        return plot.Finish(title, "x", "y", key + remark + stretch);

        // An interface too intricate for a path is painted into the pixels.
        byte Pixel(int i, int j)
        {
            int at = j * raster.Width + i;
            bool Differs(int other) =>
                raster.Materials[other] != FieldRaster.Outside && raster.Materials[other] != raster.Materials[at];
            return !double.IsFinite(values[at]) ? (byte)0
                : !traced && (i > 0 && Differs(at - 1) || j > 0 && Differs(at - raster.Width)) ? (byte)1
                : (byte)(2 + scale.Band(values[at]));
        }
    }
}
