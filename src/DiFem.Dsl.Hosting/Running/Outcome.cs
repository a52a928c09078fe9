using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Running;

/// <summary>The numbers and warnings of one solve.</summary>
internal sealed record Row(IReadOnlyList<Quantity> Quantities, IReadOnlyList<string> Warnings)
{
    /// <summary>The cells along the longer side, or NaN on a given mesh.</summary>
    public double Cells => Value("solve.cells");

    public Quantity? Find(string key) => Quantities.FirstOrDefault(quantity => quantity.Key == key);

    public double Value(string key) => Find(key)?.Value ?? double.NaN;

    /// <summary>With more numbers, which go before an account of the solve at the end, and more warnings.</summary>
    public Row And(Row more)
    {
        int end = Quantities.Count - Quantities.Reverse().TakeWhile(last => last.Group == Group.Solve).Count();
        return new(
            [.. Quantities.Take(end), .. more.Quantities, .. Quantities.Skip(end)], [.. Warnings.Union(more.Warnings)]);
    }

    /// <summary>With numbers in place of those of the same keys. Others go after the one that they follow.</summary>
    public Row Updated(IReadOnlyList<Quantity> newer)
    {
        List<Quantity> all = [.. Quantities];
        int next = 0;
        foreach (Quantity quantity in newer)
        {
            int found = all.FindIndex(old => old.Key == quantity.Key);
            if (found >= 0)
            {
                all.RemoveAt(found);
                next = found;
            }

            all.Insert(next++, quantity);
        }

        return this with { Quantities = all };
    }
}

/// <summary>What is kept of one run: no solution, so that a long sweep takes no more memory than a short one.</summary>
internal sealed class Outcome(string label, Setting[] settings)
{
    /// <summary>Its place in the sweep; empty if there is none.</summary>
    public string Label => label;

    public Setting[] Settings { get; set; } = settings;

    /// <summary>One for each solve that finished.</summary>
    public List<Row> Rows { get; } = [];

    /// <summary>The report's line charts, as HTML.</summary>
    public List<string> Charts { get; } = [];

    /// <summary>The report's pictures of the model and of its fields, with their tables, as HTML.</summary>
    public List<string> Chapters { get; } = [];

    public List<string> Written { get; } = [];

    public string? Failure { get; set; }

    public void Reword(Func<string, string> reword)
    {
        Failure = Failure is null ? null : reword(Failure);
        for (int k = 0; k < Rows.Count; k++)
        {
            Rows[k] = Rows[k] with { Warnings = [.. Rows[k].Warnings.Select(reword).Distinct()] };
        }
    }

    public Setting? Find(Parameter parameter) => Array.Find(Settings, setting => setting.Parameter == parameter);
}
