using System.Globalization;
using System.Text;
using DiFem.Meshes;
using DiFem.Tests.Meshes;

namespace DiFem.Tests.Formats;

public sealed class GmshTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(3, 1, 4, 2)]
    [InlineData(70, 10, 2_000_000_000, 25)]
    [InlineData(1L << 40, 2, 3, 4)]
    public void Node_tags_are_names_rather_than_places(long a, long b, long c, long d)
    {
        AssertSquare(Encoding.UTF8.GetBytes(SquareMsh.Version2(a, b, c, d)));
        AssertSquare(SquareMsh.Version4(binary: false, bigEndian: false, a, b, c, d));
        AssertSquare(SquareMsh.Version4(binary: true, bigEndian: false, a, b, c, d));
        AssertSquare(SquareMsh.Version4(binary: true, bigEndian: true, a, b, c, d));
    }

    [Theory]
    [InlineData("\r\n", "utf-8")]
    [InlineData("\r", "utf-8")]
    [InlineData(" \n\n", "utf-16")]
    public void Line_ends_and_encodings_do_not_matter(string lineEnd, string encodingName)
    {
        Encoding encoding = Encoding.GetEncoding(encodingName);
        AssertSquare([.. encoding.Preamble, .. encoding.GetBytes(SquareMsh.Version2().ReplaceLineEndings(lineEnd))]);
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void The_culture_does_not_matter(string culture)
    {
        CultureInfo.CurrentCulture = new(culture);
        AssertSquare(SquareMsh.Version4(binary: false));
        string circles = folder.Write("a.csv", "X,Y,RADIUS\n-1.5,0,2.5e-1");
        Assert.Equal(-0.25, LevelSetField.ReadCircles(circles).Value(-1.5, 0));
    }

    [Fact]
    public void A_dented_quadrilateral_is_split_along_its_inner_diagonal()
    {
        string text = SquareMsh.Version2().Replace("4 0 1 0", "4 0.75 0.25 0").Replace("4\n1 1 2", "3\n1 1 2")
            .Replace("3 2 2 1 1 1 2 3\n4 2 2 1 1 1 4 3", "3 3 2 1 1 1 2 3 4");
        Assert.Equal(0.25, Mesh.ReadGmsh(folder.Write("dart.msh", text)).Area());
    }

    [Theory]
    [InlineData("1 1 1 4 3", "1 1 1 9 3", "line 22: Element 4 names node 9")]
    [InlineData("3 1 1 0", "3 1 1 0.5", "3D")]
    [InlineData("4 2 2 1 1 1 4 3", "4 4 2 1 1 1 2 3 4", "3D")]
    [InlineData("3 1 1 0", "2 1 1 0", "line 14: Node 2 is defined twice")]
    [InlineData("3 1 1 0", "3 1 nan 0", "line 14")]
    [InlineData("3 1 1 0", "3 1 1,0 0", "\"1,0\"")]
    [InlineData("1 1 1 4 3", "1 1 3 2 1", "duplicate")]
    [InlineData("$Nodes\n4", "$Nodes\n2000000000", "claims 2000000000")]
    [InlineData("$Elements\n4", "$Elements\n3", "Expected $EndElements")]
    [InlineData("2.2 0 8", "3.0 0 8", "version 3")]
    [InlineData("$MeshFormat", "solid", "not a Gmsh mesh")]
    public void A_fault_is_named_with_its_file(string sound, string damaged, string cause)
    {
        string path = folder.Write("bad.msh", SquareMsh.Version2().Replace(sound, damaged));
        string message = Assert.Throws<InputFormatException>(() => Mesh.ReadGmsh(path)).Message;
        Assert.StartsWith(path, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void An_empty_curve_is_warned_of_and_never_lends_its_name_to_a_side()
    {
        string ungrouped = SquareMsh.Version2().Replace("1 1 2 1 4", "1 1 2 0 4").Replace("2 1 2 2 2", "2 1 2 0 2");
        Mesh mesh = Mesh.ReadGmsh(folder.Write("all.msh", ungrouped));
        Assert.Equal(["cold side", "hot side"], mesh.Triangulation.UnusableNames.Keys);
        Assert.Equal(2, mesh.Triangulation.Warnings.Count(warning => warning.Contains("has no element")));

        string path = folder.Write("top.msh", ungrouped.Replace("cold side", Boundary.Top));
        string message = Assert.Throws<InputFormatException>(() => Mesh.ReadGmsh(path)).Message;
        Assert.Contains("\"Top\" is declared, but has no element", message);
    }

    [Theory]
    [InlineData("5 1 2 2 9 1 3", "\"hot side\" lies partly inside the mesh, near (0.5, 0.5)", "hot side")]
    [InlineData("5 1 2 7 9 1 3", null, "7")]
    [InlineData("5 1 2 2 9 2 5", "\"hot side\" leaves the mesh near (1.5, 0)", null)]
    [InlineData("5 1 2 7 9 2 5", "\"7\" leaves the mesh", "7")]
    public void A_curve_that_is_not_all_on_the_boundary_is_known(string line, string? doubt, string? unusable)
    {
        string text = SquareMsh.Version2()
            .Replace("$Nodes\n4", "$Nodes\n5\n5 2 0 0")
            .Replace("$Elements\n4", $"$Elements\n5\n{line}");
        Triangulation mesh = Mesh.ReadGmsh(folder.Write("curve.msh", text)).Triangulation;
        Assert.Equal(unusable, mesh.UnusableNames.Keys.SingleOrDefault());
        Assert.Equal(doubt is null ? 0 : 1, mesh.Warnings.Count);
        Assert.All(mesh.Warnings, warning => Assert.Contains(doubt!, warning));
    }

    [Theory]
    [InlineData("0.5 -0.125", "0.5 0.5", "up to 0.125, near (0.5, 0)")]
    [InlineData("0.4 0", "0.5 0.5", null)]
    [InlineData("0.5 0", "0.6 0.4", null)]
    public void Only_a_curved_wall_is_warned_of(string onWall, string onDiagonal, string? doubt)
    {
        string text = SquareMsh.Version2()
            .Replace("$Nodes\n4", $"$Nodes\n7\n5 {onWall} 0\n6 1 0.5 0\n7 {onDiagonal} 0")
            .Replace("3 2 2 1 1 1 2 3", "3 9 2 1 1 1 2 3 5 6 7");
        Triangulation mesh = Mesh.ReadGmsh(folder.Write("curved.msh", text)).Triangulation;
        Assert.Equal(doubt is null ? 0 : 1, mesh.Warnings.Count);
        Assert.All(mesh.Warnings, warning => Assert.Contains(doubt!, warning));
    }

    [Fact]
    public void An_oversized_file_is_refused_unread()
    {
        using (FileStream stream = File.Create(folder.PathOf("huge.msh")))
        {
            stream.SetLength((1L << 30) + 1);
        }

        Exception refusal = Assert.Throws<InputFormatException>(() => Mesh.ReadGmsh(folder.PathOf("huge.msh")));
        Assert.Contains("limit", refusal.Message);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(4, false)]
    [InlineData(4, true)]
    public void Damage_is_survived_and_every_truncation_refused(int version, bool binary)
    {
        byte[] sound = version == 2 ? Encoding.UTF8.GetBytes(SquareMsh.Version2()) : SquareMsh.Version4(binary);
        int refusals = Fuzzing.Refusals<InputFormatException>(sound, 1000, 1 << 20, path => Mesh.ReadGmsh(path));
        Assert.InRange(refusals, 500, 1000);
        Assert.All(Enumerable.Range(0, sound.Length - 1), length =>
            Assert.Throws<InputFormatException>(() => Mesh.ReadGmsh(folder.Write("cut.msh", sound[..length]))));
    }

    private void AssertSquare(byte[] bytes)
    {
        Mesh mesh = Mesh.ReadGmsh(folder.Write("square.msh", bytes));
        mesh.AssertConsistent();
        Assert.Empty(mesh.Triangulation.Warnings);
        Assert.Equal((4, 2, 1), (mesh.VertexCount, mesh.TriangleCount, mesh.Area()));
        Assert.Equal(["cold side", "hot side"], mesh.BoundaryNames);
        Assert.Equal([(new(0, 1), new(0, 0))], mesh.EdgesNamed("cold side"));
        Assert.Equal([(new(1, 0), new(1, 1))], mesh.EdgesNamed("hot side"));
    }
}
