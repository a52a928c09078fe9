using MathNet.Numerics.LinearAlgebra;
using Vec = (double X, double Y);

namespace DiFem.Tests.Discretization;

/// <summary>The oracle for condensation: the paper's saddle-point system, with none of the product's code.</summary>
public class SaddlePointTests
{
    private const int N = 7;

    [Theory]
    [InlineData(Side.Minus, LinearSolver.Cholesky)]
    [InlineData(Side.Plus, LinearSolver.Cholesky)]
    [InlineData(Side.Minus, LinearSolver.Multigrid)]
    [InlineData(Side.Plus, LinearSolver.Multigrid)]
    public void The_condensed_solution_is_the_papers(Side mixed, LinearSolver solver)
    {
        Solution u = new Oracle().Solve(N, new() { MixedSide = mixed, Solver = solver, Tolerance = 1e-13 });
        var paper = new SaddlePoint(mixed);
        Assert.True(paper.Checks.Count > 4 * N * N);
        Assert.All(paper.Checks, check => Assert.Equal(check.Expected(), check.Actual(u), 1e-10));
    }

    private sealed class SaddlePoint
    {
        private readonly Dictionary<object, int> index = [];
        private readonly Matrix<double> matrix = Matrix<double>.Build.Dense(400, 400);
        private readonly Vector<double> load = Vector<double>.Build.Dense(400), solution;
        private readonly Side mixed;

        public SaddlePoint(Side mixed)
        {
            this.mixed = mixed;
            for (int c = 0; c < N * N; c++)
            {
                Vec At(int i, int j) => ((c % N + i) / (double)N, (c / N + j) / (double)N);
                AddTriangle([At(0, 0), At(1, 0), At(1, 1)]);
                AddTriangle([At(0, 0), At(1, 1), At(0, 1)]);
            }

            foreach ((object key, int row) in index)
            {
                if (key is Vec vertex && (vertex.X is 0 or 1 || vertex.Y is 0 or 1))
                {
                    matrix.ClearRow(row);
                    (matrix[row, row], load[row]) = (1, Oracle.Wall(vertex.X, vertex.Y));
                }
            }

            solution = matrix.SubMatrix(0, index.Count, 0, index.Count).Solve(load.SubVector(0, index.Count));
        }

        public List<(Func<double> Expected, Func<Solution, double> Actual)> Checks { get; } = [];

        private void AddTriangle(Vec[] v)
        {
            double area = Cross(Minus(v[1], v[0]), Minus(v[2], v[0])) / 2;
            double Hat(int k, Vec p) => Cross(Minus(v[(k + 1) % 3], p), Minus(v[(k + 2) % 3], p)) / (2 * area);
            Vec Slope(int k) => (Hat(k, (1, 0)) - Hat(k, (0, 0)), Hat(k, (0, 1)) - Hat(k, (0, 0)));
            Side primal = mixed == Side.Minus ? Side.Plus : Side.Minus;
            List<Vec> plain = Clip(v, primal), piece = Clip(v, mixed);
            for (int i = 0; i < 3 && plain.Count > 0; i++)
            {
                load[Index(v[i])] += Integrate(plain, p => Oracle.Heat(p.X, p.Y) * Hat(i, p));
                for (int j = 0; j < 3; j++)
                {
                    matrix[Index(v[i]), Index(v[j])] += Integrate(plain, _ => Beta(primal) * Dot(Slope(i), Slope(j)));
                }
            }

            if (plain.Count > 0)
            {
                Vec at = Centroid(plain);
                double Expected() => Enumerable.Range(0, 3).Sum(k => solution[Index(v[k])] * Hat(k, at));
                Checks.Add((Expected, u => u.Value(at.X, at.Y, primal)));
            }

            if (piece.Count == 0)
            {
                return;
            }

            // One unknown on each whole edge, with unit flux out of the triangle that sees the edge's ends in order.
            double Sign(int k) => v[(k + 1) % 3].CompareTo(v[(k + 2) % 3]) < 0 ? 1 : -1;
            (Vec, Vec) Edge(int k) => Sign(k) > 0 ? (v[(k + 1) % 3], v[(k + 2) % 3]) : (v[(k + 2) % 3], v[(k + 1) % 3]);
            int[] edges = [.. Enumerable.Range(0, 3).Select(k => Index(Edge(k)))];
            Vec Flux(int k, Vec p) => (Sign(k) * (p.X - v[k].X) / (2 * area), Sign(k) * (p.Y - v[k].Y) / (2 * area));
            int cell = Index(v);
            load[cell] = -Integrate(piece, p => Oracle.Heat(p.X, p.Y));
            for (int i = 0; i < 3; i++)
            {
                matrix[edges[i], cell] = matrix[cell, edges[i]] = Integrate(piece, _ => Sign(i) / area);
                for (int j = 0; j < 3; j++)
                {
                    matrix[edges[i], edges[j]] += Integrate(piece, p => Dot(Flux(i, p), Flux(j, p)) / Beta(mixed));
                }

                for (int f = 0; f < piece.Count; f++)
                {
                    (Vec a, Vec b) = (piece[f], piece[(f + 1) % piece.Count]);
                    Vec middle = ((a.X + b.X) / 2, (a.Y + b.Y) / 2);
                    double outflow = Cross(Flux(i, middle), Minus(b, a));
                    bool onWall = middle.X is 0 or 1 || middle.Y is 0 or 1;
                    load[edges[i]] += onWall ? outflow * Oracle.Wall(middle.X, middle.Y) : 0;
                    for (int j = 0; j < 3 && !v.Contains(a) && !v.Contains(b); j++)
                    {
                        matrix[edges[i], Index(v[j])] -= outflow * Hat(j, middle);
                        matrix[Index(v[j]), edges[i]] += outflow * Hat(j, middle);
                    }
                }
            }

            Vec centre = Centroid(piece);
            double Along(Vec axis) => -Enumerable.Range(0, 3).Sum(k => solution[edges[k]] * Dot(Flux(k, centre), axis));
            Checks.Add((() => Along((1, 0)), u => u.Flux(centre.X, centre.Y, mixed).X));
            Checks.Add((() => Along((0, 1)), u => u.Flux(centre.X, centre.Y, mixed).Y));
            Checks.Add((() => solution[cell], u => RawValue(u, centre)));
        }

