namespace DiFem.Execution;

/// <summary>Searches in lists of distinct, rising indices.</summary>
internal static class Sorted
{
    /// <summary>How many items are below a value, which is also the place of the first that is not.</summary>
    public static int CountBelow(ReadOnlySpan<int> items, int value)
    {
        int found = items.BinarySearch(value);
        return found < 0 ? ~found : found;
    }
}
