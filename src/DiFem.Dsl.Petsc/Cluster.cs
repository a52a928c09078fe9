using System.Diagnostics;
using System.Globalization;
using DiFem.Meshes;
using DiFem.Petsc.Native;
using DiFem.Petsc.Ranks;
using DiFem.Petsc.Solving;
using DiFem.Petsc.Strips;
using DiFem.Runtime;
using DiFem.Solving;
using DiFem.Solving.Planar;

namespace DiFem.Petsc;

/// <summary>
/// The ranks of an MPI job, solving problems together with PETSc. Every rank runs the same program. A
/// <em>collective</em> call must be made by all of them, in the same order and with the same arguments; if it throws on
/// one, it throws on all.
/// </summary>
public sealed class Cluster
{
    private static readonly string[] LauncherSizes = ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"];

    private static int runs;

    private readonly World world;

    private Cluster(World world) => this.world = world;

    /// <summary>This process's place in the job, from 0.</summary>
    public int Rank => world.Rank;

    /// <summary>The number of ranks.</summary>
    public int Size => world.Size;

    /// <summary>
    /// Starts PETSc and MPI, runs a program on this rank, and shuts them down. An exception that escapes the program on
    /// any rank is printed, and ends every rank with exit code 1.
    /// </summary>
    /// <param name="args">The command line, from which PETSc takes its options, such as <c>-ksp_monitor</c>.</param>
    /// <param name="program">The work.</param>
    /// <returns>The exit code: 0, or 1 after printing why PETSc could not be started.</returns>
    /// <exception cref="InvalidOperationException">
    /// This is the second call in the process. MPI cannot be restarted.
    /// </exception>
    public static int Run(string[] args, Action<Cluster> program)
    {
        ArgumentNullException.ThrowIfNull(args);
        ArgumentNullException.ThrowIfNull(program);
        if (Interlocked.Increment(ref runs) > 1)
        {
            throw new InvalidOperationException(
                "Cluster.Run can be called only once in a process, since MPI cannot be restarted.");
        }

        World? world = null;
        try
        {
            world = new(PetscBuild.Start(args));
            program(world.Together($"the start of Cluster.Run", () => Checked(world)));
            world.End();
            return 0;
        }
        catch (Exception failure)
        {
            world?.Abort(failure);
            Console.Error.WriteLine($"Error: {failure.Message}");
            return 1;
        }
    }

    /// <summary>Solves a problem on its rectangle, at order 1, with a strip of rows on each rank. Collective.</summary>
    /// <param name="problem">
    /// An instance of an <c>[InterfaceProblem]</c> class, with the same parameters on every rank.
    /// </param>
    /// <param name="cells">The cells along the longer side. Each of several ranks needs at least four rows.</param>
    /// <param name="options">
    /// As for a serial solve, except that <see cref="SolveOptions.Threads"/> is per rank, and 1 if null.
    /// </param>
    /// <exception cref="NotSupportedException">
    /// The order is above 1, the solver is Cholesky, or the domain is not a rectangle.
    /// </exception>
    /// <exception cref="ArgumentOutOfRangeException">There are too few or too many cells for the ranks.</exception>
    /// <exception cref="DiFemException">
    /// As for a serial solve; or the problem is too large for this PETSc's indices.
    /// </exception>
    public DistributedSolution Solve(IInterfaceProblem problem, int cells, SolveOptions? options = null) =>
        InStrips(nameof(Solve), problem, cells, options, (strip, solver) =>
            new DistributedSolution(strip.Solve([solver]), world));

    /// <summary>Finds the effective coefficient of a problem's rectangle as a periodic cell. Collective.</summary>
    /// <inheritdoc cref="Solve"/>
    public DistributedHomogenization Homogenize(IInterfaceProblem problem, int cells, SolveOptions? options = null) =>
        InStrips(nameof(Homogenize), problem, cells, options, (strip, solver) =>
            new DistributedHomogenization(strip.Homogenize([solver]), world));

    private static Cluster Checked(World world)
    {
        world.Build.RequireUsable();

        // Under the launcher of another MPI, each process would take itself for the whole job.
        string? launched = LauncherSizes.Select(Environment.GetEnvironmentVariable).OfType<string>().FirstOrDefault();
        if (world.Size == 1 && int.TryParse(launched, CultureInfo.InvariantCulture, out int size) && size > 1)
        {
            throw new DiFemException(
                $"{size} processes were launched, but MPI sees only one. " +
                "Use the launcher of the MPI that PETSc was built with.");
        }

        return new(world);
    }

    private T InStrips<T>(
        string name,
        IInterfaceProblem problem,
        int cells,
        SolveOptions? options,
        Func<PlanarProblem, ISystemSolver, T> solve)
    {
        long started = Stopwatch.GetTimestamp();
        PetscObjects objects = new(world.Build);
        try
        {
            return world.Together($"{name}({problem?.GetType().Name}, {cells})", Run);
        }
        finally
        {
            // Every rank gets here together, whether it failed or not.
            objects.Destroy();
        }

        T Run()
        {
            ArgumentNullException.ThrowIfNull(problem);
            BoundProblem whole = problem.Bind();
            SolveOptions chosen = SolveOptions.Checked(options) with { Threads = options?.Threads ?? 1 };
            Strip strip = Admission.Admit(whole, cells, chosen, periodic: name == nameof(Homogenize), world);
            Grid window = strip.Window(world);
            var partition = (StripPartition)window.Partition;
            Admission.RequireAgreement(problem.GetType().Name, chosen, partition);

            BoundProblem part = whole.WithFields(field => WindowField.Read(field, window, partition));
            using Pipeline pipeline = new(chosen, partition, started, CancellationToken.None);
            return solve(new(part, window, pipeline), new PetscSolver(partition, objects, pipeline.Context));
        }
    }
}
