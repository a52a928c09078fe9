using System.Runtime.InteropServices;
using DiFem.Discretization.Spatial;
using DiFem.Evaluation;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Results.Spatial;

/// <summary>A solved network, and what turns its values into u.</summary>
/// <param name="State">The values.</param>
/// <param name="Bodies">Its connected parts.</param>
/// <param name="Level">The constant that was taken off the given values.</param>
/// <param name="Threads">The most threads to use.</param>
internal sealed record SolvedNetwork(NetworkState State, NetworkBodies Bodies, double Level, int Threads);

/// <summary>A point of a quadrature rule, with the solution there.</summary>
/// <param name="Place">Where it is.</param>
/// <param name="Weight">The volume that it stands for.</param>
/// <param name="Material">The material there.</param>
/// <param name="Node">Any node of its body.</param>
/// <param name="Value">The network's value there, before it is levelled.</param>
/// <param name="Gradient">∇u.</param>
internal readonly record struct FieldPoint(
    Point3 Place, double Weight, int Material, int Node, double Value, Point3 Gradient);

/// <summary>
/// What fields on voxels and on cut cells have in common: the levels of loose bodies, and the errors.
/// </summary>
internal abstract class NodalField : ISpatialField
{
    private readonly SolvedNetwork solved;
    private readonly Lazy<double[]> levels;

    protected NodalField(SpatialFormulas formulas, BoxGrid grid, SolvedNetwork solved)
    {
        this.solved = solved;
        Formulas = formulas;
        Grid = grid;
        levels = new(() =>
        {
            double[] means = LooseMeans(points => Array.ConvertAll(points, point => point.Value));
            return [.. means.Select((mean, body) => solved.Bodies.IsLoose[body] ? -mean : solved.Level)];
        });
    }

    public BoxGrid Grid { get; }

    protected SpatialFormulas Formulas { get; }

    protected NetworkState State => solved.State;

    /// <summary>The constant that was taken off the given values.</summary>
    protected double Level => solved.Level;

    /// <summary>The mean gradient of a periodic cell, or zero.</summary>
    protected Point3 Imposed => Point3.Along(State.Axis);

    public abstract int MaterialAt(Point3 point);

    public abstract PointSample? Sample(Point3 point, int material);

    public abstract void AddLayer(int layer, LayerMesh mesh);

    public FieldTotals Totals()
    {
        _ = levels.Value;
        LayerTotals[] layers = ForLayers(SumLayer);
        Tally[] materials = [.. Enumerable.Range(0, Formulas.MaterialCount)
            .Select(material => layers.Aggregate(Tally.Empty, (sum, layer) => sum + layer.Materials[material]))];
        Dictionary<string, Tally> boundaries = layers.SelectMany(layer => layer.Surfaces)
            .GroupBy(entry => Formulas.NameOf(entry.Key))
            .ToDictionary(same => same.Key, same => same.Aggregate(Tally.Empty, (sum, entry) => sum + entry.Value));
        return new(layers.Sum(layer => layer.Energy), layers.Sum(layer => layer.InterfaceArea), materials, boundaries);
    }

    public SquaredErrors[] Errors()
    {
        _ = levels.Value;
        double[] exactMeans = LooseMeans(points => Array.ConvertAll(ExactAt(points), exact => exact.Value));
        SquaredErrors[][] layers = ForLayers(layer =>
        {
            var sums = new SquaredErrors[Formulas.MaterialCount];
            foreach (FieldPoint[] points in Rows(layer))
            {
                foreach ((FieldPoint point, (double value, Point3 gradient)) in points.Zip(ExactAt(points)))
                {
                    int body = solved.Bodies.Of(point.Node);
                    double miss = body < 0 ? 0 : point.Value + levels.Value[body] + exactMeans[body] - value;
                    Point3 slope = point.Gradient - gradient;
                    double weight = point.Weight;
                    sums[point.Material] += new SquaredErrors(
                        L2: weight * miss * miss,
                        Gradient: weight * slope.Dot(slope),
                        ExactL2: weight * value * value,
                        ExactGradient: weight * gradient.Dot(gradient));
                }
            }

            return sums;
        });
        return [.. Enumerable.Range(0, Formulas.MaterialCount)
            .Select(material => layers.Aggregate(default(SquaredErrors), (sum, layer) => sum + layer[material]))];
    }

