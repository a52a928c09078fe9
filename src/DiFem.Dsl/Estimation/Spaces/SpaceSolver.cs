using System.Runtime.CompilerServices;
using DiFem.Discretization;
using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Cholesky;

namespace DiFem.Estimation.Spaces;

/// <summary>Solves the load cases of a space, and measures what is left of the algebraic error.</summary>
internal sealed class SpaceSolver
{
    // Up to here Cholesky is faster than algebraic multigrid.
    private const int MostForCholesky = 800_000;

    // The corrections stop when the error's energy is this share of the solution's, or no longer falls by this much.
    private const double Settled = 1e-13, Falling = 0.01;

    private const double FirstTolerance = 1e-9, LaterTolerance = 1e-4;
    private const int MaxCorrections = 8, Patience = 100;

    // A multigrid cycle may find only part of the error.
    private const double Margin = 10;

    private const int Chunk = 8192;

    private readonly Space space;
    private readonly FittedProblem problem;
    private readonly SolveContext context;
    private readonly Ties ties;
    private readonly Spring[] springs;
    private readonly SparseMatrix matrix;
    private IPreconditioner preconditioner;
    private ConjugateGradients iteration;

    public SpaceSolver(Space space, SolveContext context)
    {
        this.space = space;
        this.context = context;
        problem = space.Problem;
        IEnumerable<Tie> anchors = problem.Anchors.Select(t => new Tie(space.Nodes[3 * t], FittedMesh.Ground, -1, 0));
        ties = new(space.NodeCount, [.. Faces(FaceKind.Tied).SelectMany(space.TiesOf), .. anchors]);
        springs = [.. Faces(FaceKind.Spring).SelectMany(space.SpringsOf)];
        matrix = Assemble();
        (preconditioner, iteration) = Prepare(direct: ties.Count <= MostForCholesky);
    }

    /// <summary>The values that meet the ties, with every unknown zero.</summary>
    public double[] Lift(LoadCase data) => ties.Lift(tie => space.Offset(data, tie.Face, tie.Point));

    /// <summary>The value at each node, and the energy of their error.</summary>
    public (double[] Values, double Error) Solve(LoadCase data)
    {
        double[] values = Lift(data);
        if (data.IsEmpty || ties.Count == 0)
        {
            return (values, 0);
        }

        double[] loads = space.Loads(data);
        double[] residual = new double[ties.Count];
        double[] correction = new double[ties.Count];
        double before = double.PositiveInfinity;
        for (int pass = 0; ; pass++)
        {
            double energy = Residual(data, loads, values, residual);
            if (pass > 0)
            {
                preconditioner.Apply(residual, correction);
                double error = Math.Abs(Dense.Dot(residual, correction));
                if (error <= Settled * energy || !(error < Falling * before) || pass == MaxCorrections)
                {
                    return (values, Margin * error);
                }

                before = error;
            }

            Goal goal = new(pass == 0 ? FirstTolerance : LaterTolerance);
            if (!iteration.Solve(residual, correction, goal).Converged && preconditioner is not SparseCholesky)
            {
                (preconditioner, iteration) = Prepare(direct: true);
                iteration.Solve(residual, correction, goal);
            }

            for (int node = 0; node < values.Length; node++)
            {
                values[node] += ties.Unknowns[node] < 0 ? 0 : correction[ties.Unknowns[node]];
            }
        }
    }

    private IEnumerable<int> Faces(FaceKind kind) =>
        Enumerable.Range(0, space.Mesh.Faces.Length).Where(face => space.Mesh.Faces[face].Kind == kind);

    private (IPreconditioner, ConjugateGradients) Prepare(bool direct)
    {
        var positions = new Position[ties.Count];
        bool[] inBand = new bool[ties.Count];
        for (int side = 0; side < 3 * space.Mesh.Count; side++)
        {
            if (ties.Unknowns[space.Nodes[side]] is >= 0 and int unknown)
            {
                Point place = space.Place(space.Mesh.Shapes[side / 3], side % 3);
                positions[unknown] = new(place.X, place.Y);
                inBand[unknown] |= space.Mesh.IsPart(side / 3) || problem.InCone[side / 3];
            }
        }

        IPreconditioner prepared = direct
            ? SparseCholesky.Factor(matrix, positions, context)
            : AuxiliarySpace.OnAllUnknowns(matrix, inBand, positions, context);
        return (prepared, new(new SparseOperator(matrix, context), prepared, null, Patience, context));
    }

