namespace DiFem.Imaging.Pixels;

/// <summary>Fractions of an image, as messages give them.</summary>
internal static class Shares
{
    // More would make a message too long to read.
    private const int MostListed = 12;

    public static string Percent(double share) => InvariantText.Of($"{100 * share:G3}%");

    /// <summary>The largest parts, in the order given: "0 (74%), 1 (16%), 2 (10%)".</summary>
    public static string List((string Name, double Share)[] parts)
    {
        IEnumerable<int> largest = Enumerable.Range(0, parts.Length).OrderByDescending(k => parts[k].Share);
        IEnumerable<int> listed = largest.Take(MostListed).Order();
        string list = string.Join(", ", listed.Select(k => $"{parts[k].Name} ({Percent(parts[k].Share)})"));
        return parts.Length > MostListed ? $"{list} and {parts.Length - MostListed} more" : list;
    }
}
