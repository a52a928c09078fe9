using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Discretization.Checks;
using DiFem.Estimation.Fitted;
using DiFem.Estimation.Spaces;
using DiFem.Evaluation;
using DiFem.Evaluation.Data;
using DiFem.Execution;
using DiFem.Results;
using DiFem.Runtime;

namespace DiFem.Estimation;

/// <summary>
/// Ranges for the true values of a problem, from a conforming and a balanced solve on the pieces of a mesh. It needs no
/// solution, and once made it calls none of the user's code. It is not thread-safe.
/// </summary>
internal sealed class Estimator
{
    /// <summary>The peak memory for each triangle, a little above what is measured.</summary>
    public const double BytesPerTriangle = 1900;

    // An energy under this share of what the poorest conductor would take is zero.
    private const double Nothing = 1e-12;

    // The most of the energy that may lie where curves touch, and so be in doubt.
    private const double QuietContacts = 1e-3;

    private readonly SolveContext context;
    private readonly SpaceSolver conforming;
    private readonly SpaceSolver balanced;
    private readonly double dataError;

    // The two axes of a periodic cell; or else the prescribed and the forced part, which have no energy in common.
    private readonly Bounded[] parts;
    private readonly Lazy<Bounded> whole;

    public Estimator(FittedProblem problem, SolveContext context)
    {
        this.context = context;
        Problem = problem;
        PlanarSites sites = new(Mesh.Cutter.Chords, Formulas, Mesh.Boundary);
        DataCheck check = new(Formulas.Problem, sites, Partition.Whole);
        IEnumerable<DataFinding> findings = check.Findings(2, Formulas.Unforced);
        RoughData = [.. findings.Where(found => found is { Share: > 0, Kind: not DataKind.Level })];
        dataError = RoughData.Sum(found => found.Share);

        context.HasExtremeContrast = problem.Betas.Most > SolveContext.ExtremeContrast * problem.Betas.Least;
        conforming = new(new ConformingSpace(problem), context);
        ProblemCases cases = new(problem, context);
        LoadCase[] data = IsPeriodic
            ? [cases.Periodic(new(1, 0)), cases.Periodic(new(0, 1))]
            : [cases.Prescribed(), cases.Forced()];
        if (!IsPeriodic)
        {
            new JumpCheck(problem, data[0]).Run(conforming.Lift(data[0]));
        }

        balanced = new(new BalancedSpace(problem), context);
        parts = Array.ConvertAll(data, Solve);
        Array.ForEach(parts, RequireQuietContacts);
        whole = new(() => Array.Find(parts, part => parts.All(other => other == part || other.Trial.Data.IsEmpty))
            ?? new(parts[0].Trial.Plus(parts[1].Trial), dataError, context));
    }

    public FittedProblem Problem { get; }

    public SolveContext Context => context;

    public FittedMesh Mesh => Problem.Mesh;

    public Formulas Formulas => Problem.Formulas;

    public bool IsPeriodic => Mesh.Background.IsPeriodic;

    /// <summary>The members that vary too finely for the mesh's rule. Each widens the ranges.</summary>
    public DataFinding[] RoughData { get; }

    /// <summary>What <see cref="SolveOptions.Accuracy"/> is about: the whole energy, or that along each axis.</summary>
    public Interval[] Energies => IsPeriodic
        ? [NotNegative(parts[0].With(parts[0])), NotNegative(parts[1].With(parts[1]))]
        : [whole.Value.Narrowed(NotNegative(parts[0].With(parts[0]) - parts[1].With(parts[1])))];

    /// <summary>The problem itself; for a periodic cell, a unit gradient along an axis.</summary>
    public Bounded Case(int axis) => IsPeriodic ? parts[axis] : whole.Value;

    /// <summary>The cases whose widths add up to that of one of the <see cref="Energies"/>.</summary>
    public Bounded[] PartsOf(int energy) => IsPeriodic ? [parts[energy]] : parts;

    /// <summary>Whether one of the <see cref="Energies"/> is zero, as where nothing connects two walls.</summary>
    public bool IsNothing(int energy)
    {
        double drop = parts[energy].Trial.Data.Offsets.Select(Math.Abs).DefaultIfEmpty().Max();
        return Energies[energy].Upper <= Nothing * Problem.Betas.Least * drop * drop;
    }

    public (SymmetricTensor Lower, SymmetricTensor Upper) Tensor()
    {
        (Interval xx, Interval xy, Interval yy) = (Effective(0, 0), Effective(0, 1), Effective(1, 1));
        return (new(xx.Lower, xy.Lower, yy.Lower), new(xx.Upper, xy.Upper, yy.Upper));
    }

