using DiFem.Meshes;

namespace DiFem.Tests.Meshes;

public class FromArraysTests
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-100, 0)]
    [InlineData(1e100, 0)]
    [InlineData(1, 1e9)]
    public void A_shuffled_square_is_connected_and_named_at_any_scale(double scale, double offset)
    {
        (double[] xy, int[] triangles) =
            MeshChecks.Square(8, (x, y) => (offset + scale * x, offset + scale * 2 * y));
        Mesh mesh = Mesh.FromArrays([.. xy, double.NaN, 7], triangles);

        mesh.AssertConsistent();
        Assert.Equal((81, 128), (mesh.VertexCount, mesh.TriangleCount));
        Assert.Equal(2, mesh.Area() / scale / scale, 1e-12);
        Assert.Equal([Boundary.Left, Boundary.Right, Boundary.Bottom, Boundary.Top], mesh.BoundaryNames);
        Assert.Equal([2, 2, 1, 1], mesh.BoundaryNames.Select(name => Math.Round(mesh.Length(name) / scale, 12)));
        Assert.All(mesh.EdgesNamed(Boundary.Left), edge => Assert.Equal(offset, edge.From.X));
    }

    [Fact]
    public void The_input_is_neither_kept_nor_changed()
    {
        double[] xy = [0, 0, 0, 1, 1, 0];
        int[] triangles = [0, 1, 2];
        Mesh mesh = Mesh.FromArrays(xy, triangles);
        Assert.Equal([0, 1, 2], triangles);

        Array.Clear(xy);
        Array.Clear(triangles);
        Assert.Equal(0.5, mesh.Area());
    }

    [Theory]
    [InlineData("an x and a y", new double[] { 0, 0, 1 }, new[] { 0, 1, 2 })]
    [InlineData("three indices", new double[] { 0, 0, 1, 0, 0, 1 }, new[] { 0, 1 })]
    [InlineData("Triangle 0 names vertex 3", new double[] { 0, 0, 1, 0, 0, 1 }, new[] { 1, 2, 3 })]
    [InlineData("NaN", new double[] { 0, 0, 1, double.NaN, 0, 1 }, new[] { 0, 1, 2 })]
    [InlineData("triangle 0 enclose no area", new double[] { 0.1, 0.3, 0.2, 0.6, 0.3, 0.9 }, new[] { 0, 1, 2 })]
    [InlineData("no area", new double[] { 0, 0, 1, 0, 0, 1 }, new[] { 0, 0, 0 })]
    [InlineData("duplicate", new double[] { 0, 0, 1, 0, 0, 1 }, new[] { 0, 1, 2, 2, 1, 0 })]
    [InlineData("folded", new double[] { 0, 0, 1, 0, 0, 1, 1, 1 }, new[] { 0, 1, 2, 0, 1, 3 })]
    [InlineData("edge from", new double[] { 0, 0, 1, 0, 0, 1, 1, 1, 0, -1 }, new[] { 0, 1, 2, 0, 1, 3, 0, 1, 4 })]
    [InlineData("seam", new double[] { 0, 0, 1, 0, 0, 1, 1, 1e-9, 1, 1, 1e-9, 1 }, new[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData("seam at (0.5, 0.5)",
        new double[] { 0, 0, 1, 0, 0, 1, 1, 1, 0.5, 0.5 }, new[] { 0, 1, 2, 1, 3, 4, 4, 3, 2 })]
    [InlineData("crosses", new double[] { 0, 0, 1, 0, 0, 1, 0.2, 0.2, 2, 1, 1, 2 }, new[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData("triangle 1 lies on top",
        new double[] { 0, 0, 9, 0, 0, 9, 1, 1, 2, 1, 1, 2 }, new[] { 0, 1, 2, 3, 4, 5 })]
    public void A_fault_is_refused_by_name(string cause, double[] xy, int[] triangles) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Mesh.FromArrays(xy, triangles)).Message);

    [Fact]
    public void Parts_that_touch_at_a_point_do_not_conduct_through_it()
    {
        Mesh mesh = Mesh.FromArrays([0, 0, 1, 0, 1, 1, -1, 0, -1, -1], [0, 1, 2, 0, 3, 4]);
        mesh.AssertConsistent();
        Assert.Equal(6, mesh.VertexCount);
    }

    [Fact]
    public void A_very_thin_strip_is_not_taken_for_a_seam()
    {
        (double[] xy, int[] triangles) = MeshChecks.Square(3, (x, y) => (x, 1e-10 * y));
        Mesh mesh = Mesh.FromArrays(xy, triangles);
        Assert.Equal(1, mesh.Length(Boundary.Top), 1e-12);
        Assert.Equal(1e-10, mesh.Length(Boundary.Left), 1e-22);
    }

    [Fact]
    public void Points_are_located_in_a_graded_mesh_and_on_its_slanted_boundary()
    {
        static (double X, double Y) Map(double x, double y) => (Math.Pow(x, 5) + Math.Pow(y, 5) / 3, Math.Pow(y, 5));
        (double[] xy, int[] triangles) = MeshChecks.Square(40, Map);
        Triangulation mesh = Mesh.FromArrays(xy, triangles).Triangulation;

        Assert.All(Enumerable.Range(0, mesh.TriangleCount), t => Assert.Equal(t, mesh.Locate(mesh.Shape(t).Centroid)));
        Assert.All(Enumerable.Range(0, 101), i => Assert.True(mesh.Locate(new(1 + i / 300.0, i / 100.0)) >= 0));
        Assert.Equal(-1, mesh.Locate(new(1.1 + 1e-9, 0.3)));
        Assert.Equal(-1, mesh.Locate(new(double.NaN, 0.3)));
    }
}
