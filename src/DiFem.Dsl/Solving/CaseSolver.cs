using DiFem.Execution;
using DiFem.LinearAlgebra;

namespace DiFem.Solving;

/// <summary>One load case's values, their flows, and how the iteration ended.</summary>
internal sealed record CaseSolution(SplitVector Values, Flow[] Flows, Convergence Result);

/// <summary>Solves the load cases of an assembled problem, so that its flows are right at high contrasts too.</summary>
/// <remarks>
/// Behind a barrier, a good conductor carries a flow that is smaller than β times u by the contrast. It drowns first in
/// what the iteration leaves, and then in the rounding of u. The first needs a tighter tolerance. The second needs
/// iterative refinement: u is kept as a <see cref="SplitVector"/>, and corrected from its true residual until the flows
/// settle.
/// </remarks>
internal sealed class CaseSolver(
    IDiscreteProblem problem, ILinearSystem system, ISystemSolver solver, Partition partition, SolveContext context)
{
    // The tolerance falls in proportion to the contrast between these two. Below, it has digits to spare.
    private const double TightenFrom = 1e3, TightenUpTo = 1e9;

    // The share of its size by which a flow may be wrong: a tenth of what the manual promises.
    private const double FlowAccuracy = 1e-7;

    // Half the last bit of a double.
    private const double Rounding = 1.1e-16;

    // What one correction is solved to. Rounding would spoil much more than this at the highest contrasts.
    private const double CorrectionTolerance = 1e-6;

    // Enough to gain the 32 digits of a split vector twice over.
    private const int MaxCorrections = 12;

    // The last correction may move the flows inside a conductor by this share of the largest. Its own rounding then
    // leaves their gradients five digits.
    private const double InnerChange = 0.01;

    // Against the walls' pull, a flow this small is past the last digit of a split vector, and so is zero.
    private const double Vanishing = 1e-35;

    // A wall along the flow gets up to this share of the largest flow as rounding noise.
    private const double Noise = 1e-11;

    // A change that is still this share of the one before is such noise, which corrections do not shrink.
    private const double Stagnant = 0.01;

    public CaseSolution Solve(int loadCase, Goal goal)
    {
        double contrast = problem.Conductances.Contrast;
        bool extreme = problem.Conductances.IsExtreme;
        double tightening = problem.IsDriven && !extreme ? Math.Clamp(contrast, TightenFrom, TightenUpTo) : TightenFrom;
        Goal tightened = goal with { Tolerance = goal.Tolerance * (TightenFrom / tightening) };

        SplitVector solution = new(context.Allocate<double>(system.Operator.Size));
        Convergence result = solver.Solve(problem.Load(loadCase), solution.High, tightened);
        if (!result.Converged)
        {
            return new(solution, [], result);
        }

        CaseSolution first = new(solution, problem.Flows(loadCase, solution), result);
        WallTies ties = MeasureTies(solution.High);
        return extreme || AreDrowned(first.Flows, ties) ? Refine(loadCase, first, ties) : first;
    }

    private static double Largest(Flow[] flows) => flows.Select(flow => flow.Gross).DefaultIfEmpty().Max();

    private static double Change(Flow before, Flow after) =>
        Math.Max(Math.Abs(after.Net - before.Net), Math.Abs(after.Gross - before.Gross));

    private WallTies MeasureTies(double[] values)
    {
        (double conductance, double pull) = system.Ties(values);
        return new(partition.Sum(conductance), partition.Sum(pull));
    }

    /// <summary>Whether the rounding of u may show in a flow.</summary>
    private bool AreDrowned(Flow[] flows, WallTies ties)
    {
        // A wall that carries less than the poorest conductor would, while others carry more, lies along the flow.
        double trickle = problem.Conductances.Weakest * ties.Pull / ties.Conductance;
        double least = Math.Min(trickle, Largest(flows));
        return Array.Exists(flows, flow => Rounding * ties.Pull > FlowAccuracy * Math.Max(flow.Gross, least));
    }

    private CaseSolution Refine(int loadCase, CaseSolution start, WallTies ties)
    {
        (SplitVector solution, Flow[] flows, Convergence first) = start;
        double[] residual = context.Rent<double>(system.Operator.Size);
        double[] correction = context.Rent<double>(system.Operator.Size);
        double[] changes = Array.ConvertAll(flows, _ => double.PositiveInfinity);
        double innerBefore = double.PositiveInfinity;
        int iterations = first.Iterations;
        for (int pass = 0; pass < MaxCorrections; pass++)
        {
            problem.Residual(loadCase, solution, residual);
            Convergence result = solver.Solve(residual, correction, new(CorrectionTolerance));
            iterations += result.Iterations;
            if (!result.Converged)
            {
                return new(solution, flows, result with { Iterations = iterations });
            }

            solution = solution.Plus(correction);
            Flow[] before = flows;
            flows = problem.Flows(loadCase, solution);
            double inner = LargestInnerFlow(correction, residual);
            double vanishing = Vanishing * ties.Pull;
            bool settled = inner <= InnerChange * Largest(flows) + vanishing || inner >= Stagnant * innerBefore;
            innerBefore = inner;
            for (int k = 0; k < flows.Length; k++)
            {
                double change = Change(before[k], flows[k]);
                bool isNoise = change <= Noise * Largest(flows) && change >= Stagnant * changes[k];
                settled &= isNoise || change <= FlowAccuracy * flows[k].Gross + vanishing;
                changes[k] = change;
            }

            if (settled)
            {
                context.Return(residual);
                context.Return(correction);
                return new(solution, flows, first with { Iterations = iterations });
            }
        }

        string failure = $"With {solver.Name}, its fluxes had not settled after {MaxCorrections} corrections.";
        return new(solution, flows, new(false, iterations, first.Residual, failure));
    }

    /// <summary>The flow that a correction would make, if all its energy were in the best conductor.</summary>
    private double LargestInnerFlow(double[] correction, double[] residual)
    {
        double energy = partition.Sum(system.Dot(correction, residual));
        return Math.Sqrt(Math.Abs(energy)) * Math.Sqrt(problem.Conductances.Strongest);
    }

    /// <summary>How the unknowns are tied to the given values.</summary>
    /// <param name="Conductance">The sum of the ties.</param>
    /// <param name="Pull">The same, each times its unknown: the terms that cancel in the walls' flows.</param>
    private readonly record struct WallTies(double Conductance, double Pull);
}
