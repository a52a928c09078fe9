using DiFem.Discretization.Spatial;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Lattices;
using DiFem.Results.Spatial;

namespace DiFem.Solving.Spatial;

/// <summary>
/// A network as the <see cref="Pipeline"/> sees it. It is assembled once, whatever solvers are tried.
/// </summary>
internal sealed class NetworkProblem(SpatialFormulas formulas, Func<Network> assemble, Pipeline pipeline)
    : IDiscreteProblem, ILinearSystem
{
    private readonly double[] energies = new double[3];
    private NetworkForms forms = null!;
    private LatticeOperator? matrix;
    private GivenTie[] ties = [];
    private Leak[] pins = [];
    private double[] load = [];

    public string Name => formulas.Problem.Name;

    public int LoadCases => formulas.Unforced ? 3 : 1;

    public ConductanceRange Conductances { get; private set; } = new(1, 1);

    public bool IsDriven => true;

    public Network Network { get; private set; } = null!;

    public NetworkBodies Bodies { get; private set; } = null!;

    /// <summary>The constant that is taken off the given values, so that it costs the unknowns no digits.</summary>
    public double Level { get; private set; }

    /// <summary>What leaves through each surface that anything does.</summary>
    public Dictionary<Surface, double> Fluxes { get; } = [];

    public ILinearOperator Operator => matrix!;

    public int Unknowns { get; private set; }

    private SolveContext Context => pipeline.Context;

    /// <summary>Solves each load case.</summary>
    public NetworkState[] Solve() =>
        [.. pipeline.Solve(this, LatticeSolver.For(this, pipeline.Options, Context)).Select(State)];

    /// <summary>A state that <see cref="Solve"/> gave, with what a field needs to read it.</summary>
    public SolvedNetwork Solved(NetworkState state)
    {
        forms.Prepare(state);
        return new(state, Bodies, Level, Context.Threads);
    }

    /// <summary>The effective coefficient, from the states that <see cref="Solve"/> gave for a periodic cell.</summary>
    public SymmetricTensor3D Tensor(NetworkState[] states)
    {
        SymmetricTensor3D total = new(
            energies[0], Coupling(0, 1), Coupling(0, 2), energies[1], Coupling(1, 2), energies[2]);
        return total.Scaled(1 / formulas.Domain.Volume);

        double Coupling(int a, int b) => Bodies.Spans[a] && Bodies.Spans[b] ? forms.Energy(states[a], states[b]) : 0;
    }

    public ILinearSystem Assemble(bool asStencil)
    {
        Network = assemble();
        Array.ForEach(Network.Edges, Network.Lattice.FillGhosts);
        forms = new(Network, formulas.Domain.Size, Context);
        ties = [.. Network.Parts.SelectMany(part => part.Ties)];
        Level = ties.Length == 0 ? 0 : ties.MaxBy(tie => tie.Conductance).Value;
        double length = Math.Cbrt(formulas.Domain.Volume);
        double least = Network.Parts.Min(part => part.Betas.Least);
        Conductances = new(length * least, length * Network.Parts.Max(part => part.Betas.Most));
        Context.HasExtremeContrast = Conductances.IsExtreme;

        // The diagonals are needed only now, so they borrow the room for the loads.
        load = Context.Rent<double>(Network.Size);
        SumDiagonals(load);
        Unknowns = load.AsSpan(0, Network.Size).Length - load.AsSpan(0, Network.Size).Count(0.0);
        Bodies = new(Network, load);
        Bodies.Balance(Name, load, pipeline.Warnings);
        pins = [.. Bodies.Pins(load)];
        Leak[] leaks = [.. ties.Select(tie => new Leak(tie.Node, tie.Conductance)).Concat(pins)
            .GroupBy(leak => leak.Node, (node, own) => new Leak(node, own.Sum(leak => leak.Conductance)))
            .OrderBy(leak => leak.Node)];
        matrix = new(Network.Lattice, Network.Edges, Network.Band, leaks, Network.Size, Context);
        return this;
    }

    public double[] Load(int loadCase)
    {
        double[] zero = Context.Rent<double>(Network.Size);
        Residual(loadCase, new(zero), load);
        Context.Return(zero);
        return load;
    }

    public void Residual(int loadCase, SplitVector solution, double[] residual)
    {
        NetworkState state = State(solution, loadCase);
        forms.Inflows(state, residual);
        Dense.AddScaled(1, Network.Loads, residual);
        foreach (GivenTie tie in ties)
        {
            residual[tie.Node] -= Outflow(tie, state);
        }

        foreach (Leak pin in pins)
        {
            residual[pin.Node] -= pin.Conductance * state.Above(pin.Node, 0);
        }
    }

    public Flow[] Flows(int loadCase, SplitVector solution)
    {
        NetworkState state = State(solution, loadCase);
        if (formulas.Unforced)
        {
            energies[loadCase] = Bodies.Spans[loadCase] ? forms.Energy(state, state) : 0;
            double across = energies[loadCase] / formulas.Domain.Size[loadCase];
            return Bodies.Spans[loadCase] ? [new(across, Math.Abs(across))] : [];
        }

        Fluxes.Clear();
        foreach ((Surface surface, double given) in Network.Parts.SelectMany(part => part.Outflows))
        {
            Fluxes[surface] = Fluxes.GetValueOrDefault(surface) + given;
        }

        List<Flow> held = [];
        foreach (IGrouping<Surface, GivenTie> own in ties.GroupBy(tie => tie.Surface))
        {
            Fluxes[own.Key] = Fluxes.GetValueOrDefault(own.Key) + own.Sum(tie => Outflow(tie, state));
            held.Add(new(Fluxes[own.Key], own.Sum(tie => Math.Abs(Outflow(tie, state)))));
        }

        return [.. held];
    }

    public (double Conductance, double Pull) Ties(double[] values) => (
        matrix!.Leaks.Sum(leak => Math.Abs(leak.Conductance)),
        matrix.Leaks.Sum(leak => Math.Abs(leak.Conductance * values[leak.Node])));

    public double Dot(double[] first, double[] second) => Dense.Dot(first.AsSpan(0, Network.Size), second);

    private double Outflow(in GivenTie tie, in NetworkState state) =>
        tie.Conductance * state.Above(tie.Node, tie.Value - Level);

    private NetworkState State(SplitVector solution, int loadCase) => new(solution, formulas.Unforced ? loadCase : -1);

    private void SumDiagonals(double[] diagonals)
    {
        Lattice lattice = Network.Lattice;
        BandRows band = Network.Band;
        LatticeOperator bare = new(lattice, Network.Edges, band, [], Network.Size, Context);
        Context.For(lattice.Nz, k =>
        {
            (int start, int end) = lattice.Run(k);
            for (int node = start; node < end; node++)
            {
                diagonals[node] = bare.StencilDiagonal(node);
            }

            lattice.ClearGhosts(diagonals, k);
        });
        for (int row = 0; row < band.Count; row++)
        {
            foreach (double conductance in band.Values.AsSpan(band.Starts[row]..band.Starts[row + 1]))
            {
                diagonals[band.Nodes[row]] += conductance;
            }
        }

        Array.ForEach(ties, tie => diagonals[tie.Node] += tie.Conductance);

        // A lone node with a load must be refused, and so must count as a body.
        for (int node = 0; node < Network.Loads.Length; node++)
        {
            diagonals[node] = diagonals[node] == 0 && Network.Loads[node] != 0 ? 1 : diagonals[node];
        }
    }
}
