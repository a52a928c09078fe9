namespace DiFem.Imaging.Decoding;

/// <summary>Samples of 1 to 16 bits, stored one after another with the highest bit first.</summary>
internal static class PackedSamples
{
    public static long Bytes(long count, int bits) => (count * bits + 7) / 8;

    public static void Unpack(ReadOnlySpan<byte> bytes, int bits, Span<double> samples)
    {
        if (bits == 8)
        {
            for (int i = 0; i < samples.Length; i++)
            {
                samples[i] = bytes[i];
            }

            return;
        }

        int mask = (1 << bits) - 1;
        int nextByte = 0, held = 0, heldBits = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            while (heldBits < bits)
            {
                held = (held << 8) | bytes[nextByte++];
                heldBits += 8;
            }

            heldBits -= bits;
            samples[i] = (held >> heldBits) & mask;
        }
    }
}
