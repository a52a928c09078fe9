namespace DiFem.Geometry;

/// <summary>
/// Sorts along a Z-shaped space-filling curve, so that neighbours in the plane are mostly neighbours in memory.
/// </summary>
internal static class MortonOrder
{
    // Three passes sort the 32 bits of a place, with counts that stay in the first-level cache.
    private const int DigitBits = 11, DigitMask = (1 << DigitBits) - 1;

    /// <summary>
    /// The items 0 to <paramref name="count"/> − 1, in the order in which the curve meets their places.
    /// </summary>
    public static int[] Of(int count, Func<int, Point> place, Box bounds)
    {
        double scale = ushort.MaxValue / Math.Max(bounds.Width, bounds.Height);
        ulong[] keys = new ulong[count], sorted = new ulong[count];
        for (int i = 0; i < count; i++)
        {
            Point p = scale * (place(i) - new Point(bounds.XMin, bounds.YMin));
            ulong alongCurve = Spread((uint)p.X) | Spread((uint)p.Y) << 1;
            keys[i] = alongCurve << 32 | (uint)i;
        }

        for (int shift = 32; shift < 64; shift += DigitBits)
        {
            SortByDigit(keys, sorted, shift);
            (keys, sorted) = (sorted, keys);
        }

        return Array.ConvertAll(keys, key => (int)(uint)key);
    }

    private static void SortByDigit(ulong[] keys, ulong[] sorted, int shift)
    {
        Span<int> starts = stackalloc int[DigitMask + 2];
        foreach (ulong key in keys)
        {
            starts[(int)(key >> shift & DigitMask) + 1]++;
        }

        for (int digit = 1; digit < starts.Length; digit++)
        {
            starts[digit] += starts[digit - 1];
        }

        foreach (ulong key in keys)
        {
            sorted[starts[(int)(key >> shift & DigitMask)]++] = key;
        }
    }

    /// <summary>Moves bit k of a 16-bit number to bit 2k.</summary>
    private static ulong Spread(uint bits)
    {
        bits = (bits | bits << 8) & 0x00FF00FF;
        bits = (bits | bits << 4) & 0x0F0F0F0F;
        bits = (bits | bits << 2) & 0x33333333;
        return (bits | bits << 1) & 0x55555555;
    }
}
