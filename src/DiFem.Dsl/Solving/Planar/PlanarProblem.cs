using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Discretization.Boundaries;
using DiFem.Discretization.Checks;
using DiFem.Estimation;
using DiFem.Evaluation;
using DiFem.Evaluation.Data;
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
    private readonly Cutter cutter;
    private readonly Roles roles;
    private readonly CutProblem problem;

    // The mean gradient of each load case, and in a periodic cell the energy that it takes.
    private readonly Point[] gradients;
    private readonly double[] energies;

    private readonly Dictionary<string, double> fluxes = [];
    private DiscreteSystem system = null!;
    private Loads loads = null!;

    /// <summary>Cuts the mesh, and checks the problem against it.</summary>
    public PlanarProblem(BoundProblem bound, Triangulation mesh, Pipeline pipeline)
    {
        this.mesh = mesh;
        this.pipeline = pipeline;
        SolveOptions options = pipeline.Options;
        List<string> warnings = pipeline.Warnings;
        gradients = mesh.IsPeriodic ? [new(1, 0), new(0, 1)] : [default];
        energies = new double[gradients.Length];
        Formulas = new(bound.Kernels, bound.Statement, mesh.Bounds, mesh.CellSize(), unforced: mesh.IsPeriodic);
        RequireSuitable();
        AddInputWarnings();

        BoundaryMap boundary = new(mesh, Formulas, warnings);
        cutter = new(mesh, Formulas, Context);
        int earlier = warnings.Count;
        new ResolutionCheck(cutter, Formulas, Context).Run(options.AllowUnresolved, warnings);
        bool isUnresolved = warnings.Count > earlier;
        if (cutter.ThinWalls.Warning(Name) is { } misjudged)
        {
            warnings.Add(misjudged);
        }

        CutMesh cut = options.Order == 1 ? cutter.Chords : cutter.Curves(options.Order);
        MaterialCensus census = new(cut, Formulas);
        census.Check(warnings);
        var contrast = Contrast.Measure(cut, Formulas, census, options.MixedSide, warnings);
        if (census.HasExact && !mesh.IsPeriodic)
        {
            new ExactCheck(cutter.Chords, Formulas).Run();
        }

        DataCheck data = new(Formulas.Problem, new PlanarSites(cutter.Chords, Formulas, boundary), mesh.Partition);
        warnings.AddRange(data.Warnings(options.Order, Formulas.Unforced));

        // Under Accuracy the ranges speak for the contacts.
        bool contactsMatter = contrast.Range.Most >= PointContacts.LeastContrast * contrast.Range.Least
            && options.Accuracy is null;
        if (contactsMatter && new PointContacts(cutter, Formulas, Context).Warning(isUnresolved) is { } touch)
        {
            warnings.Add(touch);
        }

        bool isSparing = options is { Accuracy: not null, MixedSide: null };
        roles = new(Formulas, contrast, boundary, Context) { IsSparing = isSparing };
        problem = new(roles.Assign(cut), Formulas, census, contrast, boundary);
        RequireWholeConductors();
    }

    public Formulas Formulas { get; }

    public CutMesh Cut => problem.Cut;

    public string Name => Formulas.Problem.Name;

    public int LoadCases => gradients.Length;

    public ConductanceRange Conductances => new(problem.Contrast.Range.Least, problem.Contrast.Range.Most);

    public bool IsDriven { get; private set; }

    private SolveContext Context => pipeline.Context;

    public bool HasHiddenLayers() => HiddenLayers.Exist(Cut, problem.Contrast);

    public Solution Solve(IEnumerable<ISystemSolver> solvers)
    {
        SplitVector[] solutions = pipeline.Solve(this, solvers);
        DiscreteField field = Field(system.Values(solutions[0], default));
        ErrorBounds bounds = new(problem, Context.Threads, []);
        return new(field, fluxes, new(pipeline.Finish(), problem.Contrast.MixedSide), bounds);
    }

    public Homogenization Homogenize(IEnumerable<ISystemSolver> solvers)
    {
        NodalValues[] values = [.. pipeline.Solve(this, solvers).Zip(gradients, (u, mean) => system.Values(u, mean))];
        Box box = mesh.Bounds;
        double coupling = Percolates(0) && Percolates(1) ? system.Energy(values[0], values[1]) : 0;
        SymmetricTensor total = new(energies[0], coupling, energies[1]);
        SymmetricTensor tensor = total.Scaled(1 / box.Width / box.Height);
        DiscreteField[] fields = Array.ConvertAll(values, Field);
        ErrorBounds bounds = new(problem, Context.Threads, []);
        SolveReport report = new(pipeline.Finish(), problem.Contrast.MixedSide);
        Solution x = new(fields[0], CellFluxes([tensor.XX, tensor.XY]), report, bounds);
        Solution y = new(fields[1], CellFluxes([tensor.XY, tensor.YY]), report, bounds);
        return new(tensor, x, y);
    }

    public ILinearSystem Assemble(bool asStencil)
    {
        system = new(problem, asStencil, Context);
        loads = new(system, Context);
        loads.For(gradients[0]);
        if (loads.Imbalance > BalanceCheck.Negligible * BalanceCheck.CellShare(Formulas, mesh.Bounds))
        {
            CutMesh curved = roles.Assign(cutter.Curves(3));
            CutProblem fine = new(curved, Formulas, problem.Census, problem.Contrast, problem.Boundary);
            new BalanceCheck(fine, roles.Assign(cutter.Curves(2)), Context).Run(pipeline.Warnings);
        }

        BoundaryTerms terms = system.Terms;
        double weakest = Conductances.Weakest;
        IEnumerable<BoundaryPart> held = terms.Parts.Where((_, part) => terms.Stiffness[part] > 0);
        bool stiffIsHeld = held.Any(part => problem.Contrast[part.Material] > weakest);
        IsDriven = mesh.IsPeriodic || mesh.Partition.Gather(stiffIsHeld).Contains(true);
        return new LinearSystem(system, Formulas, problem.Contrast, Context);
    }

    public double[] Load(int loadCase) => loads.For(gradients[loadCase]);

    public void Residual(int loadCase, SplitVector solution, double[] residual) =>
        loads.Residual(system.Values(solution, gradients[loadCase]), residual);

    public Flow[] Flows(int loadCase, SplitVector solution)
    {
        NodalValues values = system.Values(solution, gradients[loadCase]);
        if (!mesh.IsPeriodic)
        {
            return BoundaryFlows(values);
        }

        if (!Percolates(loadCase))
        {
            return [];
        }

        energies[loadCase] = system.Energy(values, values);
        double across = energies[loadCase] / gradients[loadCase].Dot(new(mesh.Bounds.Width, mesh.Bounds.Height));
        return [new(across, Math.Abs(across))];
    }

    private bool Percolates(int axis) => axis == 0 ? problem.Bodies.SpansX : problem.Bodies.SpansY;

    private IEnumerable<int> Holes() => Enumerable.Range(0, Formulas.MaterialCount).Where(Formulas.IsHole);

    private void RequireSuitable()
    {
        if (pipeline.Options.MixedSide is not null && !Formulas.Problem.HasSides)
        {
            throw new InvalidOperationException(
                $"{Name} has no [LevelSet], so MixedSide must be null. Each piece gets its own role.");
        }

        if (mesh.IsPeriodic && Formulas.Problem.IsAxisymmetric)
        {
            throw new InvalidOperationException(
                $"{Name} is axisymmetric, so its domain is not a cell that can be repeated.");
        }
    }

    private void AddInputWarnings()
    {
        List<string> warnings = pipeline.Warnings;
        warnings.AddRange(mesh.Warnings);
        warnings.AddRange(Formulas.Problem.InputWarnings);
        warnings.AddRange(Formulas.Regions.Warnings(mesh.Bounds));
    }

    /// <summary>A conductor has one value of u, which its images in the next cells could not share.</summary>
    private void RequireWholeConductors()
    {
        if (!mesh.IsPeriodic || !Holes().Any(problem.Boundary.IsConductor))
        {
            return;
        }

        List<int> found = [];
        foreach (int triangle in mesh.RimTriangles().Where(mesh.Partition.Owns))
        {
            for (int index = 0; index < Cut.PieceCount(triangle); index++)
            {
                Piece piece = Cut.Piece(triangle, index);
                Facet[] facets = Cut.Facets(piece, new Facet[3]).ToArray();
                bool atSeam = facets.Any(facet => facet.IsOnEdge && mesh.IsSeam(new(triangle, facet.Edge)));
                if (atSeam && problem.Boundary.IsConductor(piece.Material))
                {
                    found.Add(piece.Material);
                }
            }
        }

        foreach (int hole in mesh.Partition.Gather(found.Take(1).ToArray()))
        {
            throw ProblemErrors.ConductorAtSeam(Name, Formulas[hole].Name);
        }
    }

    private Dictionary<string, double> CellFluxes(double[] mean)
    {
        Dictionary<string, double> sides = CellSides.Of(mesh.Bounds)
            .ToDictionary(side => side.Key, side => mean[side.Value.Axis] * side.Value.Factor);
        foreach (int hole in Holes())
        {
            sides.TryAdd(Formulas[hole].Name, 0);
        }

        return sides;
    }

    /// <summary>Records the flux through every named boundary and hole, and returns those of the held ones.</summary>
    private Flow[] BoundaryFlows(NodalValues values)
    {
        BoundaryTerms terms = system.Terms;
        double[] byPart = new BoundaryFluxes(system, Formulas, problem.Contrast, values).Compute();
        Partition partition = mesh.Partition;
        ILookup<Site, int> partsAt = Enumerable.Range(0, byPart.Length)
            .Where(part => partition.Owns(terms.Parts[part].Piece.Triangle))
            .ToLookup(part => terms.Parts[part].Site);
        List<Flow> held = [];
        foreach ((string name, int[] edges) in mesh.BoundaryNames)
        {
            Record(name, [.. edges.SelectMany(edge => partsAt[Site.Wall(edge)])]);
        }

        foreach (int hole in Holes())
        {
            Record(Formulas[hole].Name, [.. partsAt[Site.Hole(hole)]]);
            fluxes[Formulas[hole].Name] -= terms.ConductorFluxes.GetValueOrDefault(hole);
        }

        return [.. held];

        void Record(string name, int[] parts)
        {
            fluxes[name] = partition.Sum(parts.Sum(part => byPart[part]));
            if (partition.Sum(parts.Sum(part => terms.Stiffness[part])) > 0)
            {
                held.Add(new(fluxes[name], partition.Sum(parts.Sum(part => Math.Abs(byPart[part]))), $"\"{name}\""));
            }
        }
    }

    private DiscreteField Field(NodalValues values) => new(problem, system, values, Context);
}
