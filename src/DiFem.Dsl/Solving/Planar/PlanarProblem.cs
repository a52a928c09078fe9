using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;
using DiFem.Results;
using DiFem.Runtime;

namespace DiFem.Solving.Planar;

/// <summary>A problem cut out of a triangle mesh, or out of one process's window on it, and its results.</summary>
internal sealed class PlanarProblem : IDiscreteProblem
{
    private readonly Triangulation mesh;
    private readonly Pipeline pipeline;
    private readonly BoundaryMap boundary;
    private readonly Cutter cutter;
    private readonly Contrast contrast;

    // The mean gradient of each load case, and in a periodic cell the energy that it takes.
    private readonly Point[] gradients;
    private readonly double[] energies;

    private readonly Dictionary<string, double> fluxes = [];
    private DiscreteSystem system = null!;
    private Loads loads = null!;

    /// <summary>Finds the interface, and checks the problem against it.</summary>
    public PlanarProblem(BoundProblem problem, Triangulation mesh, Pipeline pipeline)
    {
        this.mesh = mesh;
        this.pipeline = pipeline;
        gradients = mesh.IsPeriodic ? [new(1, 0), new(0, 1)] : [default];
        energies = new double[gradients.Length];
        Formulas = new(problem.Kernels, problem.Description, mesh.Bounds, CellSize(mesh), unforced: mesh.IsPeriodic);

        List<string> warnings = pipeline.Warnings;
        warnings.AddRange(mesh.Warnings);
        warnings.AddRange(problem.Description.Field?.WarningsOn(mesh.Bounds) ?? []);
        if (!problem.Description.Optimized)
        {
            warnings.Add(
                $"The kernels of {Name} were compiled without optimisation, and run several times slower. " +
                "Build with -c Release.");
        }

        SolveOptions options = pipeline.Options;
        boundary = new(mesh, Formulas);
        cutter = new(mesh, Formulas, Context);
        CutMesh chords = cutter.Chords();
        new ResolutionCheck(cutter, chords, Formulas, Context).Run(options.AllowUnresolved, warnings);
        Cut = options.Order == 1 ? chords : cutter.Curves(options.Order);
        contrast = Contrast.Measure(chords.Cuts.Length > 0 ? chords : Cut, Formulas, options.MixedSide, warnings);
        ExactCheck.Run(chords, Formulas);
    }

    public Formulas Formulas { get; }

    public CutMesh Cut { get; }

    public string Name => Formulas.Problem.Name;

    public int LoadCases => gradients.Length;

    public ConductanceRange Conductances => new(contrast[contrast.Stiff.Other()], contrast[contrast.Stiff]);

    public bool IsDriven { get; private set; }

    private SolveContext Context => pipeline.Context;

    public Solution Solve(IEnumerable<ISystemSolver> solvers)
    {
        SplitVector[] solutions = pipeline.Solve(this, solvers);
        DiscreteField field = Field(system.Values(solutions[0], default));
        return new(field, fluxes, new(pipeline.Finish(), contrast.Mixed));
    }

    public Homogenization Homogenize(IEnumerable<ISystemSolver> solvers)
    {
        NodalValues[] values = [.. pipeline.Solve(this, solvers).Zip(gradients, (u, mean) => system.Values(u, mean))];
        Box box = mesh.Bounds;
        SymmetricTensor energy = new(energies[0], system.Energy(values[0], values[1]), energies[1]);
        SymmetricTensor tensor = energy.Scaled(1 / box.Width / box.Height);
        DiscreteField[] fields = Array.ConvertAll(values, Field);
        SolveReport report = new(pipeline.Finish(), contrast.Mixed);
        Solution x = new(fields[0], CellFluxes(box, new(tensor.XX, tensor.XY)), report);
        Solution y = new(fields[1], CellFluxes(box, new(tensor.XY, tensor.YY)), report);
        return new(tensor, x, y);
    }

    public ILinearSystem Assemble(bool asStencil)
    {
        system = new(Cut, Formulas, contrast, boundary, asStencil, Context);
        loads = new(system, contrast, Context);
        loads.For(gradients[0]);
        BalanceCheck.Run(loads.Imbalance, mesh.Bounds, cutter, Formulas, boundary, pipeline.Warnings, Context);

        bool stiffIsHeld = system.Holds.Where((_, part) => part % 2 == (int)contrast.Stiff).Any(hold => hold > 0);
        IsDriven = mesh.IsPeriodic || mesh.Partition.Gather(stiffIsHeld).Contains(true);
        return new LinearSystem(system, Formulas, contrast, Context);
    }

    public double[] Load(int loadCase) => loads.For(gradients[loadCase]);

    public void Residual(int loadCase, SplitVector solution, double[] residual) =>
        loads.Residual(system.Values(solution, gradients[loadCase]), residual);

    public Flow[] Flows(int loadCase, SplitVector solution)
    {
        NodalValues values = system.Values(solution, gradients[loadCase]);
        if (!mesh.IsPeriodic)
        {
            return WallFlows(values);
        }

        energies[loadCase] = system.Energy(values, values);
        double across = energies[loadCase] / gradients[loadCase].Dot(new(mesh.Bounds.Width, mesh.Bounds.Height));
        return [new(across, Math.Abs(across))];
    }

    /// <summary>The size of a typical element of the whole mesh.</summary>
    private static double CellSize(Triangulation mesh)
    {
        Partition partition = mesh.Partition;
        long triangles = partition.Rank(Math.Min(partition.End, mesh.TriangleCount) - partition.Start).Total;
        return Math.Sqrt(2 * (mesh.Bounds.Width / triangles)) * Math.Sqrt(mesh.Bounds.Height);
    }

    /// <summary>With no source, what crosses a side of a periodic cell is the mean flux times its length.</summary>
    private static Dictionary<string, double> CellFluxes(Box box, Point mean) => new()
    {
        [Boundary.Left] = mean.X * box.Height,
        [Boundary.Right] = -mean.X * box.Height,
        [Boundary.Bottom] = mean.Y * box.Width,
        [Boundary.Top] = -mean.Y * box.Width,
    };

    /// <summary>Records the flux through every named boundary, and returns the flows of those that are held.</summary>
    private Flow[] WallFlows(NodalValues values)
    {
        double[] byEdge = BoundaryFluxes.Compute(system, Formulas, contrast, values);
        Partition partition = mesh.Partition;
        List<Flow> held = [];
        foreach ((string name, int[] edges) in mesh.BoundaryNames)
        {
            int[] own = Array.FindAll(edges, edge => partition.Owns(mesh.BoundaryEdges[edge].Triangle));
            fluxes[name] = partition.Sum(own.Sum(edge => byEdge[edge]));
            if (partition.Sum(own.Sum(edge => system.Holds[2 * edge] + system.Holds[2 * edge + 1])) > 0)
            {
                held.Add(new(fluxes[name], partition.Sum(own.Sum(edge => Math.Abs(byEdge[edge])))));
            }
        }

        return [.. held];
    }

    private DiscreteField Field(NodalValues values) =>
        new(system.Elements, values, Formulas, system.IsFloating, Context);
}
