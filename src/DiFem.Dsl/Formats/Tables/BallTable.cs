using System.Runtime.CompilerServices;
using DiFem.Fields;

namespace DiFem.Formats.Tables;

/// <summary>A sphere, or with z = 0 a circle.</summary>
internal readonly record struct Ball(Point3 Centre, double Radius);

/// <summary>A table read as one circle or one sphere to a row.</summary>
internal static class BallTable
{
    // Summaries take the last few rows, and are rounded to about three figures.
    private const int MostSummaries = 8;
    private const double SummaryRounding = 5e-3;

    // A solid of its own, and the references to it that the union keeps and gathers.
    private const int BytesPerSphere = 112;

    // Fewer rows than these count up by chance.
    private const int LeastNumberedRows = 3;

    public static LevelSetField ReadCircles(InputFile file)
    {
        Disc[] discs = Discs(file);
        file.Reserve((double)CircleField.BytesPerDisc * discs.Length, $"{discs.Length} circles");
        return new CircleField(discs) { Warnings = file.Warnings };
    }

    public static Solid ReadSpheres(InputFile file)
    {
        Ball[] balls = Spheres(file);
        file.Reserve((double)BytesPerSphere * balls.Length, $"{balls.Length} spheres");
        var spheres = balls.Select(ball => (ball.Centre.X, ball.Centre.Y, ball.Centre.Z, ball.Radius));
        Solid union = Solid.FromSpheres(spheres);
        union.Warnings = file.Warnings;
        return union;
    }

    /// <summary>The spheres in the order of their rows. Doubts are left with the file.</summary>
    public static Ball[] Spheres(InputFile file) => Balls(file, dimensions: 3);

    // The balls are free again once this returns.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Disc[] Discs(InputFile file)
    {
        Ball[] balls = Balls(file, dimensions: 2);
        file.Reserve((double)Unsafe.SizeOf<Disc>() * balls.Length, $"{balls.Length} circles");
        return Array.ConvertAll(balls, ball => new Disc(new(ball.Centre.X, ball.Centre.Y), ball.Radius));
    }

    // The text is free again once this returns.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Ball[] Balls(InputFile file, int dimensions)
    {
        Table table = new(file, dimensions);
        int[] columns = table.Headings.Length > 0 ? NamedColumns(table) : UnnamedColumns(table);
        int size = columns[^1];
        bool isDiameter = table.Columns(Quantity.Diameter).Contains(size);
        LengthColumns lengths = new(table, columns);
        string kind = dimensions == 3 ? "spheres" : "circles";
        file.Reserve((double)Unsafe.SizeOf<Ball>() * table.Count, $"{table.Count} {kind}");
        Ball[] balls = new Ball[table.Count];
        for (int i = 0; i < balls.Length; i++)
        {
            Row row = table[i];
            (double x, double y) = lengths.PointIn(row);
            double z = dimensions == 3 ? lengths.ValueIn(row, columns[2]) : 0;
            balls[i] = new(new(x, y, z), lengths.ValueIn(row, size) / (isDiameter ? 2 : 1));
            if (balls[i].Radius <= 0)
            {
                throw table.Fault(row, $"The size in {table.Name(size)} must be positive.");
            }
        }

        WarnOfUnknownSummary(table, balls);
        WarnOfNumberedCircles(table, balls);
        return balls;
    }

    /// <summary>The columns of the coordinates, and then that of the size.</summary>
    private static int[] NamedColumns(Table table)
    {
        return [.. table.Axes.Select(ColumnOf), SizeColumn.Of(table)];

        int ColumnOf(Quantity axis) => table.Column(axis) ?? throw table.HeaderFault(
            $"The header names no {axis.ToString().ToLowerInvariant()}. Name it, or use ReadCircles for circles.");
    }

    private static int[] UnnamedColumns(Table table)
    {
        int count = table.Width - table.Margin;
        if (count != table.Axes.Length + 1)
        {
            string names = string.Join(", ", table.Axes).ToLowerInvariant();
            throw table.HeaderFault(
                $"There are {count} columns rather than just {names} and radius. Add a header that names them.");
        }

        return [.. Enumerable.Range(table.Margin, count)];
    }

    // Numbered circles have four columns too.
    private static void WarnOfNumberedCircles(Table table, Ball[] balls)
    {
        bool mayBeCircles = table is { Axes.Length: 3, Headings: [], Count: >= LeastNumberedRows };
        double first = balls[0].Centre.X;
        if (mayBeCircles && first is 0 or 1 && balls.Index().All(row => row.Item.Centre.X == first + row.Index))
        {
            table.WarnOfHeader("The first column was taken for x, but counts the rows, as if they were numbered "
                + "circles. Add a header that names the columns, such as \"x,y,z,radius\".");
        }
    }

    // A summary with no label, or one in another language, shows by ending the numbering or by its values.
    private static void WarnOfUnknownSummary(Table table, Ball[] balls)
    {
        double slack = SummaryRounding * Enumerable.Range(0, table.Axes.Length).Max(Extent);
        bool areAlike = balls.All(ball => ball.Radius == balls[0].Radius);
        int last = balls.Length - 1;
        for (int i = Math.Max(2, balls.Length - MostSummaries); i <= last; i++)
        {
            bool endsNumbering = IsNumbered(0) && IsNumbered(i - 1) && !IsNumbered(i) && !IsNumbered(last);
            Ball sum = balls.Take(i).Aggregate((a, b) => new(a.Centre + b.Centre, a.Radius + b.Radius));
            Ball mean = new(sum.Centre / i, sum.Radius / i);

            // The ball that completes a symmetric pattern is the mean of the others too.
            bool mayCompletePattern = i == last && areAlike && table.GapBefore(i) == table.GapBefore(i - 1);
            if (endsNumbering || Agree(balls[i], sum) || (Agree(balls[i], mean) && !mayCompletePattern))
            {
                SummaryRows.WarnOfKept(table, table[i]);
                return;
            }
        }

        double Extent(int axis) =>
            balls.Max(ball => ball.Centre[axis] + ball.Radius) - balls.Min(ball => ball.Centre[axis] - ball.Radius);

        bool IsNumbered(int row) => Numeral.IsNumber(table[row][table.Margin]);

        bool Agree(Ball a, Ball b) =>
            (a.Centre - b.Centre).Length <= slack && Math.Abs(a.Radius - b.Radius) <= SummaryRounding * b.Radius;
    }
}
