namespace DiFem.Imaging.Decoding;

/// <summary>Samples of 1 to 16 bits, stored one after another with the highest bit first.</summary>
internal static class PackedSamples
{
    public static long Bytes(long count, int bits) => (count * bits + 7) / 8;

    public static void Unpack(ReadOnlySpan<byte> bytes, int bits, Span<ushort> samples)
    {
        if (bits == 8)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = bytes[i];
            }

            return;
        }

        for (int i = 0, next = 0, held = 0, count = 0; i < samples.Length; i++)
        {
            for (; count < bits; count += 8)
            {
                held = held << 8 | bytes[next++];
            }

            count -= bits;
            samples[i] = (ushort)(held >> count & (1 << bits) - 1);
        }
    }
}
