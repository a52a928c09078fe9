using System.Text;
using DiFem.Tests.Fields;

namespace DiFem.Tests.Formats;

public sealed class TableTests : IDisposable
{
    private const string Outer = "0,0\n1,0\n1,1\n0,1\n", Hole = "0.25,0.25\n0.75,0.25\n0.75,0.75\n0.25,0.75\n";

    private const string LabelledHole = "2,0,.25,.25\n2,0,.75,.25\n2,0,.75,.75\n2,0,.25,.75";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.5,0.25,0.125\n-1,1250,2")]
    [InlineData("x,y,r\r0.5,0.25,0.125\r-1,1250,2\r")]
    [InlineData("Fibres of sample 7, run 2\r\n\r\n,,\r\nRadius,Name,Y,X,\r\n"
        + "0.125,\"a, \"\"b\"\"\nc\",0.25,0.5,\r\n\r\n2,,1250,-1,\r\n")]
    [InlineData("sep=;\nX;Y;R\n0,5;0,25;0,125\n−1;1.250,0;2")]
    [InlineData("Fibres\n0,5;0,25;1,25E-01\n-1;1 250;2")]
    [InlineData("Centre X (µm)\tCentre Y (µm)\tDiameter (µm)\n0,5\t0,25\t0,25\n-1\t1250\t4")]
    [InlineData("# y x r\n  2.5D-01  .5 0.125\n# next\n1250 \t -1  +2")]
    [InlineData(",cx,cy,z,radius\n,mm,mm,mm,mm\n0,\"0,5\",\"0,25\",0,\"0,125\"\n1,-1,1250,0.0,2")]
    [InlineData("```csv\n０．５，0.25,0.125\n-1,1250,2\n```")]
    [InlineData(",0.5, 0.25, 0.125\n,-1, \"1,250.0\", 2")]
    [InlineData("# x y diameter\n0.5,0.25,0.25\n-1,1250,4")]
    [InlineData("# y,x,d\n2.5e-01 5e-01 2.5e-01\n1.25e+03 -1e+00 4e+00\n# end")]
    [InlineData("y;x;r\n0.25\t0.5\t0.125\n1250\t-1\t2")]
    [InlineData("% Columns: d, x, y\n% x and y are centres\n0.25 0.5 0.25\n4 -1 1250")]
    [InlineData("x (mm) y (mm) d (mm)\n0.5 0.25 0.25\n-1 1250 4")]
    [InlineData("x / mm y / mm d / mm\n0.5 0.25 0.25\n-1 1250 4")]
    [InlineData("# Centre Y [mm] Centre X [mm] Radius [mm]\n0.25,0.5,0.125\n1250,-1,2")]
    [InlineData("Y position X position Diameter\n0.25 0.5 0.25\n1250 -1 4")]
    [InlineData("0.5 0.25 0.125 # first, 1 of 2\n-1 1250 2 #second")]
    [InlineData("x,y,r # in mm\n0.5,0.25,0.125 // first\n-1,1250,2 % second")]
    [InlineData("x y colour r\n0.5 0.25 #ff0000 0.125\n-1 1250 #N/A 2")]
    [InlineData(",0,1,2\n0,0.5,0.25,0.125\n1,-1.0,1250.0,2.0")]
    [InlineData("x,y,R,G,B,diameter\n0.5,0.25,255,0,0,0.25\n-1,1250,128,0,0,4")]
    [InlineData("x,y,r,B,G,R\n0.5,0.25,0.125,0,0,9\n-1,1250,2,0,0,9")]
    [InlineData("x,y,d,r,R²\n0.5,0.25,0.25,0.125,0.9\n-1,1250,4,2,0.8")]
    public void Circles_are_read_however_they_were_saved(string text) => Assert.Empty(ReadTwoCircles(text).Warnings);

    [Theory]
    [InlineData("0,1,2\n0.5,0.25,0.125\n-1.0,1250.0,2.0", "line 1: The row \"0,1,2\" was taken for the numbers")]
    [InlineData(" ,Label,X,Y,R\n1,a,.5,.25,.125\n2,a,-1,1250,2\n3,Mean,0,625,1\n4,SD,1,884,1", "line 4")]
    [InlineData(",x,y,r\n0,.5,.25,.125\n1,-1,1250,2\ncount,2,2,2\nmin,-1,.25,.125\n25%,0,312,.5", "2 more")]
    [InlineData("id,x,y,r\n1,.5,.25,.125\nAverage:,.5,.3,.2\n2,-1,1250,2", "left out")]
    [InlineData("0.5,0.25,0.125\n-1,1250,2\nTotal,,2.125", "left out")]
    [InlineData("x,y,r,diameter\n0.5,0.25,0.56,0.25\n-1,1250,1250,4", "taken from column \"diameter\"")]
    [InlineData("x,y,r,d\n0.5,0.25,0.125,7.8\n-1,1250,2,2.7", "taken from column \"r\"")]
    [InlineData("x0,y0,x1,y1,r\n0.5,0.25,1,1,0.125\n-1,1250,1,1,2", "column \"x1\" was not")]
    [InlineData("# column 1: x\n# column 2: y\n# column 3: diameter\n.5 .25 .125\n-1 1250 2", "line 3")]
    [InlineData("# row col radius\n.5 .25 .125\n-1 1250 2", "not understood")]
    [InlineData("u;v;w\n.5,.25,.125\n-1,1250,2", "not understood")]
    [InlineData("id x y r area\n1 .5 .25 .125 1\n2 -1 1250 2", "line 3: The row has fewer cells")]
    public void A_reading_that_is_only_likely_is_warned_of(string text, string doubt) =>
        Assert.Contains(doubt, Assert.Single(ReadTwoCircles(text).Warnings));

