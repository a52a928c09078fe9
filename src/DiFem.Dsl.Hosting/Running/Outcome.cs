using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Running;

/// <summary>The numbers and warnings of one solve.</summary>
internal sealed record Row(IReadOnlyList<Quantity> Quantities, IReadOnlyList<string> Warnings)
{
    /// <summary>The cells along the longer side, or NaN on a given mesh.</summary>
    public double Cells => Value("solve.cells");

    public Quantity? Find(string key) => Quantities.FirstOrDefault(quantity => quantity.Key == key);

    public double Value(string key) => Find(key)?.Value ?? double.NaN;
}

/// <summary>What is kept of one run: no solution, so that a long sweep takes no more memory than a short one.</summary>
internal sealed class Outcome(string label, Setting[] settings)
{
    /// <summary>Its place in the sweep; empty if there is none.</summary>
    public string Label => label;

    public Setting[] Settings { get; set; } = settings;

    /// <summary>One for each solve that finished.</summary>
    public List<Row> Rows { get; } = [];

    /// <summary>The report's figures, as HTML.</summary>
    public List<string> Figures { get; } = [];

    public List<string> Written { get; } = [];

    public string? Failure { get; set; }

    public Setting? Find(Parameter parameter) => Array.Find(Settings, setting => setting.Parameter == parameter);
}
