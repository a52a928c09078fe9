namespace DiFem;

/// <summary>Messages whose numbers read the same in every culture.</summary>
internal static class InvariantText
{
    /// <summary>Joins the parts with spaces.</summary>
    public static string Of(params FormattableString[] parts) =>
        string.Join(' ', parts.Select(FormattableString.Invariant));
}
