namespace DiFem.Fields;

/// <summary>The warnings for data that do not fit the domain, which is most often a slip of units.</summary>
internal static class DomainDoubts
{
    private const string Remedy = "Check that both have the same units and origin.";

    public static string Missed(string shapes, Box extent, Box domain) =>
        $"No shape meets the domain, so all of it is outside them: {Extents(shapes, extent, domain)}. {Remedy}";

    public static string Covered(string shapes, Box extent, Box domain) =>
        $"The shapes cover the whole domain, so it has no interface: {Extents(shapes, extent, domain)}. {Remedy}";

    public static string BeyondData(Box extent, Box domain) =>
        "The domain reaches beyond the level set's data, whose edge is drawn out to fill it: "
        + $"{Extents("data", extent, domain)}. {Remedy}";

    private static string Extents(string subject, Box extent, Box domain) =>
        $"the {subject} lie in {Text(extent)}, and the domain in {Text(domain)}";

    private static string Text(Box box) =>
        InvariantText.Of($"[{box.XMin:G6}, {box.XMax:G6}] × [{box.YMin:G6}, {box.YMax:G6}]");
}
