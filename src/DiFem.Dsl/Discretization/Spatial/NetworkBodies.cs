using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra.Lattices;

namespace DiFem.Discretization.Spatial;

/// <summary>The connected parts of a network: which are loose, and which run on through a periodic cell.</summary>
internal sealed class NetworkBodies
{
    // Past this share, data that do not balance are a mistake on any grid.
    private const double MostImbalance = 0.25;

    private readonly Network network;
    private readonly Lattice lattice;

    // The body of each node, or −1 for no unknown. Empty if there is one body.
    private readonly int[] bodies = [];

    /// <param name="network">The network.</param>
    /// <param name="diagonals">The sum of the conductances at each node, which is positive for an unknown.</param>
    public NetworkBodies(Network network, double[] diagonals)
    {
        this.network = network;
        lattice = network.Lattice;
        if (network.HasHoles)
        {
            DisjointSets sets = new(network.Size);
            Spans = JoinAcrossSeams(sets, JoinWithinCell(sets));
            bodies = new int[network.Size];
            Count = 0;
            for (int node = 0; node < bodies.Length; node++)
            {
                int root = sets.Root(node);
                bodies[node] = diagonals[node] <= 0 ? -1 : root == node || bodies[root] < 0 ? Count++ : bodies[root];
                bodies[root] = Math.Max(bodies[root], bodies[node]);
            }
        }

        IsLoose = new bool[Count];
        Array.Fill(IsLoose, true);
        foreach (GivenTie tie in network.Parts.SelectMany(part => part.Ties).Where(tie => tie.Conductance > 0))
        {
            IsLoose[Math.Max(Of(tie.Node), 0)] &= Of(tie.Node) < 0;
        }
    }

    public int Count { get; } = 1;

    /// <summary>For each body, whether nothing ties it to a given value.</summary>
    public bool[] IsLoose { get; }

    /// <summary>For each axis of a periodic cell, whether any body runs on for ever along it.</summary>
    public bool[] Spans { get; } = [true, true, true];

    /// <summary>The body of a node, or −1 if it is known to be no unknown.</summary>
    public int Of(int node) => bodies.Length == 0 ? 0 : bodies[node];

    /// <summary>
    /// A tie for each loose body, at its stiffest node on the lattice. It carries nothing once data balance.
    /// </summary>
    public IEnumerable<Leak> Pins(double[] diagonals)
    {
        var pins = new Leak[Count];
        for (int node = 0; node < lattice.Size; node++)
        {
            // A sliver's penalty is no sign of a good conductor, and the stencil has none.
            double weight = diagonals[node] <= 0 ? 0 : double.Epsilon + StencilWeight(node);
            if (Of(node) >= 0 && weight > pins[Of(node)].Conductance)
            {
                pins[Of(node)] = new(node, weight);
            }
        }

        for (int node = lattice.Size; node < network.Size; node++)
        {
            if (Of(node) >= 0 && diagonals[node] > 0 && pins[Of(node)].Conductance == 0)
            {
                pins[Of(node)] = new(node, 1);
            }
        }

        return pins.Where((pin, body) => IsLoose[body] && pin.Conductance > 0)
            .Select(pin => pin with { Conductance = diagonals[pin.Node] });
    }

    /// <summary>Takes what each loose body's loads leave over out of its best conductors, if that is little.</summary>
    /// <exception cref="InvalidProblemException">It is not.</exception>
    public void Balance(string problem, double[] diagonals, List<string> warnings)
    {
        double[] loads = network.Loads;
        var sums = new (double Net, double Gross, double Capacity, int Node)[Count];
        for (int node = 0; node < loads.Length; node++)
        {
            if (Of(node) >= 0 && IsLoose[Of(node)] && diagonals[node] > 0)
            {
                ref var sum = ref sums[Of(node)];
                int place = sum.Node == 0 && node < lattice.Size ? node : sum.Node;
                sum = (sum.Net + loads[node], sum.Gross + Math.Abs(loads[node]), sum.Capacity + Capacity(node), place);
            }
        }

        foreach ((double net, double gross, _, int node) in sums.Where(sum => Math.Abs(sum.Net) > 1e-9 * sum.Gross))
        {
            string part = Count > 1 && node > 0 ? $"The part of {problem} at {network.PlaceOf(node)}" : problem;
            string fault = InvariantText.Of(
                $"{part} has no Dirichlet or Robin condition, so its sources and fluxes must balance, but they leave",
                $"{net:G3} over, of {gross:G3} in all.");
            if (Math.Abs(net) > Math.Min(MostImbalance, Math.Sqrt(network.Imbalance)) * gross)
            {
                throw ProblemErrors.Problem($"{fault}");
            }

            if (Math.Abs(net) > network.Imbalance * gross)
            {
                warnings.Add($"{fault} That much was taken out. Check the data, or use more cells.");
            }
        }

        for (int node = 0; node < loads.Length; node++)
        {
            if (Of(node) >= 0 && diagonals[node] > 0 && sums[Of(node)] is { Capacity: > 0 } sum)
            {
                loads[node] -= sum.Net * (Capacity(node) / sum.Capacity);
            }
        }

        double Capacity(int node) => node < lattice.Size ? StencilWeight(node) : 0;
    }