    [Theory]
    [InlineData("0,1,2\n40,30,5", "may be the numbers of the columns")]
    [InlineData("id,x,y,r\n1,1,1,1\n2,3,5,1\nSnitt,2,3,1", "line 4")]
    [InlineData("1,1,1\n3,5,1\n\n2,3,1", "looks like a summary")]
    [InlineData("1,1,1\n3,5,1\n4,6,2", "looks like a summary")]
    [InlineData("1,1,1\n3,5,1\n2,3,1\n3,5,1", "line 3")]
    [InlineData("x,y,r,kind\n1,1,1,a\n3,5,1,mean", "looks like a summary")]
    [InlineData("x,y,r,theta\n3,4,5,53\n0,2,2,90", "distance from the origin")]
    public void A_row_or_column_that_may_not_be_data_is_warned_of(string text, string doubt) =>
        Assert.Contains(doubt, Assert.Single(Circles(text).Warnings));

    [Theory]
    [InlineData("1,1,1\n3,5,1\n2,3,1")]
    [InlineData("size,x,y,r\nmin,1,1,1\nmax,3,5,2\nmin,9,9,1\nmax,2,3,1")]
    [InlineData("# my test circles\n# x and y in mm, radius too\n2,3,1")]
    public void Data_that_only_resemble_a_fault_are_kept_in_silence(string text)
    {
        LevelSetField field = Circles(text);
        Assert.Equal(-1, field.Value(2, 3));
        Assert.Empty(field.Warnings);
    }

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
        byte[] marked = [.. encoding.Preamble, .. text];
        Assert.Equal(-0.25, LevelSetField.ReadCircles(folder.Write("a.csv", text)).Value(1, 2));
        Assert.Equal(-0.25, LevelSetField.ReadCircles(folder.Write("a.csv", marked)).Value(1, 2));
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
    [InlineData("x,y,r,g,b\n1,2,255,0,0", "R is a colour")]
    [InlineData("x,y,radius,diameter\n1,2,3,4", "not twice")]
    [InlineData("# x y d\n1 2 3\n# x y r\n4 5 6", "line 3: This header names other columns")]
    [InlineData("1 2 1.#INF", "line 1")]
    [InlineData("x,y,r\n1,2,10 %", "not a number")]
    [InlineData(",x,y,r\ncount,2,2,2\nmean,1,1,1", "no rows")]
    public void A_doubtful_circle_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() => Circles(text)).Message);

    [Theory]
    [InlineData(Hole)]
    [InlineData("x,y\n" + Hole + "0.25,0.25\n")]
    [InlineData("0.25,0.25\n" + Hole)]
    [InlineData("0.25,0.25\n0.75,0.25\n0.75,0.25\n0.75,0.75\n0.25,0.75")]
    [InlineData("0.25,0.75\n\n0.75,0.75\n\n0.75,0.25\n\n0.25,0.25")]
    [InlineData("id,y,x\n1,0.25,0.25\n2,0.25,0.75\n3,0.75,0.75\n4,0.75,0.25")]
    [InlineData("0,1\n" + Hole)]
    [InlineData("x,y,polygon\n.25,.25,a\n5,5,b\n.75,.25,a\n6,5,b\n.75,.75,a\n6,6,b\n.25,.75,a")]
    [InlineData("0.25,0.25\n0.75,0.25\n# upper side\n0.75,0.75\n0.25,0.75")]
    public void A_square_is_the_same_open_closed_doubled_or_reversed(string text)
    {
        LevelSetField square = Polygons(text);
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
    [InlineData("x,y,polygon,ring\n0,0,1,0\n1,0,1,0\n1,1,1,0\n0,1,1,0\n"
        + ".25,.25,1,1\n.75,.25,1,1\n.75,.75,1,1\n.25,.75,1,1")]
    [InlineData("id,ring,x,y\n1,0,0,0\n1,0,1,0\n1,0,1,1\n1,0,0,1\n" + LabelledHole)]
    [InlineData("grain,ring,x,y\n1,0,0,0\n1,0,1,0\n1,0,1,1\n1,0,0,1\n" + LabelledHole)]
    [InlineData("# grain 1\n" + Outer + "# grain 2\n" + Hole)]
    [InlineData(Outer + "% the hole\n" + Hole)]
    [InlineData("0 0 # frame\n1 0\n1 1\n0 1\n.25 .25 # hole\n.75 .25\n.75 .75\n.25 .75")]
    public void Rings_are_parted_by_labels_closing_corners_blank_rows_or_comments(string text)
    {
        LevelSetField frame = LevelSetField.FromPolygons(
            [[(0, 0), (1, 0), (1, 1), (0, 1)], [(0.25, 0.25), (0.75, 0.25), (0.75, 0.75), (0.25, 0.75)]]);
        LevelSetField read = Polygons(text);
        AssertSame(frame, read);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void A_label_that_returns_starts_another_ring()
    {
        LevelSetField read = Polygons("ring,x,y\nA,0,0\nA,1,0\nA,1,1\nB,0,5\nB,1,5\nB,1,6\nA,3,3\nA,4,3\nA,4,4");
        AssertSame(
            LevelSetField.FromPolygons([[(0, 0), (1, 0), (1, 1)], [(0, 5), (1, 5), (1, 6)], [(3, 3), (4, 3), (4, 4)]]),
            read);
        Assert.Empty(read.Warnings);
    }

    // The point (1, 0.5) lies between two triangles, and within the hexagon that their corners also make.
    [Theory]
    [InlineData("# part 1\n0,0\n1,-1\n2,0\n# part 2\n2,1\n1,2\n0,1", "line 6: A new ring was started", 1)]
    [InlineData("# lower\n0,0\n1,-1\n2,0\n# upper\n2,1\n1,2\n0,1", "line 6: No new ring was started", -1)]
    [InlineData("# arc 1\n0,0.4\n1,-1\n2,0.4\n# arc 2\n2,0.6\n1,2\n0,0.6", "No new ring was started", -1)]
    [InlineData("0,-3\n1,-4\n2,-3\n# upper\n2,4\n1,5\n0,4", "A new ring was started", 1)]
    [InlineData("x,y\n0,0\n2,2\n2,0\n0,2", "the ring from line 2", 1)]
    public void Rings_that_may_not_be_as_meant_are_warned_of(string text, string doubt, int sign)
    {
        LevelSetField field = Polygons(text);
        Assert.Contains(doubt, Assert.Single(field.Warnings));
        Assert.Equal(sign, Math.Sign(field.Value(1, 0.5)));
    }

    [Theory]
    [InlineData("0,0\n1,-1\n2,0\n\n2,1\n1,2\n0,1", "line 5: It is ambiguous")]
    [InlineData("x,y,grain\n0,0,a\n1,0,a\n1,1,a\n5,5,b\n6,5,b\n6,6,b", "\"grain\"")]
    [InlineData("vertex,x,y\n1,0,0\n2,1,0\n3,1,1\n1,5,5\n2,6,5\n3,6,6", "several rings")]
    [InlineData("0,0,1\n1,0,2\n1,1,3", "Add a header")]
    [InlineData("ring,x,y\n1,0,0\n1,1,0\n1,1,1\n2,5,5\n2,6,6", "line 5")]
    public void A_doubtful_polygon_file_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() => Polygons(text)).Message);

    [Fact]
    public void Damage_is_survived()
    {
        byte[] circles = [.. "Title\r\nx;y;\"r\"\r\n0,5;0,25;0,125\r\n-1;1.250,0;2\r\n3;4;5e-1\r\n"u8];
        byte[] rings = Encoding.UTF8.GetBytes("x,y\n" + Outer + "\n" + Hole);
        Assert.InRange(Refusals(circles, path => LevelSetField.ReadCircles(path)), 1, 1499);
        Assert.InRange(Refusals(rings, path => LevelSetField.ReadPolygons(path)), 1, 1499);

        static int Refusals(byte[] sound, Action<string> read) =>
            Fuzzing.Refusals<InputFormatException>(sound, 1500, 1 << 20, read);
    }

    private static void AssertSame(LevelSetField expected, LevelSetField actual)
    {
        foreach ((double x, double y) in FieldChecks.Points(50).Concat([new(0, 1250), new(0, 625), new(3.5, 3.5)]))
        {
            Assert.Equal(expected.Value(x, y), actual.Value(x, y));
        }
    }

    private LevelSetField Circles(string text) => LevelSetField.ReadCircles(folder.Write("a.csv", text));

    private LevelSetField Polygons(string text) => LevelSetField.ReadPolygons(folder.Write("a.csv", text));

    private LevelSetField ReadTwoCircles(string text)
    {
        LevelSetField field = Circles(text);
        AssertSame(LevelSetField.FromCircles([(0.5, 0.25, 0.125), (-1, 1250, 2)]), field);
        return field;
    }
}
