namespace DiFem;

/// <summary>How the linear system is solved.</summary>
public enum LinearSolver
{
    /// <summary>Cholesky for small systems, multigrid for large ones.</summary>
    Auto,

    /// <summary>A sparse direct factorisation.</summary>
    Cholesky,

    /// <summary>Conjugate gradients with a multigrid preconditioner.</summary>
    Multigrid,
}

/// <summary>The choices for one solve. The defaults suit most problems.</summary>
public sealed record SolveOptions
{
    /// <summary>The polynomial degree, from 1 to 4. Order 1 is the method of Hu and Ma's paper.</summary>
    public int Order { get; init; } = 1;

    /// <summary>The side that takes the mixed form. Null picks the accurate one, which has the smaller β.</summary>
    public Side? MixedSide { get; init; }

    /// <summary>The linear solver.</summary>
    public LinearSolver Solver { get; init; }

    /// <summary>The relative residual, after preconditioning, at which the linear solve stops.</summary>
    public double Tolerance { get; init; } = 1e-10;

    /// <summary>
    /// If set, the mesh is refined until the range of the energy, with its Robin and contact terms, or of each diagonal
    /// entry of the effective tensor is within ± this share. The result is then within twice that. In 2D only.
    /// </summary>
    public double? Accuracy { get; init; }

    /// <summary>Where refinement for <see cref="Accuracy"/> gives up, with a warning of what it reached.</summary>
    public int? MaxUnknowns { get; init; }

    /// <summary>The most threads to use; null uses every core. Any number gives the same result, bit for bit.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// Whether a feature that the mesh misses gives a warning rather than an
    /// <see cref="UnresolvedInterfaceException"/>.
    /// </summary>
    public bool AllowUnresolved { get; init; }

    /// <summary>Told as the solve advances, on the thread that called it.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Buffers to reuse between solves.</summary>
    public Workspace? Workspace { get; init; }

    /// <summary>Keeps a rectangle off the stencil path, so that tests and benchmarks can compare the two.</summary>
    internal bool GeneralPath { get; init; }

    internal static SolveOptions Checked(SolveOptions? options)
    {
        options ??= new();
        string? fault = options switch
        {
            { Order: < 1 or > 4 } => $"Order is {options.Order}; it must be from 1 to 4.",
            { Threads: < 1 } => $"Threads is {options.Threads}; it must be at least 1.",
            { Tolerance: not (> 0 and < 1) } =>
                InvariantText.Of($"Tolerance is {options.Tolerance}; it must be between 0 and 1."),
            { Accuracy: not (null or (> 0 and < 1)) } =>
                InvariantText.Of($"Accuracy is {options.Accuracy}; it must be between 0 and 1."),
            { MaxUnknowns: < 1 } => $"MaxUnknowns is {options.MaxUnknowns}; it must be at least 1.",
            { MixedSide: not (null or Side.Minus or Side.Plus) } =>
                $"MixedSide is {options.MixedSide}; it must be Minus, Plus or null.",
            { Solver: < LinearSolver.Auto or > LinearSolver.Multigrid } =>
                $"Solver is {options.Solver}; it must be Auto, Cholesky or Multigrid.",
            _ => null,
        };
        return fault is null ? options : throw new ArgumentOutOfRangeException(nameof(options), fault);
    }
}
