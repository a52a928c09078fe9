using System.Text.RegularExpressions;

namespace DiFem.Tool;

/// <summary>The libraries' messages name C# members. The tool's user knows only the file and the options.</summary>
internal static partial class Wording
{
    public static string Of(string message, string file) => ProblemClass().Replace(Of(message), _ => file);

    public static string Of(string message) => MaterialsCall()
        .Replace(LevelSetCall().Replace(message, "give --threshold"), "leave --threshold out")
        .Replace("'Phases' of ", "of ", StringComparison.Ordinal)
        .Replace("give its shape", "give its --shape", StringComparison.Ordinal)
        .Replace(" / 255.0", "/255", StringComparison.Ordinal);

    /// <summary>Drops the offer of <c>--allow-unresolved</c>, where that is in force unasked.</summary>
    public static string WithoutOffer(string message) => Offer().Replace(message, ".");

    [GeneratedRegex(@"; --allow-unresolved solves without it\.|\. To go on without it, set --allow-unresolved\.")]
    private static partial Regex Offer();

    [GeneratedRegex(@"\b(Image|Volume)Along[XYZ]\b")]
    private static partial Regex ProblemClass();

    [GeneratedRegex(@"use ImageLevelSet\.\w+( or ReadVolume)?")]
    private static partial Regex LevelSetCall();

    [GeneratedRegex(@"use ImageMaterials\.\w+")]
    private static partial Regex MaterialsCall();
}
