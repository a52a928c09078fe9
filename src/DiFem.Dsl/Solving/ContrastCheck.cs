using DiFem.Execution;

namespace DiFem.Solving;

/// <summary>Refuses, or warns of, what even a refined solution cannot vouch for.</summary>
internal static class ContrastCheck
{
    // Two doubles hold 32 digits. This leaves a flow the six that are promised, and two for the size of the mesh.
    private const double Limit = 1e24;

    // A contrast that was written as the limit may have been rounded past it.
    private const double Slack = 1.001;

    // A sum this far below its terms has under six digits.
    private const double Cancelled = 1e-9;

    /// <exception cref="InvalidProblemException">The result depends on a contrast past the limit.</exception>
    public static void Run(IDiscreteProblem problem, CaseSolution solved, Partition partition, List<string> warnings)
    {
        if (problem.Conductances.Contrast > Slack * Limit)
        {
            string excess = InvariantText.Of(
                $"The conductivities of {problem.Name} differ by a factor of {problem.Conductances.Contrast:G3},",
                $"and the limit is {Limit:0e0}.");
            const string Remedy = "Bring them within it, " +
                "or declare a perfect insulator as a [Hole] and a perfect conductor as [Floating].";
            if (!solved.Result.Converged || !BestConductorsCarryAll(problem, solved, partition))
            {
                throw new InvalidProblemException($"{excess} Past that, fluxes are lost in rounding. {Remedy}");
            }

            warnings.Add(
                $"{excess} The fluxes hold, as the better conductors carry them, but u may be wrong in any part of " +
                $"those that the poorer ones cut off. {Remedy}");
        }

        if (solved.Result.Converged && problem.Conductances.IsExtreme)
        {
            warnings.AddRange(solved.Flows.Where(flow => HidesTrickle(flow, solved.Flows)).Select(Cancellation));
        }
    }

    /// <summary>
    /// Whether every flow is within the limit of what the best conductor would carry, as round a void.
    /// </summary>
    private static bool BestConductorsCarryAll(IDiscreteProblem problem, CaseSolution solved, Partition partition)
    {
        double largestValue = partition.Gather(solved.Values.High.Max(Math.Abs)).Max();
        double least = problem.Conductances.Strongest * largestValue / Limit;
        return solved.Flows.Length > 0 && Array.TrueForAll(solved.Flows, flow => flow.Gross >= least);
    }

    /// <summary>
    /// Whether a wall's flows in and out cancel to their rounding, in which another wall's would be lost.
    /// </summary>
    private static bool HidesTrickle(Flow flow, Flow[] all)
    {
        double lost = Cancelled * flow.Gross;
        return Math.Abs(flow.Net) < lost && Array.Exists(all, other => other.Gross < lost);
    }

    private static string Cancellation(Flow flow) => InvariantText.Of(
        $"Flows of {flow.Gross:G3} in all enter and leave through {flow.Name}, so its net flux of {flow.Net:G3} may be",
        $"little but their rounding. Read a flux that small off a wall where u is constant.");
}
