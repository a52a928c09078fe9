namespace DiFem.Generator.Diagnostics;

/// <summary>Guesses which name a misspelt one was meant to be.</summary>
internal static class Spellings
{
    /// <summary>One slip in every three letters is still the same word.</summary>
    private const int LettersPerSlip = 3;

    /// <summary>Null unless one name is close, and closer than all the others.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        int allowed = name.Length / LettersPerSlip;
        var closest = known.Distinct()
            .Where(candidate => Math.Abs(candidate.Length - name.Length) <= allowed)
            .GroupBy(candidate => Slips(name.ToUpperInvariant(), candidate.ToUpperInvariant()))
            .OrderBy(group => group.Key)
            .FirstOrDefault();
        return closest is not null && closest.Key <= allowed && closest.Count() == 1 ? closest.First() : null;
    }

    /// <summary>How many letters must be added, dropped, changed or swapped with a neighbour.</summary>
    private static int Slips(string a, string b)
    {
        int[][] slips = [.. Enumerable.Range(0, a.Length + 1).Select(i => Enumerable.Range(i, b.Length + 1).ToArray())];
        for (int i = 1; i <= a.Length; i++)
        {
            for (int j = 1; j <= b.Length; j++)
            {
                int changed = slips[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                int addedOrDropped = Math.Min(slips[i - 1][j], slips[i][j - 1]) + 1;
                slips[i][j] = Math.Min(changed, addedOrDropped);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    slips[i][j] = Math.Min(slips[i][j], slips[i - 2][j - 2] + 1);
                }
            }
        }

        return slips[a.Length][b.Length];
    }
}
