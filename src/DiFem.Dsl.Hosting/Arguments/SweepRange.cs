using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

/// <summary>A sweep written as <c>from:to:count</c> or <c>from:to:count:log</c>.</summary>
internal static class SweepRange
{
    // A value this small beside the range's length is zero but for rounding.
    private const double Rounding = 1e-15;

    /// <summary>The values as text. The two ends stay as they were typed.</summary>
    public static IEnumerable<string> Values(string name, string text)
    {
        string[] parts = text.Split(':');
        if (parts is not ([_, _, _] or [_, _, _, "log"]))
        {
            throw new UsageException($"A range for {name} is from:to:count or from:to:count:log, not '{text}'.");
        }

        double from = ValueText.Parse<double>(parts[0], name);
        double to = ValueText.Parse<double>(parts[1], name);
        int count = ValueText.Parse<int>(parts[2], $"The count in {name}={text}");
        bool log = parts.Length == 4;
        bool goodEnds = double.IsFinite(to - from) && (!log || Math.Min(from, to) > 0);
        if (!goodEnds || count is < 2 or > Cases.MaxCount)
        {
            string kind = log ? "positive" : "finite";
            throw new UsageException(
                $"The range {name}={text} needs {kind} ends and a count from 2 to {Cases.MaxCount}.");
        }

        // Fourteen digits make 0.1:0.5:5 pass through 0.3 rather than 0.30000000000000004.
        IEnumerable<string> inner = Enumerable.Range(1, count - 2).Select(step => $"{ValueAt(step):G14}");
        return [parts[0], .. inner, parts[1]];

        double ValueAt(int step)
        {
            int steps = count - 1;
            double Between(double first, double last) => ((steps - step) * first + step * last) / steps;
            if (log)
            {
                return Math.Pow(10, Between(Math.Log10(from), Math.Log10(to)));
            }

            double value = Between(from, to);
            return Math.Abs(value) < Rounding * Math.Abs(to - from) ? 0 : value;
        }
    }
}
