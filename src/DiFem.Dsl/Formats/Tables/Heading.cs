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
/// <param name="Title">The title as it was written.</param>
/// <param name="Name">Its letters and digits in lower case, without the unit.</param>
/// <param name="Unit">Its unit in the same form, or nothing.</param>
internal sealed record Heading(string Title, string Name, string Unit)
{
    private static readonly string[] Units =
        ["m", "cm", "mm", "um", "nm", "px", "pixel", "pixels", "in", "micron", "microns"];

    // Longer words come before those that they start with, so that they are removed whole.
    private static readonly string[] Fillers =
    [
        "centroid", "center", "centre", "position", "pos", "coordinate", "coord", "location",
        "circle", "sphere", "ball", "fibre", "fiber", "inclusion", "particle", "vertex", "point", "corner",
    ];

    private static readonly string[] LabelWords = ["index", "idx", "id", "number", "num", "no", "nr", "label", "name"];

    private static readonly string[] RingWords =
        ["polygon", "poly", "ring", "loop", "contour", "shape", "part", "object", "hole", "group"];

    public Quantity Quantity { get; init; } = Meaning(Name);

    public bool IsLength => Quantity is >= Quantity.X and <= Quantity.Diameter;

    /// <summary>
    /// Whether the name is one letter, which may stand for something else: R for red, or d for density.
    /// </summary>
    public bool IsInitial => Name.Length == 1;

    public static Heading Of(string title)
    {
        string name = Folded(title.TrimStart('#', '%', '/', ' ')).Split(" # ")[0], unit = "";
        int open = name.IndexOfAny(['(', '[', '/']);
        int gap = name.LastIndexOfAny([' ', '_']);
        if (open > 0)
        {
            unit = name[open..];
            name = name[..open];
        }
        else if (gap > 0 && IsUnit(name[(gap + 1)..]))
        {
            unit = name[(gap + 1)..];
            name = name[..gap];
            name = name.EndsWith(" in", StringComparison.Ordinal) ? name[..^3] : name;
        }

        return new(title, Letters(name), Letters(unit));
    }

    public static bool IsUnit(string word) => Units.Contains(Folded(word));

    /// <summary>Whether a word, such as "centre" or "ID", may be only a part of a title.</summary>
    public static bool IsQualifier(string word) => Fillers.Contains(Folded(word)) || LabelWords.Contains(Folded(word));

    /// <summary>This heading with a unit that is given apart from it.</summary>
    public Heading In(string unit) => Unit == "" ? this with { Unit = Letters(Folded(unit)) } : this;

    private static Quantity Meaning(string name) => Without(Fillers, name) switch
    {
        "x" or "cx" or "xc" or "x0" or "xm" => Quantity.X,
        "y" or "cy" or "yc" or "y0" or "ym" => Quantity.Y,
        "z" or "cz" or "zc" or "z0" or "zm" => Quantity.Z,
        "r" or "rad" or "radius" or "radii" or "rayon" or "radio" or "raggio" => Quantity.Radius,
        "d" or "dia" or "diam" or "diameter" or "diameters" or "durchmesser" => Quantity.Diameter,
        _ when RingWords.Any(word => IsLabelOf(word, name)) => Quantity.Ring,
        _ when name != "" && Without(LabelWords, Without(Fillers, name)) == "" => Quantity.Label,
        _ => Quantity.Other,
    };

    private static bool IsLabelOf(string thing, string name) =>
        name.StartsWith(thing, StringComparison.Ordinal) && Without(LabelWords, name[thing.Length..]) == "";

    private static string Folded(string text) => text.ToLowerInvariant().Replace('µ', 'u').Replace('μ', 'u');

    // A raised figure counts as a digit, so that r² is not r.
    private static string Letters(string text) => string.Concat(text.Where(c => char.IsLetter(c) || char.IsNumber(c)));

    private static string Without(string[] words, string name) =>
        words.Aggregate(name, (rest, word) => rest.Replace(word, "", StringComparison.Ordinal));
}
