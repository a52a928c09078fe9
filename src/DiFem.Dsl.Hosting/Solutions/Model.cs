using DiFem.Runtime;

namespace DiFem.Hosting.Solutions;

/// <summary>A problem with its parameters read, in two dimensions or in three.</summary>
internal abstract class Model(ProblemStatement statement, IKernels kernels)
{
    public ProblemStatement Statement => statement;

    public Constants Constants { get; } = new(statement, kernels);

    /// <param name="problem">An instance of a generated class.</param>
    /// <param name="mesh">A mesh in place of a plane problem's own domain.</param>
    public static Model Of(object problem, Mesh? mesh = null) => problem is IInterfaceProblem3D spatial
        ? new Spatial(spatial.Bind())
        : new Planar(((IInterfaceProblem)problem).Bind(), mesh);

    public abstract ISolved Solve(int cells, SolveOptions options, CancellationToken cancellation);

    public abstract ICell Homogenize(int cells, SolveOptions options, CancellationToken cancellation);

    private sealed class Planar(BoundProblem problem, Mesh? mesh) : Model(problem.Statement, problem.Kernels)
    {
        public override ISolved Solve(int cells, SolveOptions options, CancellationToken cancellation) =>
            new PlanarSolved(mesh is null
                ? problem.Solve(cells, options, cancellation)
                : problem.Solve(mesh, options, cancellation));

        public override ICell Homogenize(int cells, SolveOptions options, CancellationToken cancellation) =>
            new PlanarCell(problem.Homogenize(cells, options, cancellation));
    }

    private sealed class Spatial(BoundProblem3D problem) : Model(problem.Statement, problem.Kernels)
    {
        public override ISolved Solve(int cells, SolveOptions options, CancellationToken cancellation) =>
            new SpatialSolved(problem.Solve(cells, options, cancellation), options.Threads);

        public override ICell Homogenize(int cells, SolveOptions options, CancellationToken cancellation) =>
            new SpatialCell(problem.Homogenize(cells, options, cancellation), Constants, options.Threads);
    }
}