    /// <summary>What leaves through a boundary or a hole that the problem is known to have.</summary>
    public Interval Flux(int axis, string name)
    {
        if (IsPeriodic)
        {
            bool isSide = CellSides.Of(Mesh.Background.Bounds).TryGetValue(name, out (int Axis, double Factor) side);
            return isSide ? Effective(axis, side.Axis) * Interval.Of(side.Factor) : default;
        }

        HashSet<Site> sites = [.. Enumerable.Range(0, Formulas.MaterialCount)
            .Where(material => Formulas.IsHole(material) && Formulas[material].Name == name).Select(Site.Hole)];
        return Flux((sites.Count > 0 ? sites : [.. Mesh.Background.BoundaryNames[name].Select(Site.Wall)]).Contains);
    }

    /// <summary>∫β∇u·∇u: the whole energy, less that of the Robin walls and contact resistances.</summary>
    public Interval VolumeEnergy(int axis)
    {
        // With m the mean of the trials' stretches and s the true one, s² = 2ms − m² + (s − m)². The work of m, as an
        // offset, gives the first term.
        Bounded own = Case(axis);
        double squares = 0;
        LoadCase probe = LoadCase.OfOffsets(Mesh, (index, q) =>
        {
            Face face = Mesh.Faces[index];
            if (face.Kind != FaceKind.Spring)
            {
                return 0;
            }

            double mean = (own.Trial.Stretch(index, q) + own.Trial.FluxAcross(index) / face.Conductances[q]) / 2;
            squares += FaceRule.Weights[q] * face.Conductances[q] * mean * mean;
            return mean;
        });
        if (probe.IsEmpty)
        {
            return Energies[axis];
        }

        Interval work = own.With(Solve(probe));
        Interval onFaces = new(-2 * work.Upper - squares, -2 * work.Lower - squares + own.Radius * own.Radius);
        return NotNegative(Energies[axis] - NotNegative(onFaces));
    }

    /// <exception cref="DiFemException">The mesh misses too much of some datum for a range to be trusted.</exception>
    public void RequireResolvedData()
    {
        foreach (DataFinding found in RoughData.Where(found => found.IsSerious))
        {
            throw Uncovered.Because(
                Formulas,
                $"'{found.Role.Member}' steps or varies within a cell near {new Point(found.Place.X, found.Place.Y)}.",
                $"Give that place a material of its own, use more cells, or set Accuracy.");
        }
    }

    private void RequireQuietContacts(Bounded part)
    {
        int energy = IsPeriodic ? Array.IndexOf(parts, part) : 0;
        if (part.AtContacts > QuietContacts * part.Norm * part.Norm && !IsNothing(energy))
        {
            throw Uncovered.Because(
                Formulas,
                $"Curves touch near {Mesh.Background.Shape(Mesh.Touching.Min()).Centroid},",
                $"and at this contrast the result hangs on how. Part them or overlap them a little.");
        }
    }

    private Interval Effective(int row, int column)
    {
        Box box = Mesh.Background.Bounds;
        Interval total = row == column ? Energies[row] : parts[row].With(parts[column]);
        return new(total.Lower / box.Width / box.Height, total.Upper / box.Width / box.Height);
    }

    /// <summary>What leaves at some sites: the given part, and the work of raising u there by one.</summary>
    private Interval Flux(Func<Site, bool> includes)
    {
        Bounded own = Case(0);
        bool[] isOn = Array.ConvertAll(Mesh.Faces, face => face.Site is { } site && includes(site));
        double given = 0;
        double doubt = 0;
        foreach (int index in Enumerable.Range(0, isOn.Length).Where(index => isOn[index]))
        {
            // The parabola's length is good to the fourth power of the angle that it turns through.
            ReadOnlySpan<double> loads = own.Trial.Data.LoadsOn(index);
            Arc arc = Mesh.Faces[index].Arc;
            double bulge = Mesh.Faces[index].Kind == FaceKind.Free ? arc.Offset / arc.Along.Length : 0;
            given -= FaceRule.Mean(loads);
            double share = Math.Min(1, bulge * bulge) + dataError + Bounded.Rounding;
            doubt += FaceRule.Doubt(loads) + share * Math.Abs(FaceRule.Mean(loads));
        }

        LoadCase raised = LoadCase.OfOffsets(Mesh, (index, _) => isOn[index] && Mesh.Faces[index].IsHeld ? -1 : 0);
        Interval work = raised.IsEmpty ? default : own.With(Solve(raised));
        return new(given - doubt - work.Upper, given + doubt - work.Lower);
    }

    private static Interval NotNegative(Interval range) => new(Math.Max(range.Lower, 0), Math.Max(range.Upper, 0));

    private Bounded Solve(LoadCase data)
    {
        (double[] values, double first) = conforming.Solve(data);
        (double[] traces, double second) = balanced.Solve(data);
        return new(new(Problem, data, values, traces, Math.Sqrt(first) + Math.Sqrt(second)), dataError, context);
    }
}
