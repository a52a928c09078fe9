using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>A column of a kernel's output, or one result of a function.</summary>
internal readonly record struct Output(string Name, Expr Value);

/// <summary>The kinds of method that a routine is printed as.</summary>
internal enum RoutineKind
{
    /// <summary>A loop over the rows of a batch.</summary>
    Rows,

    /// <summary>The same round a loop over a table of quadrature points, which supplies the last inputs.</summary>
    Moments,

    /// <summary>A function of a point, which other routines call.</summary>
    Function,

    /// <summary>A function that is short enough to be copied into its callers.</summary>
    InlineFunction,

    /// <summary>A function of a box, in interval arithmetic.</summary>
    Bounds,

    /// <summary>The same, but called too seldom to be worth optimising before its first call.</summary>
    DataBounds,
}

/// <summary>Straight-line code from named inputs to named outputs.</summary>
/// <param name="Summary">What it computes.</param>
/// <param name="Inputs">The variables, in the order of their columns.</param>
/// <param name="Outputs">The results, in the order of theirs.</param>
internal sealed record Routine(string Summary, IReadOnlyList<Expr> Inputs, IReadOnlyList<Output> Outputs)
{
    /// <summary>The method's name.</summary>
    public string Name { get; init; } = "";

    public RoutineKind Kind { get; init; }

    /// <summary>Names for the intermediate values that a reader should recognise.</summary>
    public IReadOnlyDictionary<Expr, string> Labels { get; init; } = new Dictionary<Expr, string>();

    /// <summary>The formulas to show in the documentation comment.</summary>
    public IReadOnlyList<Output> Formulas { get; init; } = [];

    public Expr Results => Expr.Tuple(Outputs.Select(output => output.Value));
}