    private SparseMatrix Assemble()
    {
        var lists = new BlockList[(space.Mesh.Count + Chunk - 1) / Chunk + 1];
        context.ForRanges(space.Mesh.Count, Chunk, (start, end) => lists[start / Chunk] = Triangles(start, end));
        BlockList rest = lists[^1] = new(context, keepPlaces: false, springs.Length, 4);
        foreach (Spring spring in springs)
        {
            double t = FaceRule.Points[spring.Point];
            (int a, int b, int c, int d) = spring.Nodes;
            ReadOnlySpan<double> shares = [t - 1, -t, 1 - t, t];
            Block block = rest.Add([ties.Unknowns[a], ties.Unknowns[b], ties.Unknowns[c], ties.Unknowns[d]], []);
            for (int i = 1; i < shares.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    block[i, j] = spring.Conductance * shares[i] * shares[j];
                }
            }
        }

        foreach (Cone cone in problem.Cones)
        {
            Block block = rest.Add(Array.ConvertAll(cone.Rim, side => ties.Unknowns[space.Nodes[side.Side]]), []);
            for (int i = 1; i < block.Size; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    block[i, j] = -space.Within(cone)[i, j];
                }
            }
        }

        SparseMatrix assembled = SparseAssembly.Matrix(lists, ties.Count, context);
        Array.ForEach(lists, list => list.Release());
        return assembled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BlockList Triangles(int start, int end)
    {
        BlockList blocks = new(context, keepPlaces: false, end - start, 3);
        for (int triangle = start; triangle < end; triangle++)
        {
            if (!problem.InCone[triangle])
            {
                ReadOnlySpan<int> nodes = space.Nodes.AsSpan(3 * triangle, 3);
                int[] unknowns = ties.Unknowns;
                Block block = blocks.Add([unknowns[nodes[0]], unknowns[nodes[1]], unknowns[nodes[2]]], []);
                Links links = space.LinksOf(triangle);
                block[1, 2] = -links.First;
                block[0, 2] = -links.Second;
                block[0, 1] = -links.Third;
            }
        }

        return blocks;
    }

    /// <summary>Works from differences alone, so it keeps its digits at any contrast. Gives the energy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Residual(LoadCase data, double[] loads, double[] values, double[] residual)
    {
        int[] unknowns = ties.Unknowns;
        double energy = 0;
        Array.Clear(residual);
        for (int node = 0; node < loads.Length; node++)
        {
            Add(node, loads[node]);
        }

        for (int triangle = 0; triangle < space.Mesh.Count; triangle++)
        {
            if (!problem.InCone[triangle])
            {
                ReadOnlySpan<int> nodes = space.Nodes.AsSpan(3 * triangle, 3);
                Links links = space.LinksOf(triangle);
                Conduct(nodes[1], nodes[2], links.First, values[nodes[2]] - values[nodes[1]]);
                Conduct(nodes[0], nodes[2], links.Second, values[nodes[2]] - values[nodes[0]]);
                Conduct(nodes[0], nodes[1], links.Third, values[nodes[1]] - values[nodes[0]]);
            }
        }

        foreach ((int face, FaceNodes ends, int point, double conductance) in springs)
        {
            double t = FaceRule.Points[point];
            double stretch = ends.Rise(values, t) - space.Offset(data, face, point);
            Conduct(ends.InnerStart, ends.OuterStart, (1 - t) * conductance, stretch);
            Conduct(ends.InnerEnd, ends.OuterEnd, t * conductance, stretch);
        }

        foreach (Cone cone in problem.Cones)
        {
            double[] rim = space.OnRim(cone, values, data.Gradient);
            Conductances within = space.Within(cone);
            for (int i = 1; i < rim.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    int from = space.Nodes[cone.Rim[i].Side];
                    Conduct(from, space.Nodes[cone.Rim[j].Side], within[i, j], rim[j] - rim[i]);
                }
            }
        }

        return Math.Abs(energy);

        void Add(int node, double inflow)
        {
            if (unknowns[node] >= 0)
            {
                residual[unknowns[node]] += inflow;
            }
        }

        void Conduct(int from, int to, double conductance, double rise)
        {
            energy += conductance * rise * rise;
            if (unknowns[from] != unknowns[to])
            {
                Add(from, conductance * rise);
                Add(to, -conductance * rise);
            }
        }
    }
}
