using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>A column of a kernel's output, or one result of a function.</summary>
internal readonly record struct Output(string Name, Expr Value);

/// <summary>Straight-line code from named inputs to named outputs. It is printed once for vectors and once for single rows.</summary>
/// <param name="Name">The method's name.</param>
/// <param name="Summary">What it computes.</param>
/// <param name="Inputs">The variables, in the order of their columns.</param>
/// <param name="Outputs">The results, in the order of theirs.</param>
internal sealed record Routine(string Name, string Summary, IReadOnlyList<Expr> Inputs, IReadOnlyList<Output> Outputs)
{
    /// <summary>Names for the intermediate values that a reader should recognise.</summary>
    public IReadOnlyDictionary<Expr, string> Labels { get; init; } = new Dictionary<Expr, string>();

    /// <summary>The formulas to show in the documentation comment.</summary>
    public IReadOnlyList<Output> Formulas { get; init; } = [];

    public Expr Results => Expr.Tuple(Outputs.Select(output => output.Value));
}

/// <summary>A method of the kernels' interface: one routine, or one for each side.</summary>
internal sealed record Kernel(string Name, Routine Minus, Routine Plus)
{
    public IEnumerable<Routine> Routines => ReferenceEquals(Minus, Plus) ? [Minus] : [Minus, Plus];
}

/// <summary>The code of one problem.</summary>
/// <param name="Unsided">The kernels that take no side.</param>
/// <param name="Sided">Those that do.</param>
/// <param name="Conditions">The boundary data of each condition.</param>
/// <param name="Moments">The source at one quadrature point, for the loop over a table.</param>
/// <param name="Bounds">The level set, to be evaluated on intervals.</param>
/// <param name="Functions">Formulas that are too long to repeat at each quadrature point.</param>
internal sealed record KernelSet(
    IReadOnlyList<Routine> Unsided, IReadOnlyList<Kernel> Sided, IReadOnlyList<Kernel> Conditions, Kernel Moments, Expr? Bounds,
    IReadOnlyList<Routine> Functions)
{
    public IEnumerable<Routine> Routines =>
        [.. Unsided, .. Sided.Concat(Conditions).Append(Moments).SelectMany(kernel => kernel.Routines), .. Functions];
}
