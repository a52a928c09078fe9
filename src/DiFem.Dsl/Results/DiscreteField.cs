using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Results;

/// <summary>
/// The discrete solution, piece by piece. Pieces are recovered from the nodal values when asked for, which is safe
/// because translated formulas hold their own copies of the parameters. With opaque formulas they are all recovered at
/// once.
/// </summary>
internal sealed class DiscreteField
{
    private const int Chunk = 2048;

    private readonly IElements elements;
    private readonly SolutionStore? store;
    private readonly Lazy<double[]>? looseMeans;
    private readonly Lazy<Dictionary<int, double>> measures;
    private readonly int threads;
    private readonly LocalSolution[]? replacements;

    public DiscreteField(CutProblem problem, DiscreteSystem system, NodalValues values, SolveContext context)
    {
        Problem = problem;
        Values = values;
        Terms = system.Terms;
        Loose = system.Loose;
        elements = system.Elements;
        threads = context.Threads;
        store = Formulas.IsVolatile ? new(Cut, Formulas, elements, values, context) : null;
        looseMeans = Loose.Any ? new(() => LooseMeans(Fluctuation)) : null;
        measures = new(MeasureMaterials);
    }

    /// <summary>The same pieces with other solutions, given by <see cref="CutMesh.PlaceOf"/>.</summary>
    public DiscreteField(DiscreteField original, LocalSolution[] replacements)
    {
        this.replacements = replacements;
        Problem = original.Problem;
        Values = original.Values;
        Terms = original.Terms;
        Loose = original.Loose;
        elements = original.elements;
        threads = original.threads;
        store = original.store;
        looseMeans = Loose.Any ? new(() => LooseMeans(Fluctuation)) : null;
        measures = original.measures;
    }

    /// <summary>Gives the integral over a piece, by a rule with the weight of any body of revolution.</summary>
    public delegate double Integrand(in Piece piece, in Triangle shape, AreaRule rule);

    public CutProblem Problem { get; }

    public NodalValues Values { get; }

    /// <summary>Whether the pieces' solutions follow from the <see cref="Values"/>.</summary>
    public bool IsNodal => replacements is null;

    public BoundaryTerms Terms { get; }

    public LooseBodies Loose { get; }

    public Formulas Formulas => Problem.Formulas;

    public CutMesh Cut => Problem.Cut;

    public Triangulation Mesh => Cut.Mesh;

    public MaterialCensus Census => Problem.Census;

    public Bodies Bodies => Problem.Bodies;

    /// <summary>Whether there is an exact solution to compare with.</summary>
    public bool HasErrors => Census.HasExact && !Mesh.IsPeriodic;

    /// <summary>The solution on a piece. On a loose body it has mean zero.</summary>
    public LocalSolution Solution(in Piece piece)
    {
        LocalSolution solution = Unlevelled(piece);
        solution.Raise(Shift(piece));
        return solution;
    }

    /// <summary>What is added to the nodal values round a piece to give a loose body mean zero.</summary>
    public double Shift(in Piece piece) => looseMeans is null ? 0 : -looseMeans.Value[Bodies.Of(piece)];

    /// <summary>β at an offset from a triangle's origin.</summary>
    public SymmetricTensor Coefficient(in Piece piece, in Triangle shape, Point offset) =>
        store?.Coefficient(piece, offset)
        ?? Formulas.CoefficientNear(piece.Material, shape.Origin + offset, shape.Centroid);

    /// <summary>The area of a material or a hole; in an axisymmetric problem, its volume.</summary>
    public double Measure(int material) => measures.Value.GetValueOrDefault(material);

    /// <summary>Works out the totals that the processes must find together, so that each may later ask alone.</summary>
    public void EvaluateTotals()
    {
        _ = looseMeans?.Value;
        _ = measures.Value;
    }

    /// <summary>Runs a task on fixed ranges of own triangles, in parallel, and gives the results in order.</summary>
    public T[] ForRanges<T>(Func<int, int, T> task)
    {
        int first = Mesh.Partition.Start;
        int count = Math.Min(Mesh.Partition.End, Mesh.TriangleCount) - first;
        var results = new T[(count + Chunk - 1) / Chunk];
        using var context = new SolveContext(threads);
        context.ForRanges(count, Chunk, (start, end) => results[start / Chunk] = task(first + start, first + end));
        return results;
    }

    /// <summary>The rule on a piece, with the weight of a body of revolution.</summary>
    public AreaRule Rule(scoped in Piece piece, scoped in Triangle shape, Span<Point> points, Span<double> weights) =>
        Revolved(Cut.Rule(piece, shape, points, weights), shape.Origin, weights);

    /// <summary>A rule with the weight of a body of revolution, in the given room if that is enough.</summary>
    public AreaRule Revolved(AreaRule rule, Point origin, Span<double> room)
    {
        if (!Formulas.Problem.IsAxisymmetric)
        {
            return rule;
        }

        Span<double> weights = rule.Count <= room.Length ? room[..rule.Count] : new double[rule.Count];
        for (int q = 0; q < rule.Count; q++)
        {
            weights[q] = rule.Weights[q] * Formulas.Weight(origin + rule.Points[q]);
        }

        return new(rule.Points, weights);
    }

