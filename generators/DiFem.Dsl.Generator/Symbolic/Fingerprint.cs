namespace DiFem.Generator.Symbolic;

/// <summary>A 128-bit digest of an expression's structure, so that graphs compare in constant time.</summary>
internal readonly record struct Fingerprint(ulong High, ulong Low)
{
    public Fingerprint With(ulong word)
    {
        ulong high = Scramble(High + word + 0x9E3779B97F4A7C15);
        ulong low = Scramble(Low ^ high);
        return new(high + low * 3, low);
    }

    public Fingerprint With(Fingerprint other) => With(other.High).With(other.Low);

    public Fingerprint With(string text) =>
        text.Aggregate(With((ulong)text.Length), (digest, letter) => digest.With(letter));

    /// <summary>The finalizer of the SplitMix64 generator.</summary>
    private static ulong Scramble(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
