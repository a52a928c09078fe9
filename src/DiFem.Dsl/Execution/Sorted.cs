namespace DiFem.Execution;

/// <summary>Searches in lists of distinct, rising indices.</summary>
internal static class Sorted
{
    /// <summary>How many of the items are below a value, which is also the place of the first that is not.</summary>
    public static int CountBelow(ReadOnlySpan<int> items, int value) => items.BinarySearch(value) is var found && found < 0 ? ~found : found;
}