    private double StencilWeight(int node) => network.Edges[0][node] + network.Edges[1][node] + network.Edges[2][node];

    /// <summary>Makes every join that crosses no seam, and lists the others with the periods that they cross.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<(int From, int To, Point3 Periods)> JoinWithinCell(DisjointSets sets)
    {
        List<(int, int, Point3)> seams = [];
        for (int k = 0; k < lattice.Nz; k++)
        {
            for (int j = 0; j < lattice.Ny; j++)
            {
                for (int i = 0, node = lattice.Index(0, j, k); i < lattice.Nx; i++, node++)
                {
                    JoinEdge(node, 0, i);
                    JoinEdge(node, 1, j);
                    JoinEdge(node, 2, k);
                }
            }
        }

        BandRows band = network.Band;
        int[] homes = new int[network.Size - lattice.Size];
        foreach ((int node, int home) in band.Nodes.Zip(band.Homes).Where(row => row.First >= lattice.Size))
        {
            homes[node - lattice.Size] = home;
        }

        for (int row = 0; row < band.Count; row++)
        {
            foreach (int other in band.Columns.AsSpan(band.Starts[row]..band.Starts[row + 1]))
            {
                Point3 periods = Periods(band.Homes[row], other < lattice.Size ? other : homes[other - lattice.Size]);
                if (periods == default)
                {
                    sets.Join(band.Nodes[row], other);
                }
                else
                {
                    seams.Add((band.Nodes[row], other, periods));
                }
            }
        }

        return seams;

        void JoinEdge(int node, int axis, int index)
        {
            if (network.Edges[axis][node] == 0)
            {
                return;
            }

            if (index + 1 < lattice.Count(axis))
            {
                sets.Join(node, node + lattice.Stride(axis));
                return;
            }

            seams.Add((node, node - index * lattice.Stride(axis), Point3.Along(axis)));
        }
    }

    /// <summary>The periods between two homes that a cell joins, which are otherwise at most a step apart.</summary>
    private Point3 Periods(int from, int to)
    {
        if (!lattice.IsPeriodic || from < 0 || to < 0)
        {
            return default;
        }

        (int i, int j, int k) = lattice.Place(from);
        (int x, int y, int z) = lattice.Place(to);
        return new(Crossed(i - x), Crossed(j - y), Crossed(k - z));

        static int Crossed(int steps) => Math.Abs(steps) > 1 ? Math.Sign(steps) : 0;
    }

    /// <summary>A body spans the cell if a path in it comes back to where it began, some periods away.</summary>
    private static bool[] JoinAcrossSeams(DisjointSets sets, List<(int From, int To, Point3 Periods)> seams)
    {
        var links = seams.Select(seam => (From: sets.Root(seam.From), To: sets.Root(seam.To), seam.Periods)).Distinct();
        var from = links.Concat(links.Select(link => (From: link.To, To: link.From, Periods: -link.Periods)))
            .ToLookup(link => link.From);
        Dictionary<int, Point3> offsets = [];
        Point3 spanned = default;
        foreach (int start in from.Select(set => set.Key).Where(set => offsets.TryAdd(set, default)))
        {
            for (Queue<int> open = new([start]); open.TryDequeue(out int set);)
            {
                foreach ((_, int next, Point3 periods) in from[set])
                {
                    if (offsets.TryAdd(next, offsets[set] + periods))
                    {
                        open.Enqueue(next);
                    }

                    Point3 loop = offsets[set] + periods - offsets[next];
                    spanned = Point3.Max(spanned, Point3.Max(loop, -loop));
                    sets.Join(set, next);
                }
            }
        }

        return [spanned.X > 0, spanned.Y > 0, spanned.Z > 0];
    }
}