        private static double RawValue(Solution u, Vec inside)
        {
            Point point = new(inside.X, inside.Y);
            int triangle = u.Discrete.Mesh.Locate(point);
            var shape = u.Discrete.Mesh.Shape(triangle);
            return u.Discrete.Solution(u.Discrete.Cut.PieceAt(triangle, shape, point - shape.Origin)).Raw.Terms[0];
        }

        private int Index(object key) => index.TryGetValue(key, out int found) ? found : index[key] = index.Count;

        private static double Beta(Side side) => side == Side.Minus ? Oracle.Inner : Oracle.Outer;

        private static List<Vec> Clip(Vec[] v, Side side)
        {
            static bool Inside(Vec p) => Oracle.Phi(p.X, p.Y) < 0;
            List<Vec> corners = [];
            for (int k = 0; k < 3; k++)
            {
                (Vec a, Vec b) = (v[k], v[(k + 1) % 3]);
                if (Inside(a) == (side == Side.Minus))
                {
                    corners.Add(a);
                }

                for (int step = 0; step < 60 && Inside(a) != Inside(b); step++)
                {
                    Vec middle = ((a.X + b.X) / 2, (a.Y + b.Y) / 2);
                    (a, b) = Inside(middle) == Inside(a) ? (middle, b) : (a, middle);
                }

                if (Inside(a) != Inside(b))
                {
                    corners.Add(a);
                }
            }

            return corners;
        }

        /// <summary>The edge-midpoint rule, exact for quadratics.</summary>
        private static double Integrate(List<Vec> polygon, Func<Vec, double> f)
        {
            double sum = 0;
            for (int k = 2; k < polygon.Count; k++)
            {
                (Vec a, Vec b, Vec c) = (polygon[0], polygon[k - 1], polygon[k]);
                double values = f(Centroid([a, b])) + f(Centroid([b, c])) + f(Centroid([c, a]));
                sum += Cross(Minus(b, a), Minus(c, a)) / 6 * values;
            }

            return sum;
        }

        private static Vec Centroid(List<Vec> polygon) => (polygon.Average(p => p.X), polygon.Average(p => p.Y));

        private static Vec Minus(Vec a, Vec b) => (a.X - b.X, a.Y - b.Y);

        private static double Dot(Vec a, Vec b) => a.X * b.X + a.Y * b.Y;

        private static double Cross(Vec a, Vec b) => a.X * b.Y - a.Y * b.X;
    }
}

[InterfaceProblem, Domain(0, 1, 0, 1)]
public partial class Oracle
{
    [Coefficient(Side.Minus)] public const double Inner = 7;
    [Coefficient(Side.Plus)] public const double Outer = 2;

    [LevelSet] public static double Phi(double x, double y) => double.Hypot(x - 0.51, y - 0.48) - 0.29;
    [Source] public static double Heat(double x, double y) => 5 + 3 * x - 8 * y;
    [Dirichlet] public static double Wall(double x, double y) => Math.Sin(3 * x) + y * y;
}
