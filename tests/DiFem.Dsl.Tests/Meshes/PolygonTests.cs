using DiFem.Meshes;
using Corners = (double X, double Y)[];

namespace DiFem.Tests.Meshes;

public class PolygonTests
{
    private static readonly Dictionary<string, Corners> Shapes = new()
    {
        ["L"] = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)],
        ["collinear corners"] = [(0, 0), (0.1, 0.03), (0.2, 0.06), (0.7, 0.21), (1, 0.3), (1, 1), (0.5, 1), (0, 1)],
        ["short side"] = [(0, 0), (1, 0), (1, 1 - 1e-9), (1 - 1e-9, 1), (0, 1)],
        ["neck"] = [(0, 0), (1, 0), (1, 0.5), (2, 0.5), (2, 0), (3, 0), (3, 1), (2, 1),
            (2, 0.501), (1, 0.501), (1, 1), (0, 1)],
        ["slit"] = [(0, 0), (1, 0), (1, 0.5), (0.3, 0.5), (1, 0.5 + 1e-9), (1, 1), (0, 1)],
        ["pinch"] = [(0, 0), (1, 0), (1, 1), (0.5, 1e-8), (0, 1), (-1, 1), (-1, 0)],
        ["circle"] = [.. Enumerable.Range(0, 500).Select(k => (double.CosPi(k / 250.0), double.SinPi(k / 250.0)))],
    };

    [Theory]
    [InlineData("L")]
    [InlineData("collinear corners")]
    [InlineData("short side")]
    [InlineData("neck")]
    [InlineData("slit")]
    [InlineData("circle")]
    public void Triangles_are_well_shaped_either_way_round(string shape)
    {
        foreach (int cells in (int[])[1, 7, 32])
        {
            Assert.InRange(LeastAngle(Checked(Shapes[shape], cells)), 26, 60);
            Assert.InRange(LeastAngle(Checked([.. Shapes[shape].Reverse()], cells)), 26, 60);
        }
    }

    [Fact]
    public void A_pinch_costs_few_triangles() => Assert.InRange(Checked(Shapes["pinch"], 8).TriangleCount, 1, 3000);

    [Theory]
    [InlineData(40)]
    [InlineData(10)]
    [InlineData(1)]
    [InlineData(1e-4)]
    public void A_sharp_corner_spoils_no_angle_by_much_more_than_itself(double degrees)
    {
        Mesh mesh = Checked([(0, 0), (1, 0), (double.CosPi(degrees / 180), double.SinPi(degrees / 180))], 20);
        Assert.InRange(LeastAngle(mesh), Math.Min(degrees, 26) / 2, 60);
        Assert.InRange(mesh.TriangleCount, 20, 1000);
    }

    [Fact]
    public void Random_stars_are_meshed_at_any_scale_and_offset()
    {
        Random random = new(1);
        for (int trial = 0; trial < 150; trial++)
        {
            int n = random.Next(4, 40);
            double scale = Math.Pow(10, random.Next(-100, 100)), offset = random.Next(2) * 1e5;
            Corners star = [.. Enumerable.Range(0, n)
                .Select(k => (Turn: 2 * (k + 0.99 * random.NextDouble()) / n, Radius: 0.05 + random.NextDouble()))
                .Select(p => (X: p.Radius * double.CosPi(p.Turn), Y: p.Radius * double.SinPi(p.Turn)))
                .Select(p => (scale * (offset + p.X), scale * p.Y))];
            Checked(star, random.Next(1, 20));
        }
    }

    [Fact]
    public void The_count_is_near_that_of_equilateral_triangles() =>
        Assert.InRange(Mesh.Polygon(Shapes["L"], 200).TriangleCount / (3 / (Math.Sqrt(3) / 4 * 1e-4)), 0.98, 1.03);

    [Fact]
    public void Repeated_corners_keep_the_numbers_of_the_other_sides()
    {
        Mesh mesh = Mesh.Polygon([(0, 0), (0, 1), (0, 1), (2, 1), (2, 0), (1e-17, 0)], 4);
        Assert.Equal(["0", "2", "3", "4"], mesh.BoundaryNames);
        Assert.All(mesh.EdgesNamed("2"), edge => Assert.Equal((1, 1), (edge.From.Y, edge.To.Y)));
    }

    [Theory]
    [InlineData("side 0", new double[] { 0, 0, 1, 1, 1, 0, 0, 1 })]
    [InlineData("touches", new double[] { 0, 0, 2, 0, 2, 2, 1, 0, 0, 2 })]
    [InlineData("not simple", new double[] { 0, 0, 1, 0, 2, 0 })]
    [InlineData("three different corners", new double[] { 0, 0, 1, 1, 0, 0 })]
    [InlineData("three different corners", new double[0])]
    [InlineData("Corner 1", new double[] { 0, 0, double.NaN, 1, 1, 0 })]
    public void A_polygon_that_is_not_simple_is_refused(string cause, double[] xy)
    {
        Corners corners = [.. xy.Chunk(2).Select(p => (p[0], p[1]))];
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Mesh.Polygon(corners, 4)).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    [InlineData(int.MaxValue)]
    public void A_size_out_of_range_is_refused(int cells) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Mesh.Polygon(Shapes["L"], cells));

    /// <summary>
    /// Meshes a polygon, and checks the area by the shoelace formula, each side's length and the triangles' size.
    /// </summary>
    private static Mesh Checked(Corners corners, int cells)
    {
        Mesh mesh = Mesh.Polygon(corners, cells);
        mesh.AssertConsistent();
        Point[] p = [.. corners.Append(corners[0]).Select(c => new Point(c.X - corners[0].X, c.Y - corners[0].Y))];
        Assert.Equal(1, mesh.Area() / Math.Abs(p.Zip(p.Skip(1), (a, b) => a.Cross(b) / 2).Sum()), 1e-8);

        double extent = Math.Max(mesh.Triangulation.Bounds.Width, mesh.Triangulation.Bounds.Height);
        Assert.All(Enumerable.Range(0, corners.Length), k =>
            Assert.Equal((p[k + 1] - p[k]).Length, mesh.Length($"{k}"), 1e-9 * extent));
        double largest = Enumerable.Range(0, mesh.TriangleCount).Max(t => mesh.Triangulation.Shape(t).Diameter);
        Assert.InRange(largest, 0, 1.5 * extent / cells);
        return mesh;
    }

    private static double LeastAngle(Mesh mesh) => Enumerable.Range(0, 3 * mesh.TriangleCount).Min(h =>
    {
        Triangle shape = mesh.Triangulation.Shape(h / 3);
        Point ahead = shape.Edge(h % 3), back = -shape.Edge(Triple.Previous(h % 3));
        return 180 * double.Atan2Pi(ahead.Cross(back), ahead.Dot(back));
    });
}
