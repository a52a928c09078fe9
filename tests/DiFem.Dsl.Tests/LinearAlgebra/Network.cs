using DiFem.LinearAlgebra;

namespace DiFem.Tests.LinearAlgebra;

/// <summary>A network of conductances, from which the solvers' test matrices are built.</summary>
internal sealed class Network(Point[] nodes)
{
    private readonly List<(int Column, double Value)>[] rows = [.. nodes.Select(_ => new List<(int, double)>())];
    private readonly double[] leak = new double[nodes.Length];

    public Point[] Nodes => nodes;

    public Position[] Positions => Array.ConvertAll(nodes, node => new Position(node.X, node.Y));

    /// <summary>The five-point network of a grid operator.</summary>
    public static Network Of(GridOperator grid)
    {
        Point Node(int k) => new(k % grid.Columns, k / grid.Columns);
        var network = new Network([.. Enumerable.Range(0, grid.Size).Select(Node)]);
        for (int k = 0; k < grid.Size; k++)
        {
            network.Join(k, k - k % grid.Columns + (k + 1) % grid.Columns, grid.East[k]);
            network.Join(k, (k + grid.Columns) % grid.Size, grid.North[k]);
        }

        foreach ((int node, double conductance) in grid.Leaks)
        {
            network.Ground(node, conductance);
        }

        return network;
    }

    /// <summary>Closed triangulated strips, each grounded along one rim.</summary>
    public static Network Rings(int count, int length, int width)
    {
        var random = new Random(1);
        int perRow = (int)Math.Ceiling(Math.Sqrt(count));
        var network = new Network([.. Enumerable.Range(0, count * length * width).Select(Node)]);
        for (int k = 0; k < count * length * width; k++)
        {
            int next = k - k % (length * width) + (k + width) % (length * width);
            network.Join(k, next, 0.5 + random.NextDouble());
            if (k % width == width - 1)
            {
                network.Ground(k, 1);
                continue;
            }

            network.Join(k, k + 1, 0.5 + random.NextDouble());
            if (random.Next(2) == 0)
            {
                network.Join(k, next + 1, 0.3);
            }
            else
            {
                network.Join(k + 1, next, 0.3);
            }
        }

        return network;

        Point Node(int k)
        {
            int ring = k / width / length;
            var centre = new Point(5 * (ring % perRow), 5 * (ring / perRow));
            double angle = Math.Tau * (k / width) / length;
            double radius = 1 + Math.Tau * (k % width) / length;
            return centre + radius * new Point(Math.Cos(angle), Math.Sin(angle));
        }
    }

    /// <summary>
    /// Linear elements on a jittered triangulation of the unit square with random diagonals, grounded along its left
    /// edge. The coefficient is β times a tensor whose axes are turned by 30° and differ by the anisotropy.
    /// </summary>
    public static Network Triangles(int side, Func<Point, double> beta, double anisotropy = 1, bool oneGround = false)
    {
        var random = new Random(2);
        Point[] nodes = [.. Enumerable.Range(0, side * side).Select(k =>
            new Point(k % side + 0.45 * random.NextDouble(), k / side + 0.45 * random.NextDouble()) / side)];
        var network = new Network(nodes);
        var axis = new Point(Math.Sqrt(0.75), 0.5);
        for (int k = 0; k < side * (side - 1); k++)
        {
            if (k % side < side - 1)
            {
                bool rising = random.Next(2) == 0;
                int[] c = rising ? [k, k + 1, k + side + 1, k + side] : [k + 1, k + side + 1, k + side, k];
                Add(c[0], c[1], c[2]);
                Add(c[0], c[2], c[3]);
            }
        }

        for (int j = 0; j < (oneGround ? 1 : side); j++)
        {
            network.Ground(j * side, beta(nodes[j * side]));
        }

        return network;

        void Add(params int[] t)
        {
            double area = (nodes[t[1]] - nodes[t[0]]).Cross(nodes[t[2]] - nodes[t[0]]) / 2;
            double weight = beta((nodes[t[0]] + nodes[t[1]] + nodes[t[2]]) / 3) / (4 * area);
            for (int i = 0; i < 3; i++)
            {
                int a = t[i], b = t[(i + 1) % 3], c = t[(i + 2) % 3];
                Point u = (nodes[c] - nodes[b]).Normal;
                Point v = (nodes[a] - nodes[c]).Normal;
                network.Join(a, b, -weight * (u.Dot(v) + (anisotropy - 1) * u.Dot(axis) * v.Dot(axis)));
            }
        }
    }

    public Network Join(int a, int b, double conductance)
    {
        if (a != b && conductance != 0)
        {
            rows[a].Add((b, -conductance));
            rows[b].Add((a, -conductance));
        }

        return this;
    }

    public Network Ground(int node, double conductance)
    {
        leak[node] += conductance;
        return this;
    }

    public SparseMatrix ToMatrix()
    {
        List<int> start = [0], columns = [];
        List<double> values = [];
        foreach (List<(int Column, double Value)> row in rows)
        {
            row.Sort();
            foreach ((int column, double value) in row)
            {
                if (columns.Count == start[^1] || columns[^1] != column)
                {
                    columns.Add(column);
                    values.Add(0);
                }

                values[^1] += value;
            }

            start.Add(columns.Count);
        }

        return new(rows.Length, [.. start], [.. columns], [.. values], leak);
    }
}
