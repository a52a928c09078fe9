using DiFem.Cutting;
using DiFem.Discretization.Checks;
using DiFem.Estimation.Fitted;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Estimation.Cones;

/// <summary>Gives each point contact a cone, refining round it until there is room for one.</summary>
internal static class ConePlan
{
    // Each round halves the size. A contact that is still unfit has curved sides, and is left to bisection.
    private const int MaxRounds = 8;

    /// <param name="mesh">The mesh to start from.</param>
    /// <param name="formulas">The problem.</param>
    /// <param name="kept">The cones that there are already.</param>
    /// <param name="seeksMore">Whether any contact may be without one.</param>
    /// <param name="context">The solve.</param>
    public static FittedProblem Fit(
        Triangulation mesh, Formulas formulas, ConeSite[] kept, bool seeksMore, SolveContext context)
    {
        for (int round = 0; ; round++)
        {
            var resolved = ResolvedMesh.Cut(mesh, formulas, context);
            Cutter cutter = resolved.Cutter;
            mesh = cutter.Chords.Mesh;
            Point[] contacts = seeksMore ? [.. new PointContacts(cutter, formulas, context).Junctions()] : [];
            HashSet<int> taken = [.. kept.Select(site => mesh.Locate(site.Apex))];
            var offers = contacts
                .Select(contact => ConeFinder.Propose(mesh, contact))
                .Where(offer => !offer.Star.Exists(taken.Contains))
                .ToList();
            IEnumerable<ConeSite> sites = kept.Concat(offers.Select(offer => offer.Site).OfType<ConeSite>());
            FittedProblem problem = new(new(resolved, formulas, context), sites, context);
            kept = Array.ConvertAll(problem.Cones, cone => cone.Site);

            int[] halvings = new int[mesh.TriangleCount];
            HashSet<ConeSite?> accepted = new(kept, ReferenceEqualityComparer.Instance);
            var refused = offers.Where(offer => !accepted.Contains(offer.Site));
            foreach (int triangle in refused.SelectMany(offer => offer.Star))
            {
                halvings[triangle] = 2;
            }

            bool mayGoOn = round < MaxRounds && halvings.Contains(2);
            if ((mayGoOn ? Bisection.Refine(mesh, halvings, context.Cancellation) : null) is not { } finer)
            {
                return problem;
            }

            mesh = finer;
        }
    }
}
