namespace DiFem.Hosting.Report.Pictures;

/// <summary>A window of the plane as a picture of so many of the page's pixels, where there is room for them.</summary>
internal sealed record Frame(Box Window, int Width, int Height)
{
    // The longer side of pictures that stand two to a row of the page, and of slices, which stand three.
    private const int Half = 440, Third = 280;

    // A long picture has the row to itself, and a tall one must still fit on a screen.
    private const int Whole = 1000, Tall = 600;

    // Past these ratios of width to height, the shorter axis has no room for its labels on a phone.
    private const double Widest = 5, Tallest = 0.25;

    // A picture counts as long or tall from this ratio of its sides.
    private const double Long = 2.5;

    /// <summary>How much larger a length looks up the picture than across it.</summary>
    public double Stretch => Window.Width / Window.Height / Aspect(Window);

    public static Frame Of(Box window, bool isSlice)
    {
        double aspect = Aspect(window);
        int longer = isSlice ? Third : aspect >= Long ? Whole : aspect <= 1 / Long ? Tall : Half;
        double width = longer * Math.Min(1, aspect);
        return new(window, (int)Math.Round(width), (int)Math.Round(width / aspect));
    }

    /// <summary>A point in pixels from the top left.</summary>
    public Point Place(Point point) =>
        new((point.X - Window.XMin) / Window.Width * Width, (Window.YMax - point.Y) / Window.Height * Height);

    /// <summary>The attributes that keep an element at a place however the picture shrinks.</summary>
    public string Attributes(Point place) =>
        $"x=\"{100 * place.X / Width:0.##}%\" y=\"{100 * place.Y / Height:0.##}%\"";

    private static double Aspect(Box window) => Math.Clamp(window.Width / window.Height, Tallest, Widest);
}