    public double Integrate(Integrand integrand) => Integrate(_ => 0, integrand).GetValueOrDefault(0);

    /// <summary>The integrals over the pieces of each key, over all processes.</summary>
    public Dictionary<int, double> Integrate(Func<Piece, int> keyOf, Integrand integrand)
    {
        return Totals((start, end, sums) =>
        {
            Span<Point> points = stackalloc Point[CutMesh.MaxRulePoints];
            Span<double> weights = stackalloc double[CutMesh.MaxRulePoints];
            for (int triangle = start; triangle < end; triangle++)
            {
                Triangle shape = Mesh.Shape(triangle);
                foreach (Piece piece in Cut.Pieces(triangle))
                {
                    sums.Add(keyOf(piece), integrand(piece, shape, Rule(piece, shape, points, weights)));
                }
            }
        });
    }

    /// <summary>For each body the mean of an integrand if it is loose, and otherwise zero.</summary>
    public double[] LooseMeans(Integrand integrand)
    {
        Dictionary<int, double> sums = Integrate(piece => Bodies.Of(piece), integrand);
        Integrand size = (in _, in _, rule) => rule.Area;
        Dictionary<int, double> sizes = Integrate(piece => Bodies.Of(piece), size);
        return [.. Enumerable.Range(0, Bodies.Count)
            .Select(body => Loose[body] && sizes.GetValueOrDefault(body) > 0 ? sums[body] / sizes[body] : 0)];
    }

    public double InterfaceMeasure()
    {
        double sum = 0;
        foreach (int triangle in Mesh.Partition.Own(Cut.Band))
        {
            Cut.VisitInterfaces(triangle, (_, _, place, normal) => sum += normal.Length * Formulas.Weight(place));
        }

        return Mesh.Partition.Sum(sum);
    }

    public double Energy() => Integrate((in Piece piece, in Triangle shape, AreaRule rule) =>
    {
        LocalSolution solution = Unlevelled(piece);
        SymmetricTensor beta = default;
        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            beta = q > 0 && Formulas.IsUniform(piece.Material) ? beta : Coefficient(piece, shape, rule.Points[q]);
            Point gradient = solution.At(rule.Points[q]).Gradient;
            sum += rule.Weights[q] * beta.Times(gradient).Dot(gradient);
        }

        return sum;
    });

    private LocalSolution Unlevelled(in Piece piece) => replacements?[Cut.PlaceOf(piece.Triangle, piece.Index)]
        ?? store?.Solution(piece)
        ?? elements.Recover(piece, Values);

    /// <summary>u, less the linear function that a periodic cell imposes.</summary>
    private double Fluctuation(in Piece piece, in Triangle shape, AreaRule rule)
    {
        if (!Loose[Bodies.Of(piece)])
        {
            return 0;
        }

        LocalSolution solution = Unlevelled(piece);
        double sum = 0;
        for (int q = 0; q < rule.Count; q++)
        {
            double imposed = Values.MeanGradient.Dot(shape.Origin + rule.Points[q]);
            sum += rule.Weights[q] * (solution.At(rule.Points[q]).Value - imposed);
        }

        return sum;
    }

    private Dictionary<int, double> MeasureMaterials() => Totals((start, end, sums) =>
    {
        for (int triangle = start; triangle < end; triangle++)
        {
            Triangle shape = Mesh.Shape(triangle);
            for (int index = 0; index < Cut.PieceCount(triangle); index++)
            {
                // By Pappus's theorem, a volume of revolution is the area times the path of its centroid.
                Piece piece = Cut.Piece(triangle, index);
                double area = Cut.Area(piece, shape);
                bool revolves = area > 0 && Formulas.Problem.IsAxisymmetric;
                double weight = revolves ? Formulas.Weight(shape.Origin + Cut.Centroid(piece, shape)) : 1;
                sums.Add(piece.Material, area * weight);
            }
        }
    });

    private Dictionary<int, double> Totals(Action<int, int, KeyedSums> task)
    {
        KeyedSums own = KeyedSums.Of(ForRanges((start, end) =>
        {
            KeyedSums sums = new();
            task(start, end, sums);
            return sums.Entries;
        }).SelectMany(entries => entries));
        return KeyedSums.Of(Mesh.Partition.Gather(own.Entries)).Entries.ToDictionary();
    }

    /// <summary>Sums by key, quick while the key stays the same.</summary>
    private sealed class KeyedSums
    {
        private readonly Dictionary<int, double> sums = [];
        private (int Key, double Sum)? open;

        public (int Key, double Sum)[] Entries
        {
            get
            {
                Close();
                return [.. sums.Select(entry => (entry.Key, entry.Value))];
            }
        }

        public static KeyedSums Of(IEnumerable<(int Key, double Sum)> terms)
        {
            KeyedSums all = new();
            foreach ((int key, double sum) in terms)
            {
                all.Add(key, sum);
            }

            return all;
        }

        public void Add(int key, double term)
        {
            if (open?.Key != key)
            {
                Close();
            }

            open = (key, (open?.Sum ?? 0) + term);
        }

        private void Close()
        {
            if (open is var (key, sum))
            {
                sums[key] = sums.GetValueOrDefault(key) + sum;
            }

            open = null;
        }
    }
}
