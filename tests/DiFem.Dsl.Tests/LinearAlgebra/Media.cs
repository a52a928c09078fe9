using DiFem.LinearAlgebra;

namespace DiFem.Tests.LinearAlgebra;

/// <summary>What surrounds a test grid.</summary>
public enum Rim
{
    Dirichlet,
    Neumann,
    Periodic,
}

/// <summary>Coefficients on the unit square, and their grid operators.</summary>
internal static class Media
{
    public static double Uniform(Point p) => 1;

    public static Func<Point, double> Disc(double beta) => p => (p - new Point(0.5, 0.5)).Length < 0.275 ? beta : 1;

    /// <summary>Ten by ten discs; they touch when the radius is half the spacing.</summary>
    public static Func<Point, double> Islands(double beta, double radius = 0.3) => p =>
    {
        Point cell = 10.37 * p - new Point(0.21, 0.13);
        bool within = cell is { X: > 0 and < 10, Y: > 0 and < 10 };
        return within && new Point(cell.X % 1 - 0.5, cell.Y % 1 - 0.5).Length < radius ? beta : 1;
    };

    /// <summary>Forty discs of random sizes, each placed almost against an earlier one, on a periodic square.</summary>
    public static Func<Point, double> Packing(double beta, double gap)
    {
        var random = new Random(7);
        List<(Point Centre, double Radius)> discs = [(default, 0.06)];
        while (discs.Count < 40)
        {
            (Point next, double reach) = discs[random.Next(discs.Count)];
            double radius = 0.04 + 0.03 * random.NextDouble();
            double angle = Math.Tau * random.NextDouble();
            Point centre = next + (reach + radius + 1.5 * gap) * new Point(Math.Cos(angle), Math.Sin(angle));
            if (discs.TrueForAll(disc => Apart(disc.Centre, centre) > disc.Radius + radius + gap))
            {
                discs.Add((centre, radius));
            }
        }

        return p => discs.Exists(disc => Apart(disc.Centre, p) < disc.Radius) ? beta : 1;

        static double Apart(Point a, Point b)
        {
            Point step = a - b;
            return (step - new Point(Math.Round(step.X), Math.Round(step.Y))).Length;
        }
    }

    /// <summary>Each edge has the harmonic mean of β along it. With no Dirichlet rim, one node is grounded.</summary>
    public static GridOperator Grid(int columns, int rows, Rim rim, Func<Point, double> beta, double aspect = 1)
    {
        double[] east = new double[columns * rows], north = new double[columns * rows];
        List<(int, double)> leaks = rim == Rim.Dirichlet ? [] : [(columns * rows / 3, beta(default))];
        for (int j = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                east[i + j * columns] = Edge(i, j, 1, 0, 1 / aspect);
                north[i + j * columns] = Edge(i, j, 0, 1, aspect);
            }
        }

        return new(columns, rows, rim == Rim.Periodic, east, north, leaks);

        bool Fixed(int i, int j) => rim == Rim.Dirichlet && (i == 0 || j == 0 || i == columns - 1 || j == rows - 1);

        double Edge(int i, int j, int di, int dj, double shape)
        {
            if (rim != Rim.Periodic && (i + di == columns || j + dj == rows))
            {
                return 0;
            }

            double resistance = 0;
            for (int s = 0; s <= 3; s++)
            {
                resistance += 0.25 / beta(new((i + di * s / 3.0) / columns, (j + dj * s / 3.0) / rows));
            }

            if (Fixed(i, j) != Fixed(i + di, j + dj))
            {
                leaks.Add((Fixed(i, j) ? i + di + (j + dj) * columns : i + j * columns, shape / resistance));
            }

            return Fixed(i, j) || Fixed(i + di, j + dj) ? 0 : shape / resistance;
        }
    }
}
