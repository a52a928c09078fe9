using DiFem.Formats.Tables;

namespace DiFem.Tests.Formats;

public sealed class SphereTableTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.5,0.25,3,0.125\n-1,1250,-7,2")]
    [InlineData("Beads, run 2\r\n\r\nRadius,Name,Z,Y,X\r\n0.125,a,3,0.25,0.5\r\n2,b,-7,1250,-1\r\n")]
    [InlineData("sep=;\nX;Y;Z;R\n0,5;0,25;3;0,125\n−1;1.250,0;-7;2")]
    [InlineData("# z y x diameter\n3 2.5e-01 5e-01 2.5e-01\n-7 1.25e+03 -1e+00 4e+00")]
    [InlineData("Sphere ID\tXM\tYM\tZM\tSphere diameter (µm)\n1\t.5\t.25\t3\t.25\n2\t-1\t1250\t-7\t4")]
    [InlineData(",0,1,2,3\n0,0.5,0.25,3.0,0.125\n1,-1.0,1250.0,-7.0,2.0")]
    [InlineData("0.5 0.25 3 0.125\n# x y z r\n-1 1250 -7 2")]
    public void Spheres_are_read_however_they_were_saved(string text)
    {
        string path = folder.Write("spheres.csv", text);
        Assert.Equal([new(new(0.5, 0.25, 3), 0.125), new Ball(new(-1, 1250, -7), 2)], BallTable.Spheres(new(path)));

        Solid solid = Solid.ReadSpheres(path);
        Assert.Equal((-0.125, 1.0), (solid.Value(0.5, 0.25, 3), solid.Value(-1, 1250, -4)));
        Assert.Empty(solid.Warnings);
    }

    [Theory]
    [InlineData("id,x,y,z,r\n1,0,0,0,1\n2,4,4,4,2\nMean,2,2,2,1.5", "line 4: The row \"Mean,2,2,2,1.5\" was taken")]
    [InlineData("0,0,0,1\n4,4,8,2\n2,2,4,1.5", "looks like a summary")]
    [InlineData("1,.5,.5,.1\n2,.2,.7,.1\n3,.9,.1,.1", "numbered circles")]
    [InlineData("x,y,z,r,mass\n1,2,2,3,9\n2,3,6,7,9", "distance from the origin")]
    [InlineData("# the centres as z, y and x\n1,2,3,4", "such as \"x,y,z,radius\"")]
    public void Doubts_stay_with_the_solid(string text, string doubt) =>
        Assert.Contains(doubt, Assert.Single(Solid.ReadSpheres(folder.Write("spheres.csv", text)).Warnings));

    [Theory]
    [InlineData("x,y,r\n1,2,3", "line 1: The header names no z")]
    [InlineData("x,y,z\n1,2,3", "names no radius")]
    [InlineData("1,2,3", "3 columns rather than just x, y, z and radius")]
    [InlineData("x,y,z,r\n1,2,3,4\n1,2,,4", "line 3: There is no value in column \"z\"")]
    [InlineData("1,2,3,0", "must be positive")]
    [InlineData("x (mm),y (mm),z (um),r (mm)\n1,2,3,4", "different units")]
    [InlineData("1 2 3 4\n# x y r z\n1 2 4 3", "other columns")]
    public void Faults_name_their_cause(string text, string cause)
    {
        string path = folder.Write("spheres.csv", text);
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() => Solid.ReadSpheres(path)).Message);
    }
}
