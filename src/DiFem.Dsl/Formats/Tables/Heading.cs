namespace DiFem.Formats.Tables;

/// <summary>What a column holds.</summary>
internal enum Quantity
{
    Other,
    X,
    Y,
    Z,
    Radius,
    Diameter,

    /// <summary>Which polygon or ring a corner belongs to.</summary>
    Ring,

    /// <summary>A label that may be a ring's or a row's own.</summary>
    Label,
}

/// <summary>A column's title, such as "Centre X (µm)", understood.</summary>
internal sealed record Heading(string Title, Quantity Quantity, string Unit)
{
    private static readonly string[] Units = ["m", "cm", "mm", "um", "nm", "px", "pixel", "pixels", "in", "micron", "microns"];

    private static readonly string[] Fillers =
    [
        "centroid", "center", "centre", "position", "pos", "coordinate", "coord", "location",
        "circle", "fibre", "fiber", "inclusion", "particle", "vertex", "point", "corner",
    ];

    private static readonly string[] RingWords = ["polygon", "poly", "ring", "loop", "contour", "shape", "part", "object", "hole", "group"];

    private static readonly string[] LabelWords = ["id", "index", "idx", "no", "nr", "num", "number", "label", "name"];

    public static Heading Of(string title)
    {
        string name = Folded(title.TrimStart('#', '%', '/', ' ')), unit = "";
        if (name.IndexOfAny(['(', '[', '/']) is > 0 and int open)
        {
            (name, unit) = (name[..open], Letters(name[open..]));
        }
        else if (name.LastIndexOfAny([' ', '_']) is > 0 and int gap && Units.Contains(name[(gap + 1)..]))
        {
            (name, unit) = (name[..gap], name[(gap + 1)..]);
        }

        return new(title, Meaning(Letters(name)), unit);
    }

    /// <summary>This heading with a unit that is given apart from it.</summary>
    public Heading In(string unit) => Unit == "" ? this with { Unit = Letters(Folded(unit)) } : this;

    private static Quantity Meaning(string name) => Without(Fillers, name) switch
    {
        "x" or "cx" or "xc" or "x0" or "xm" => Quantity.X,
        "y" or "cy" or "yc" or "y0" or "ym" => Quantity.Y,
        "z" or "cz" or "zc" or "z0" => Quantity.Z,
        "r" or "rad" or "radius" or "radii" or "rayon" or "radio" or "raggio" => Quantity.Radius,
        "d" or "dia" or "diam" or "diameter" or "durchmesser" => Quantity.Diameter,
        _ when RingWords.Any(word => name.StartsWith(word, StringComparison.Ordinal) && Without(LabelWords, name[word.Length..]) == "")
            => Quantity.Ring,
        _ when name != "" && Without(LabelWords, Without(Fillers, name)) == "" => Quantity.Label,
        _ => Quantity.Other,
    };

    private static string Folded(string text) => text.ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u');

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit));

    private static string Without(string[] words, string name) =>
        words.OrderByDescending(word => word.Length).Aggregate(name, (rest, word) => rest.Replace(word, "", StringComparison.Ordinal));
}
