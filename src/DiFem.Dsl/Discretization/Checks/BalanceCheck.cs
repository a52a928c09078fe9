using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Quadrature;
using DiFem.Runtime;

namespace DiFem.Discretization.Checks;

/// <summary>
/// On a body with no Dirichlet or Robin part, ∫f + ∮g − ∫[β ∂u/∂n] must vanish. It is integrated on the true curves by
/// two rules, so that the difference tells quadrature error from a real imbalance.
/// </summary>
/// <param name="fine">The problem on a mesh for order 3.</param>
/// <param name="coarse">The same pieces, for order 2.</param>
/// <param name="context">The solve.</param>
internal sealed class BalanceCheck(CutProblem fine, CutMesh coarse, SolveContext context)
{
    /// <summary>In cells' worth of the data, an imbalance that always passes.</summary>
    public const double Negligible = 0.01;

    // Data that jump inside a cell can fool both rules alike, by up to this many cells' worth.
    private const double Doubtful = 0.25;

    private const int Chunk = 1024, EdgeParts = 16;

    private readonly Formulas formulas = fine.Formulas;
    private readonly Bodies bodies = fine.Bodies;
    private readonly Triangulation mesh = fine.Cut.Mesh;

    /// <summary>A cell's share of the domain's length.</summary>
    public static double CellShare(Formulas formulas, Box bounds) =>
        formulas.Cell / Math.Max(bounds.Width, bounds.Height);

    public void Run(List<string> warnings)
    {
        var chunks = new Dictionary<int, Account>[(mesh.TriangleCount + Chunk - 1) / Chunk];
        context.ForRanges(mesh.TriangleCount, Chunk, (start, end) => chunks[start / Chunk] = OverTriangles(start, end));
        Account[] own = [.. chunks.SelectMany(accounts => accounts.Values), .. OverBoundary()];
        foreach (Account account in Merged(mesh.Partition.Gather(Merged(own))).Where(account => !account.IsHeld))
        {
            Judge(account, warnings);
        }
    }

    private static Account[] Merged(Account[] accounts) =>
        [.. accounts.GroupBy(account => account.Body, (_, parts) => parts.Aggregate((a, b) => a + b))];

    private void Judge(Account account, List<string> warnings)
    {
        Sum all = account.Source + account.Inflow + account.Jump;
        double unexplained = Math.Abs(all.Total) - 2 * all.Error;
        double cellsWorth = CellShare(formulas, mesh.Bounds) * all.Size;
        if (unexplained <= Negligible * cellsWorth)
        {
            return;
        }

        ProblemStatement problem = formulas.Problem;
        IEnumerable<Role?> inflows = problem.Conditions
            .Where(condition => condition.Kind is ConditionKind.Neumann or ConditionKind.Floating)
            .Select(condition => condition.Data);
        IEnumerable<Role?> data = problem.Materials.Select(material => material.Source)
            .Concat(inflows)
            .Append(account.Jump.Size > 0 ? formulas.Between(account.Pair.A, account.Pair.B)?.FluxJump : null);
        Role[] roles = [.. data.OfType<Role>()];
        string members = string.Join("', '", roles.Select(role => role.Member).Distinct());
        string subject = bodies.Count == 1
            ? problem.Name
            : $"The part of {problem.Name} around {account.Place}, which holes cut off,";
        string message = InvariantText.Of(
            $"{subject} has no Dirichlet or Robin condition, so its data ('{members}') must balance, but they sum to",
            $"{all.Total:G6}: the source gives {account.Source.Total:G6}, the boundary {account.Inflow.Total:G6}",
            $"and the flux jump {account.Jump.Total:G6}.");
        if (unexplained > Doubtful * cellsWorth || roles.All(role => role.Is(RoleTraits.Uniform)))
        {
            throw new InvalidProblemException($"{message} Balance them, or hold u somewhere.");
        }

        warnings.Add($"{message} That little may be the error of integrating data that jump; more cells would tell.");
    }

    private Dictionary<int, Account> OverTriangles(int start, int end)
    {
        Dictionary<int, Account> accounts = [];
        int ownEnd = Math.Min(end, mesh.Partition.End);
        for (int triangle = Math.Max(start, mesh.Partition.Start); triangle < ownEnd; triangle++)
        {
            Triangle shape = mesh.Shape(triangle);
            foreach (Piece piece in fine.Cut.Pieces(triangle))
            {
                Sum jump = FluxJump(fine.Cut, piece, shape, out (int, int) pair);
                Account account = new(bodies.Of(piece), shape.Origin + fine.Cut.Centroid(piece, shape))
                {
                    Source = Sum.Compare(Source(fine.Cut, piece, shape), Source(coarse, piece, shape)),
                    Jump = Sum.Compare(jump, FluxJump(coarse, piece, shape, out _)),
                    Pair = pair,
                };
                bool isOpen = accounts.TryGetValue(account.Body, out Account before);
                accounts[account.Body] = isOpen ? before + account : account;
            }
        }

        return accounts;
    }

