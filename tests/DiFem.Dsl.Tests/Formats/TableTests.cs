using System.Text;
using DiFem.Tests.Fields;

namespace DiFem.Tests.Formats;

public sealed class TableTests : IDisposable
{
    private const string Outer = "0,0\n1,0\n1,1\n0,1\n", Hole = "0.25,0.25\n0.75,0.25\n0.75,0.75\n0.25,0.75\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.5,0.25,0.125\n-1,1250,2")]
    [InlineData("x,y,r\r0.5,0.25,0.125\r-1,1250,2\r")]
    [InlineData("Fibres of sample 7, run 2\r\n\r\n,,\r\nRadius,Name,Y,X,\r\n0.125,\"a, \"\"b\"\"\nc\",0.25,0.5,\r\n\r\n2,,1250,-1,\r\n")]
    [InlineData("sep=;\nX;Y;R\n0,5;0,25;0,125\n−1;1.250,0;2")]
    [InlineData("Fibres\n0,5;0,25;1,25E-01\n-1;1 250;2")]
    [InlineData("Centre X (µm)\tCentre Y (µm)\tDiameter (µm)\n0,5\t0,25\t0,25\n-1\t1250\t4")]
    [InlineData("# y x r\n  2.5D-01  .5 0.125\n# next\n1250 \t -1  +2")]
    [InlineData(",cx,cy,z,radius\n,mm,mm,mm,mm\n0,\"0,5\",\"0,25\",0,\"0,125\"\n1,-1,1250,0.0,2")]
    [InlineData("```csv\n０．５，0.25,0.125\n-1,1250,2\n```")]
    [InlineData(",0.5, 0.25, 0.125\n,-1, \"1,250.0\", 2")]
    public void Circles_are_read_however_they_were_saved(string text) =>
        AssertSame(LevelSetField.FromCircles([(0.5, 0.25, 0.125), (-1, 1250, 2)]), LevelSetField.ReadCircles(folder.Write("a.csv", text)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("latin1")]
    public void The_encoding_is_found_with_or_without_a_mark(string name)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes("r [µm],x [µm],y [µm]\n0.25,1,2\n");
        Assert.Equal(-0.25, LevelSetField.ReadCircles(folder.Write("a.csv", text)).Value(1, 2));
        Assert.Equal(-0.25, LevelSetField.ReadCircles(folder.Write("a.csv", [.. encoding.Preamble, .. text])).Value(1, 2));
    }

    [Theory]
    [InlineData("x,y,r\n1,2,3\n1,two,3", "line 3: \"two\" in column \"y\"")]
    [InlineData("x,y,r\n1,2,3\n1,2", "line 3: There is no value in column \"r\"")]
    [InlineData("O.5,2,3\n1,2,3", "line 1")]
    [InlineData("a,b,3\n1,2,3", "line 1")]
    [InlineData("1;2;3\n1,2,3\n4,5,6", "line 1")]
    [InlineData("x,y,r\n#REF!,2,3\n1,2,3", "line 2")]
    [InlineData("x,y,r\nNaN,NaN,NaN\n1,2,3", "line 2")]
    [InlineData("x,y,r\n1,2,-3", "positive")]
    [InlineData("x,y,r\n1,2,1e999", "out of range")]
    [InlineData("x,y,r\n0,5,0,5,0,1", "semicolons")]
    [InlineData("x\ty\tr\n1,250\t2\t3", "ambiguous")]
    [InlineData("x;y;r\n1.250;2,5;3", "one decimal mark")]
    [InlineData("1,0.5,0.5,0.1", "Add a header")]
    [InlineData("size,left,top\n1,2,3", "header")]
    [InlineData("x,y,area\n1,2,3", "no radius")]
    [InlineData("x,y,r,radius\n1,2,3,4", "Rename")]
    [InlineData("x (mm),y (mm),r (µm)\n1,2,3", "different units")]
    [InlineData("x,y,z,r\n1,2,3,4\n1,2,5,4", "3D")]
    [InlineData("x,y,r,note\n1,2,3,\"open\n4,5,6,", "never closed")]
    [InlineData("x,y,r\n", "no rows")]
    [InlineData("PK\u0003\u0004\0\0", "workbook")]
    public void A_doubtful_circle_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() => LevelSetField.ReadCircles(folder.Write("a.csv", text))).Message);

    [Theory]
    [InlineData(Hole)]
    [InlineData("x,y\n" + Hole + "0.25,0.25\n")]
    [InlineData("0.25,0.25\n" + Hole)]
    [InlineData("0.25,0.25\n0.75,0.25\n0.75,0.25\n0.75,0.75\n0.25,0.75")]
    [InlineData("0.25,0.75\n\n0.75,0.75\n\n0.75,0.25\n\n0.25,0.25")]
    [InlineData("id,y,x\n1,0.25,0.25\n2,0.25,0.75\n3,0.75,0.75\n4,0.75,0.25")]
    public void A_square_is_the_same_open_closed_doubled_or_reversed(string text)
    {
        LevelSetField square = LevelSetField.ReadPolygons(folder.Write("a.csv", text));
        Assert.Equal(-0.25, square.Value(0.5, 0.5), 1e-15);
        Assert.Equal(-0.05, square.Value(0.5, 0.3), 1e-15);
        Assert.Equal(-0.05, square.Value(0.3, 0.5), 1e-15);
        Assert.Equal(0.25, square.Value(0, 0.25), 1e-15);
    }

    [Theory]
    [InlineData(Outer + "\n" + Hole)]
    [InlineData(Outer + "0,0\n" + Hole + "0.25,0.25")]
    [InlineData("Polygon ID,x,y\na,0,0\na,1,0\n\na,1,1\na,0,1\nb,.25,.25\n,.75,.25\n,.75,.75\n,.25,.75")]
    [InlineData("1,0,0\n1,1,0\n1,1,1\n1,0,1\n2,.25,.25\n2,.75,.25\n2,.75,.75\n2,.25,.75")]
    [InlineData("x,y,polygon,ring\n0,0,1,0\n1,0,1,0\n1,1,1,0\n0,1,1,0\n.25,.25,1,1\n.75,.25,1,1\n.75,.75,1,1\n.25,.75,1,1")]
    public void Rings_are_parted_by_labels_closing_corners_or_blank_rows(string text) => AssertSame(
        LevelSetField.FromPolygons([[(0, 0), (1, 0), (1, 1), (0, 1)], [(0.25, 0.25), (0.75, 0.25), (0.75, 0.75), (0.25, 0.75)]]),
        LevelSetField.ReadPolygons(folder.Write("a.csv", text)));

    [Theory]
    [InlineData("0,0\n1,-1\n2,0\n\n2,1\n1,2\n0,1", "line 5: It is ambiguous")]
    [InlineData("x,y,grain\n0,0,a\n1,0,a\n1,1,a\n5,5,b\n6,5,b\n6,6,b", "\"grain\"")]
    [InlineData("vertex,x,y\n1,0,0\n2,1,0\n3,1,1\n1,5,5\n2,6,5\n3,6,6", "several rings")]
    [InlineData("0,0,1\n1,0,2\n1,1,3", "Add a header")]
    [InlineData("ring,x,y\n1,0,0\n1,1,0\n1,1,1\n2,5,5\n2,6,6", "line 5")]
    public void A_doubtful_polygon_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() => LevelSetField.ReadPolygons(folder.Write("a.csv", text))).Message);

    [Fact]
    public void Damage_is_survived()
    {
        byte[] circles = [.. "Title\r\nx;y;\"r\"\r\n0,5;0,25;0,125\r\n-1;1.250,0;2\r\n3;4;5e-1\r\n"u8];
        byte[] rings = Encoding.UTF8.GetBytes("x,y\n" + Outer + "\n" + Hole);
        Assert.InRange(Fuzzing.Refusals<InputFormatException>(circles, 1500, 1 << 20, path => LevelSetField.ReadCircles(path)), 1, 1499);
        Assert.InRange(Fuzzing.Refusals<InputFormatException>(rings, 1500, 1 << 20, path => LevelSetField.ReadPolygons(path)), 1, 1499);
    }

    private static void AssertSame(LevelSetField expected, LevelSetField actual) =>
        Assert.All(FieldChecks.Points(50).Append(new(0, 1250)), p => Assert.Equal(expected.Value(p.X, p.Y), actual.Value(p.X, p.Y)));
}