    /// <summary>u, from the network's value at a point of a node's body.</summary>
    protected double ValueOf(double value, int node, Point3 place) =>
        value + (solved.Bodies.Of(node) is >= 0 and int body ? levels.Value[body] : 0) + Imposed.Dot(place);

    protected T[] ForLayers<T>(Func<int, T> task)
    {
        var results = new T[Grid.Nz];
        using SolveContext context = new(solved.Threads);
        context.For(results.Length, layer => results[layer] = task(layer));
        return results;
    }

    /// <summary>The quadrature points of a layer, a row of cells at a time.</summary>
    /// <param name="layer">The layer.</param>
    /// <param name="isCoarse">
    /// Whether only the values' mean is wanted, so that the rule need be only of degree 1.
    /// </param>
    protected abstract IEnumerable<FieldPoint[]> Rows(int layer, bool isCoarse = false);

    protected abstract LayerTotals SumLayer(int layer);

    /// <summary>For each loose body, the mean of a function of the points; zero for the others.</summary>
    private double[] LooseMeans(Func<FieldPoint[], double[]> function)
    {
        NetworkBodies bodies = solved.Bodies;
        var totals = new (double Integral, double Volume)[bodies.Count];
        Dictionary<int, (double, double)>[] layers = !bodies.IsLoose.Contains(true) ? [] : ForLayers(layer =>
        {
            Dictionary<int, (double Integral, double Volume)> sums = [];
            foreach (FieldPoint[] points in Rows(layer, isCoarse: Formulas.Unforced))
            {
                foreach ((FieldPoint point, double value) in points.Zip(function(points)))
                {
                    ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, bodies.Of(point.Node), out _);
                    sum = (sum.Integral + point.Weight * value, sum.Volume + point.Weight);
                }
            }

            return sums;
        });
        var parts = layers.SelectMany(sums => sums).Where(sum => sum.Key >= 0);
        foreach ((int body, (double integral, double volume)) in parts)
        {
            totals[body] = (totals[body].Integral + integral, totals[body].Volume + volume);
        }

        IEnumerable<double> means = totals.Select(total => total.Volume > 0 ? total.Integral / total.Volume : 0);
        return [.. means.Select((mean, body) => bodies.IsLoose[body] ? mean : 0)];
    }

    private (double Value, Point3 Gradient)[] ExactAt(FieldPoint[] points)
    {
        var exact = new (double, Point3)[points.Length];
        Point3[] places = Array.ConvertAll(points, point => point.Place);
        for (int start = 0, end = 0; start < points.Length; start = end)
        {
            while (end < points.Length && points[end].Material == points[start].Material)
            {
                end++;
            }

            if (Formulas[points[start].Material].Exact is null)
            {
                throw ProblemErrors.NoExact($"\"{Formulas[points[start].Material].Name}\" of {Formulas.Problem.Name}");
            }

            Formulas.Exact(points[start].Material, places.AsSpan(start..end), exact.AsSpan(start));
        }

        return exact;
    }

    /// <summary>The sums over one layer of cells.</summary>
    protected sealed class LayerTotals(int materials)
    {
        public double Energy { get; set; }

        public double InterfaceArea { get; set; }

        public Tally[] Materials { get; } = [.. Enumerable.Repeat(Tally.Empty, materials)];

        public Dictionary<Surface, Tally> Surfaces { get; } = [];

        public void Add(Surface surface, Tally tally) =>
            Surfaces[surface] = Surfaces.GetValueOrDefault(surface, Tally.Empty) + tally;
    }
}