    private IEnumerable<Account> OverBoundary()
    {
        BoundaryPart[] parts = [.. BoundaryPart.All(fine.Cut).Where(part => mesh.Partition.Owns(part.Piece.Triangle))];
        foreach (BoundaryPart part in parts)
        {
            Triangle shape = mesh.Shape(part.Piece.Triangle);
            ConditionKind kind = fine.Boundary.Kind(part.Site, part.Material);
            Account account = new(bodies.Of(part.Piece), shape.Centroid) { IsHeld = kind == ConditionKind.Dirichlet };
            if (kind is ConditionKind.Neumann or ConditionKind.Robin)
            {
                (Sum close, double stiffness) = Inflow(fine.Cut, part, shape, EdgeParts);
                Sum inflow = kind == ConditionKind.Neumann
                    ? Sum.Compare(close, Inflow(coarse, part, shape, 1).Sum)
                    : default;
                account = account with { Inflow = inflow, IsHeld = stiffness > 0 };
            }

            yield return account;
        }

        // A conductor's flux counts once, on the first process that has any of it.
        var conductors = parts.Where(part => part.Site.IsHole && fine.Boundary.IsConductor(part.Site.Index))
            .DistinctBy(part => part.Site)
            .Select(part => (part.Site, First: mesh.Partition.Global(part.Piece.Triangle), Account: Given(part)));
        foreach (var found in mesh.Partition.Gather(conductors.ToArray()).DistinctBy(found => found.Site))
        {
            if (mesh.Partition.Owns(mesh.Partition.Local(found.First)))
            {
                yield return found.Account;
            }
        }
    }

    private Account Given(BoundaryPart conductor)
    {
        Point place = mesh.Shape(conductor.Piece.Triangle).Centroid;
        double flux = fine.Boundary.At(conductor.Site, conductor.Material, place, new(1, 0)).Data;
        return new(bodies.Of(conductor.Piece), place) { Inflow = Sum.Of(flux) };
    }

    private Sum Source(CutMesh cut, in Piece piece, in Triangle shape)
    {
        if (!formulas.HasSource(piece.Material))
        {
            return default;
        }

        Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
        AreaRule rule = cut.Rule(piece, shape, points, stackalloc double[CutMesh.MaxRulePoints]);
        int count = rule.Count;
        Span<double> values = count <= CutMesh.MaxRulePoints ? stackalloc double[count] : new double[count];
        formulas.WeightedSource(piece.Material, shape.Origin, rule.Points, values);
        Sum sum = default;
        for (int q = 0; q < rule.Count; q++)
        {
            sum += Sum.Of(rule.Weights[q] * values[q]);
        }

        return sum;
    }

    /// <summary>What the flux jumps take from a piece, on the interfaces where it is the Minus side.</summary>
    private Sum FluxJump(CutMesh cut, in Piece piece, in Triangle shape, out (int, int) pair)
    {
        Sum sum = default;
        pair = default;
        ReadOnlySpan<Facet> facets = cut.IsPlain(piece.Triangle) ? [] : cut.Facets(piece, []);
        foreach (Facet facet in facets)
        {
            Contact? found = facet.Kind == FacetKind.Interface ? formulas.Between(piece.Material, facet.Beyond) : null;
            if (found is not { FluxJump: not null } contact || contact.Minus != piece.Material)
            {
                continue;
            }

            pair = (contact.Minus, contact.Plus);
            FacetRule rule = new(cut, piece, shape, facets, facet);
            for (int q = 0; q < rule.Count; q++)
            {
                Point place = shape.Origin + rule[q].Offset;
                double jump = formulas.Interface(contact, piece.Material, place, rule[q].Normal.Unit).Flux;
                sum += Sum.Of(-rule[q].Normal.Length * formulas.Weight(place) * jump);
            }
        }

        return sum;
    }

    /// <summary>∫g and ∫h over a part. A straight one is divided, to follow data that jump.</summary>
    private (Sum Sum, double Stiffness) Inflow(CutMesh cut, BoundaryPart part, in Triangle shape, int divisions)
    {
        Sum sum = default;
        double stiffness = 0;
        Facet whole = part.Facet;
        divisions = whole.Edge == Facet.Curved ? 1 : divisions;
        for (int k = 0; k < divisions; k++)
        {
            Point step = (whole.To - whole.From) / divisions;
            Facet division = whole with { From = whole.From + k * step, To = whole.From + (k + 1) * step };
            FacetRule rule = (part with { Facet = division }).Rule(cut, shape);
            for (int q = 0; q < rule.Count; q++)
            {
                Point place = shape.Origin + rule[q].Offset;
                double weight = rule[q].Normal.Length * formulas.Weight(place);
                (double data, double transfer) = weight > 0
                    ? fine.Boundary.At(part.Site, part.Material, place, rule[q].Normal.Unit)
                    : default;
                sum += Sum.Of(weight * data);
                stiffness += weight * transfer;
            }
        }

        return (sum, stiffness);
    }

    /// <summary>What some of a body takes in, and a point of it.</summary>
    private readonly record struct Account(int Body, Point Place)
    {
        public Sum Source { get; init; }

        public Sum Inflow { get; init; }

        public Sum Jump { get; init; }

        /// <summary>Two materials with a flux jump between them, if there is any.</summary>
        public (int A, int B) Pair { get; init; }

        public bool IsHeld { get; init; }

        public static Account operator +(Account a, Account b) => a with
        {
            Source = a.Source + b.Source,
            Inflow = a.Inflow + b.Inflow,
            Jump = a.Jump + b.Jump,
            Pair = a.Jump.Size > 0 ? a.Pair : b.Pair,
            IsHeld = a.IsHeld || b.IsHeld,
        };
    }

    /// <summary>An integral, that of the magnitude, and an estimate of the error.</summary>
    private readonly record struct Sum(double Total, double Size, double Error)
    {
        public static Sum operator +(Sum a, Sum b) => new(a.Total + b.Total, a.Size + b.Size, a.Error + b.Error);

        public static Sum Of(double term) => new(term, Math.Abs(term), 0);

        public static Sum Compare(Sum fine, Sum coarse) => fine with { Error = Math.Abs(fine.Total - coarse.Total) };
    }
}
