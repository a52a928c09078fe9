namespace DiFem.Testing;

/// <summary>Seeded damage to a file's bytes.</summary>
internal static class Fuzzing
{
    /// <summary>
    /// Reads many damaged copies of a file. Each must be read, or refused with an exception that names the file, within
    /// a cap on the bytes allocated. Returns how many were refused.
    /// </summary>
    public static int Refusals<TRefusal>(byte[] sound, int trials, long allocationCap, Action<string> read)
        where TRefusal : Exception
    {
        using ScratchFolder folder = new();
        int refusals = 0;
        for (int seed = 0; seed < trials; seed++)
        {
            string path = folder.Write("damaged", Damage(sound, new(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? failure = Record.Exception(() => read(path));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            bool isRefusal = failure is TRefusal && failure.Message.Contains(path);
            Assert.True(failure is null || isRefusal, $"Seed {seed}: {failure}");
            Assert.True(allocated <= allocationCap, $"Seed {seed} allocated {allocated} bytes.");
            refusals += failure is null ? 0 : 1;
        }

        return refusals;
    }

    private static byte[] Damage(byte[] sound, Random random)
    {
        byte[] bytes = sound;
        for (int wounds = random.Next(1, 4); wounds > 0 && bytes.Length > 0; wounds--)
        {
            int at = random.Next(bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 40));
            bytes = random.Next(8) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], .. "999999999"u8, .. bytes[at..]],
                4 => Overwrite([0xFF, 0xFF, 0xFF, 0x7F]),
                5 => Overwrite([random.GetItems("0123456789-.,;e\"\n \0"u8, 1)[0]]),
                _ => Overwrite([(byte)(bytes[at] ^ (1 << random.Next(8)))]),
            };

            byte[] Overwrite(byte[] patch) =>
                [.. bytes[..at], .. patch, .. bytes[Math.Min(bytes.Length, at + patch.Length)..]];
        }

        return bytes;
    }
}
