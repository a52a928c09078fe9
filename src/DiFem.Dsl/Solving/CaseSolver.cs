using DiFem.Execution;
using DiFem.LinearAlgebra;

namespace DiFem.Solving;

/// <summary>
/// Solves the load cases of an assembled problem, so that its flows come out right at any contrast.
/// </summary>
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

    // Above this contrast, a good conductor's gradient has under five digits in one vector, so refinement is certain.
    private const double RefineAbove = 1e10;

    // The share of its size by which a flow may be wrong: a tenth of what the manual promises.
    private const double FlowAccuracy = 1e-7;

    // Half the last bit of a double.
    private const double Rounding = 1.1e-16;

    // What one correction is solved to. Rounding would spoil much more than this at the highest contrasts.
    private const double CorrectionTolerance = 1e-6;

    // Enough to gain the 32 digits of a split vector twice over.
    private const int MaxCorrections = 12;

    // Against the walls' pull, a flow this small is past the last digit of a split vector, and so is zero.
    private const double Vanishing = 1e-35;

    public (SplitVector Solution, Convergence Result) Solve(int loadCase, Goal goal)
    {
        double contrast = problem.Conductances.Contrast;
        bool extreme = contrast > RefineAbove;
        double tightening = problem.IsDriven && !extreme ? Math.Clamp(contrast, TightenFrom, TightenUpTo) : TightenFrom;
        Goal tightened = goal with { Tolerance = goal.Tolerance * (TightenFrom / tightening) };

        SplitVector solution = new(HugePages.Allocate<double>(system.Operator.Size));
        Convergence result = solver.Solve(problem.Load(loadCase), solution.High, tightened);
        if (!result.Converged)
        {
            return (solution, result);
        }

        Flow[] flows = problem.Flows(loadCase, solution);
        double pull = Pull(solution.High);
        bool drowned = Array.Exists(flows, flow => Rounding * pull > FlowAccuracy * flow.Gross);
        return extreme || drowned ? Refine(loadCase, solution, flows, Vanishing * pull, result) : (solution, result);
    }

    /// <summary>The size of the terms that cancel in the walls' flows: each unknown times its tie to the walls.</summary>
    private double Pull(double[] values)
    {
        int offset = system.Operator.Size - system.Matrix.Size;
        double[] leak = system.Matrix.Leak;
        double sum = 0;
        for (int row = system.OwnRows.Start.Value; row < system.OwnRows.End.Value; row++)
        {
            sum += Math.Abs(leak[row] * values[offset + row]);
        }

        return partition.Sum(sum);
    }

    private (SplitVector Solution, Convergence Result) Refine(
        int loadCase, SplitVector solution, Flow[] flows, double negligible, Convergence first)
    {
        double[] residual = context.Rent<double>(system.Operator.Size);
        double[] correction = context.Rent<double>(system.Operator.Size);
        int iterations = first.Iterations;
        for (int pass = 0; pass < MaxCorrections; pass++)
        {
            problem.Residual(loadCase, solution, residual);
            Convergence result = solver.Solve(residual, correction, new(CorrectionTolerance));
            iterations += result.Iterations;
            if (!result.Converged)
            {
                return (solution, result with { Iterations = iterations });
            }

            solution = solution.Plus(correction);
            Flow[] before = flows;
            flows = problem.Flows(loadCase, solution);
            if (before.Zip(flows).All(pair => HasSettled(pair.First, pair.Second, negligible)))
            {
                context.Return(residual);
                context.Return(correction);
                return (solution, first with { Iterations = iterations });
            }
        }

        string failure = $"With {solver.Name}, its fluxes had not settled after {MaxCorrections} corrections.";
        return (solution, new(false, iterations, first.Residual, failure));
    }

    private static bool HasSettled(Flow before, Flow after, double negligible)
    {
        double change = Math.Max(Math.Abs(after.Net - before.Net), Math.Abs(after.Gross - before.Gross));
        return change <= FlowAccuracy * after.Gross + negligible;
    }
}
