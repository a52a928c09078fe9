using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>
/// An image of a view with lines, lettering and axes. It shrinks to fit the screen, and its text and pens do not.
/// </summary>
internal sealed class Picture(View view)
{
    // An intricate image is sampled more coarsely until it is this small.
    private const int MaxImageBytes = 200_000;

    // In pixels: the room for a tick across the picture and up it, and the least that a colour bar needs.
    private const int TickAcross = 80, TickUp = 45, BarWidth = 280;

    private readonly List<string> layers = [];

    public Lettering Lettering { get; } = new(view.Frame);

    private Frame Frame => view.Frame;

    /// <param name="kind">Its class, for the style sheet.</param>
    /// <param name="colours">As 0xRRGGBB; no more than 255.</param>
    /// <param name="colourOf">Gives a sample's place among the colours, or −1 to leave it blank.</param>
    public void Paint(string kind, IEnumerable<int> colours, Func<int, int> colourOf)
    {
        const int White = 0xFFFFFF;
        byte[] palette = [.. colours.Prepend(White).SelectMany(Channels)];
        Pixels pixels = view.Pixels;
        byte[] png;
        int stride = 0;
        do
        {
            stride++;
            png = IndexedPng.Encode(pixels.Width / stride, pixels.Height / stride, Index, palette);
        }
        while (png.Length > MaxImageBytes);

        string size = "width=\"100%\" height=\"100%\" preserveAspectRatio=\"none\"";
        layers.Add($"<image class=\"{kind}\" {size} href=\"data:image/png;base64,{Convert.ToBase64String(png)}\"/>");

        byte Index(int column, int row) => (byte)(1 + colourOf(stride * (column + row * pixels.Width)));

        static byte[] Channels(int colour) => [(byte)(colour >> 16), (byte)(colour >> 8), (byte)colour];
    }

    /// <summary>Draws a path, if there is one, with the pen of a class in the style sheet.</summary>
    public void Draw(string kind, string? path, string attributes = "")
    {
        if (path is [_, ..])
        {
            layers.Add($"<path class=\"{kind}\" d=\"{path}\"{attributes}/>");
        }
    }

    /// <summary>The figure, with a colour bar under it.</summary>
    public string Finish(string title, ColourScale scale, string caption)
    {
        int width = Math.Max(Frame.Width, BarWidth);
        string strip = string.Concat(Enumerable.Range(0, scale.Bands).Select(Band));
        return Finish(title, $"<svg class=\"bar\"><svg>{strip}</svg>{Across(scale.Marks, width)}</svg>", caption);

        // Each band runs on under the next, which leaves no seam.
        string Band(int band)
        {
            string place = $"x=\"{100.0 * band / scale.Bands:0.##}%\" width=\"100%\" height=\"100%\"";
            return $"<rect {place} fill=\"#{scale.Colour(band):X6}\"/>";
        }
    }

    /// <summary>The figure, with a key in HTML under it.</summary>
    public string Finish(string title, string key, string caption)
    {
        Box window = Frame.Window;
        Tick[] across = Ticks.Between(window.XMin, window.XMax, Frame.Width / TickAcross);
        Tick[] up = Ticks.Between(window.YMin, window.YMax, Frame.Height / TickUp);
        string acrossName = AxisNames.Of(view.Section.Axes.Across);
        string upName = AxisNames.Of(view.Section.Axes.Up);
        title += view.Section.Slice is { } slice ? $", at {Numerals.Signed(slice)}" : "";

        string units = $"viewBox=\"0 0 {SvgPath.Units * Frame.Width} {SvgPath.Units * Frame.Height}\"";
        string shape = $"width:{Frame.Width}px;aspect-ratio:{Frame.Width}/{Frame.Height}";
        string[] parts =
        [
            $"<svg class=\"picture\" role=\"img\" aria-label=\"{Html.Encode(title)}\" style=\"{shape}\">",
            $"<svg {units} preserveAspectRatio=\"none\">{string.Concat(layers)}</svg>",
            "<rect class=\"edge\" width=\"100%\" height=\"100%\"/>",
            Across(across, Frame.Width),
            Up(up),
            $"<text class=\"axis\" x=\"50%\" y=\"100%\" dy=\"28\">{acrossName}</text>",
            $"<text class=\"axis\" dy=\"-18\" dx=\"-14\">{upName}</text>",
            $"{Lettering}</svg>",
        ];

        // The last label across stands half beyond the picture.
        int left = (int)(Lettering.Glyph * (2 + up.Max(tick => tick.Text.Length)));
        int right = (int)(Lettering.Glyph * (2 + across.Max(tick => tick.Text.Length) / 2));
        string body = $"<div style=\"padding:0 {right}px 0 {left}px\">{string.Concat(parts)}{key}</div>";
        int width = left + Math.Max(Frame.Width, BarWidth) + right;
        return Html.Figure(width, title, body, $"{caption} {StretchNote(acrossName, upName)}".Trim());
    }

    private static string Across(Tick[] ticks, double width)
    {
        double room = Lettering.Glyph * (1 + ticks.Max(tick => tick.Text.Length));
        return Thinned(ticks, width, room, Lettering.Shrinkage(width), (tick, kind) =>
        {
            string place = $"x=\"{100 * tick.Share:0.##}%\" y=\"100%\"";
            return $"<svg class=\"tick{kind}\" {place}><path d=\"M0 0v4\"/><text y=\"13\">{tick.Text}</text></svg>";
        });
    }

    /// <summary>Leaves out ticks at even steps, wherever their labels would run together.</summary>
    private static string Thinned(
        Tick[] ticks, double length, double room, (double Wide, double Narrow) scale, Func<Tick, string, string> draw)
    {
        double step = ticks.Length > 1 ? length * (ticks[1].Share - ticks[0].Share) : length;
        int wide = (int)Math.Ceiling(room / (scale.Wide * step));
        int narrow = wide * (int)Math.Ceiling(room / (scale.Narrow * step * wide));
        return string.Concat(ticks.Select((tick, k) => k % wide > 0 ? "" : draw(tick, k % narrow > 0 ? " wide" : "")));
    }

    private string Up(Tick[] ticks) =>
        Thinned(ticks, Frame.Height, Lettering.Line, Lettering.Shrinkage(Frame.Width), (tick, kind) =>
        {
            string label = $"<text class=\"end\" x=\"-7\">{tick.Text}</text>";
            return $"<svg class=\"tick{kind}\" y=\"{100 - 100 * tick.Share:0.##}%\"><path d=\"M0 0h-4\"/>{label}</svg>";
        });

    private string StretchNote(string across, string up) => Frame.Stretch switch
    {
        > 1 => $"Not to scale: {up} is stretched {Frame.Stretch:0.0#} times.",
        < 1 => $"Not to scale: {across} is stretched {1 / Frame.Stretch:0.0#} times.",
        _ => "",
    };
}
