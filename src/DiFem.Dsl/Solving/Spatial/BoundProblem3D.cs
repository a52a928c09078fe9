using System.ComponentModel;
using System.Diagnostics;
using DiFem.Discretization.Spatial;
using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Results.Spatial;
using DiFem.Solving;
using DiFem.Solving.Spatial;

namespace DiFem.Runtime;

/// <summary>
/// A problem in three dimensions with its parameters read. The generated <c>Solve</c> methods call the ones here.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BoundProblem3D
{
    private BoundProblem3D(IKernels kernels, ProblemStatement statement)
    {
        Kernels = kernels;
        Statement = statement;
    }

    internal IKernels Kernels { get; }

    internal ProblemStatement Statement { get; }

    /// <summary>Checks the names that only a run can know, and joins the parts of a problem.</summary>
    public static BoundProblem3D Create(ProblemBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        (IKernels kernels, ProblemStatement statement) = builder.Build();
        return new(kernels, statement);
    }

    /// <summary>Solves on the problem's box.</summary>
    public Solution3D Solve(int cells, SolveOptions? options, CancellationToken cancellationToken) =>
        Run(cells, options, periodic: false, Solve, cancellationToken);

    /// <summary>Solves at each size and measures the rates.</summary>
    public ConvergenceStudy Study(SolveOptions? options, int[] cells) => Study(options, cells, CancellationToken.None);

    /// <summary>Finds the effective coefficient of the box as a periodic cell.</summary>
    public Homogenization3D Homogenize(int cells, SolveOptions? options, CancellationToken cancellationToken) =>
        Run(cells, options, periodic: true, Homogenize, cancellationToken);

    internal ConvergenceStudy Study(SolveOptions? options, int[] cells, CancellationToken cancellationToken)
    {
        BoundProblem.RequireStudy(Statement, cells);
        return new(cells.Select(count =>
        {
            Solution3D solution = Solve(count, options, cancellationToken);
            return (count, solution.Errors(), solution.Report);
        }));
    }

    /// <summary>The box that the problem declares.</summary>
    internal Box3D OwnBox()
    {
        Box3D box = Statement.Box3D.GetValueOrDefault();
        return box.IsProper ? box : throw ProblemErrors.Problem(
            $"The domain '{Statement.BoxMember}' of {Statement.Name} is {box.Text},",
            $"which is empty, reversed or not finite.");
    }

    private static Solution3D Solve(SpatialFormulas formulas, ISpatialProblem problem, Pipeline pipeline)
    {
        NetworkProblem network = new(formulas, problem.Assemble, pipeline);
        ISpatialField field = problem.Field(network.Solved(network.Solve()[0]));
        Dictionary<string, double> fluxes = [];
        foreach (Surface surface in Surface.Walls.Concat(formulas.Holes.Select(Surface.Hole)))
        {
            fluxes[formulas.NameOf(surface)] = network.Fluxes.GetValueOrDefault(surface);
        }

        return new(formulas, field, fluxes, new(pipeline.Finish(), null));
    }

    private static Homogenization3D Homogenize(SpatialFormulas formulas, ISpatialProblem problem, Pipeline pipeline)
    {
        NetworkProblem network = new(formulas, problem.Assemble, pipeline);
        NetworkState[] states = network.Solve();
        SymmetricTensor3D tensor = network.Tensor(states);
        ISpatialField[] fields = [.. states.Select(network.Solved).Select(problem.Field)];
        bool hasRange = problem.NoRange is null;
        string refusal = $"{formulas.Problem.Name} has no range. {problem.NoRange}";
        var range = RangeOf(tensor, hasRange ? problem.UpperBound() : null, refusal);
        return new(formulas, tensor, fields, new(pipeline.Finish(), null), range) { HasRange = hasRange };
    }

    private static Func<CancellationToken, (SymmetricTensor3D, SymmetricTensor3D)> RangeOf(
        SymmetricTensor3D lower, Func<CancellationToken, SymmetricTensor3D>? upper, string refusal) =>
        cancellation => upper is null
            ? throw new NotSupportedException(refusal)
            : SymmetricTensor3D.EntriesBetween(lower, upper(cancellation));

    private T Run<T>(
        int cells,
        SolveOptions? options,
        bool periodic,
        Func<SpatialFormulas, ISpatialProblem, Pipeline, T> solve,
        CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        options = SolveOptions.Checked(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        RequireSupported(options);
        cancellation.ThrowIfCancellationRequested();

        Box3D box = OwnBox();
        SpatialFormulas formulas = new(Kernels, Statement, box, box.Size.Largest / cells, unforced: periodic);
        using Pipeline pipeline = new(options, Partition.Whole, started, cancellation);
        pipeline.Warnings.AddRange(Statement.InputWarnings);

        // Label volumes are solved voxel by voxel, and all other geometry on cut cells.
        bool hasLabels = Statement.Layers.Any(layer => layer is VolumeLayer);
        return SizeLimit.Within(Statement.Name, nameof(cells), () => solve(
            formulas,
            hasLabels ? new VoxelProblem(formulas, cells, pipeline) : new CutCellProblem(formulas, cells, pipeline),
            pipeline));
    }

    private void RequireSupported(SolveOptions options)
    {
        string? fault = options switch
        {
            { Order: > 1 } => $"Order is {options.Order}, and in three dimensions it must be 1. Use more cells.",
            { Accuracy: not null } => "Accuracy works in two dimensions only: leave it null, and use more cells.",
            { MixedSide: not null } => "In three dimensions each piece gets its own role: leave MixedSide null.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new NotSupportedException($"{Statement.Name} cannot be solved with these options. {fault}");
        }
    }
}
