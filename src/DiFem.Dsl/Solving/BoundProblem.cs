using System.ComponentModel;
using System.Diagnostics;
using DiFem.Evaluation;
using DiFem.Fields;
using DiFem.Meshes;
using DiFem.Meshes.Polygons;
using DiFem.Solving;
using DiFem.Solving.Planar;

namespace DiFem.Runtime;

/// <summary>A problem with its parameters read. The generated <c>Solve</c> methods call the ones here.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class BoundProblem
{
    /// <summary>Solves on the problem's own domain.</summary>
    public Solution Solve(int cells, SolveOptions? options, CancellationToken cancellationToken)
    {
        long started = Stopwatch.GetTimestamp();
        options = SolveOptions.Checked(options);
        return SizeLimit.Within(Statement.Name, nameof(cells), () =>
        {
            Triangulation mesh = OwnMesh(cells, options, periodic: false, cancellationToken);
            return Solve(mesh, options, started, cancellationToken);
        });
    }

    /// <summary>Solves on a given mesh.</summary>
    public Solution Solve(Mesh mesh, SolveOptions? options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        options = SolveOptions.Checked(options);
        Triangulation triangles = mesh.Triangulation;
        bool stencil = Strategy.First(triangles, Statement, options) == Method.Stencil;
        SizeLimit.Require(mesh.TriangleCount, options.Order, stencil, nameof(mesh));
        long started = Stopwatch.GetTimestamp();
        return SizeLimit.Within(
            Statement.Name, nameof(mesh), () => Solve(triangles, options, started, cancellationToken));
    }

    /// <summary>Solves at each size and measures the rates.</summary>
    public ConvergenceStudy Study(SolveOptions? options, int[] cells) => Study(options, cells, CancellationToken.None);

    /// <summary>Finds the effective coefficient of the domain as a periodic cell.</summary>
    public Homogenization Homogenize(int cells, SolveOptions? options, CancellationToken cancellationToken)
    {
        long started = Stopwatch.GetTimestamp();
        options = SolveOptions.Checked(options);
        return SizeLimit.Within(Statement.Name, nameof(cells), () =>
        {
            Triangulation mesh = OwnMesh(cells, options, periodic: true, cancellationToken);
            return options.Accuracy is null
                ? Run(mesh, options, started, (problem, solvers) => problem.Homogenize(solvers), cancellationToken)
                : new AdaptiveSolve(this, options, started, cancellationToken).Homogenize(mesh);
        });
    }

    /// <summary>Checks the sizes of a study, and that it has errors to measure.</summary>
    internal static void RequireStudy(ProblemStatement statement, int[] cells)
    {
        ArgumentNullException.ThrowIfNull(cells);
        if (cells.Length == 0 || cells.Distinct().Count() < cells.Length)
        {
            throw new ArgumentException("A study needs at least one cell count, and no count twice.", nameof(cells));
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(cells.Min(), 1, nameof(cells));
        if (!statement.HasExact)
        {
            throw ProblemErrors.NoExact(statement.Name);
        }
    }

    internal ConvergenceStudy Study(SolveOptions? options, int[] cells, CancellationToken cancellationToken)
    {
        RequireStudy(Statement, cells);
        if (options?.Accuracy is not null)
        {
            throw new ArgumentException("A study keeps to its meshes, so Accuracy must be null.", nameof(options));
        }

        return new(cells.Select(count => (count, Solve(count, options, cancellationToken))));
    }

    /// <summary>The rectangle that the problem declares.</summary>
    internal Box OwnBox()
    {
        Box box = Statement.Box ?? throw new InvalidOperationException(
            $"{Statement.Name} declares no rectangular domain. Give it a [Domain], or solve it on a mesh.");
        if (!box.IsProper)
        {
            throw ProblemErrors.Problem(
                $"The domain '{Statement.BoxMember}' of {Statement.Name} is",
                $"[{box.XMin}, {box.XMax}] × [{box.YMin}, {box.YMax}], which is empty, reversed or not finite.");
        }

        return box;
    }

    /// <summary>The same problem, with each field read on demand replaced by what a process needs of it.</summary>
    internal BoundProblem WithFields(Func<DeferredField, LevelSetField> read)
    {
        Layer Read(Layer layer) =>
            layer is FieldLayer { Field: DeferredField field } deferred ? deferred with { Field = read(field) } : layer;
        return new(Kernels, Statement with { Layers = [.. Statement.Layers.Select(Read)] });
    }

    /// <summary>One solve on one mesh.</summary>
    internal T Run<T>(
        Triangulation mesh,
        SolveOptions options,
        long started,
        Func<PlanarProblem, IEnumerable<ISystemSolver>, T> solve,
        CancellationToken cancellationToken)
    {
        using Pipeline pipeline = new(options, mesh.Partition, started, cancellationToken);
        PlanarProblem problem = new(this, mesh, pipeline);
        return solve(problem, Strategy.Solvers(problem, options, pipeline.Context));
    }

    private Solution Solve(Triangulation mesh, SolveOptions options, long started, CancellationToken cancellation) =>
        options.Accuracy is null
            ? Run(mesh, options, started, (problem, solvers) => problem.Solve(solvers), cancellation)
            : new AdaptiveSolve(this, options, started, cancellation).Solve(mesh);

    private Triangulation OwnMesh(int cells, SolveOptions options, bool periodic, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 1);
        cancellationToken.ThrowIfCancellationRequested();
        if (Statement.Polygon is { } corners && !periodic)
        {
            void Admit(int triangles) => SizeLimit.Require(triangles, options.Order, stencil: false, nameof(cells));
            return PolygonMesher.Triangulate(corners, cells, Admit, cancellationToken);
        }

        Box box = OwnBox();
        (int nx, int ny) = Grid.Counts(box, cells);
        Method method = Strategy.First(2L * nx * ny, Strategy.Aspect(box, nx, ny), Statement, options);
        SizeLimit.Require((long)Math.Min(2.0 * nx * ny, 1e18), options.Order, method == Method.Stencil, nameof(cells));
        return Grid.Uniform(box, nx, ny, periodic);
    }
}
