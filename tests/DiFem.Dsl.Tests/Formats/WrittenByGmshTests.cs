using System.Diagnostics;
using DiFem.Tests.Meshes;

namespace DiFem.Tests.Formats;

public sealed class WrittenByGmshTests : IDisposable
{
    // A 2 × 1 plate of two halves, one of them clockwise, with a 0.4 × 0.4 hole and a stray point.
    private const string Plate = """
        Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0};
        Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
        Point(7) = {0.3, 0.3, 0}; Point(8) = {0.7, 0.3, 0}; Point(9) = {0.7, 0.7, 0};
        Point(10) = {0.3, 0.7, 0}; Point(11) = {5, 5, 5};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
        Line(7) = {7, 8}; Line(8) = {8, 9}; Line(9) = {9, 10}; Line(10) = {10, 7}; Line(11) = {2, 5};
        Curve Loop(1) = {1, 11, 5, 6}; Curve Loop(2) = {7:10}; Curve Loop(3) = {11, -4, -3, -2};
        Plane Surface(1) = {1, 2}; Plane Surface(2) = {3};
        Mesh.MeshSizeMax = 0.25;

        """;

    private const string Groups = """
        Physical Curve("kühle Wand", 1) = {-6}; Physical Curve("outer", 2) = {1:6}; Physical Curve(30) = {7:10};
        Physical Curve("joint", 4) = {11}; Physical Point("stray", 1) = {11};
        Physical Surface("all", 1) = {1, 2}; Physical Surface("left", 2) = {-1};

        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [RequiresTheory("gmsh")]
    [InlineData("-format msh22", "")]
    [InlineData("-format msh22 -bin -save_parametric -order 2", "")]
    [InlineData("-format msh22 -save_parametric -order 3 -part 2", "Mesh.RecombineAll = 1;")]
    [InlineData("-format msh40 -save_parametric -part 2", "")]
    [InlineData("-format msh41 -save_all -order 5", "Mesh.SecondOrderIncomplete = 1; Recombine Surface{2};")]
    [InlineData("-format msh41 -bin -save_parametric -order 2", "Mesh.RecombineAll = 1;")]
    [InlineData("-format msh41 -bin -part 3 -part_ghosts", "")]
    public void Every_layout_gives_the_same_plate(string options, string script)
    {
        Mesh mesh = Mesh.ReadGmsh(Run(Plate + Groups + script, $"-2 {options}"));
        mesh.AssertConsistent();
        Assert.Empty(mesh.Triangulation.Warnings);
        Assert.Equal(2 - 0.16, mesh.Area(), 1e-12);
        Assert.Equal(["kühle Wand", "outer", "30"], mesh.BoundaryNames);
        Assert.Equal([1, 6, 1.6], mesh.BoundaryNames.Select(name => Math.Round(mesh.Length(name), 10)));
    }

    [RequiresFact("gmsh")]
    public void Without_physical_curves_the_sides_of_the_box_are_named()
    {
        Mesh mesh = Mesh.ReadGmsh(Run(Plate, "-2"));
        Assert.Equal([Boundary.Left, Boundary.Right, Boundary.Bottom, Boundary.Top], mesh.BoundaryNames);
        Assert.Equal([1, 1, 2, 2], mesh.BoundaryNames.Select(name => Math.Round(mesh.Length(name), 10)));
    }

    [RequiresTheory("gmsh")]
    [InlineData("seam", "-2", "Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};")]
    [InlineData("on top of another", "-2", "Rectangle(1) = {0, 0, 0, 1, 1}; Disk(2) = {0.5, 0.5, 0, 0.2};")]
    [InlineData("add a Physical Surface", "-2", "Rectangle(1) = {0, 0, 0, 1, 1}; Physical Curve(1) = {1};")]
    [InlineData("3D", "-3 -bin", "Box(1) = {0, 0, 0, 1, 1, 1};")]
    [InlineData("3D", "-2", "Box(1) = {0, 0, 0, 1, 1, 1};")]
    public void A_common_modelling_mistake_is_named(string cause, string options, string script) =>
        Assert.Contains(cause, Assert.Throws<InputFormatException>(() =>
            Mesh.ReadGmsh(Run($"SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMin = 0.3; {script}", options))).Message);

    // Each of 12 equal chords of the unit circle lies 1 − cos 15° inside it.
    [RequiresTheory("gmsh")]
    [InlineData("-format msh22 -order 2", "")]
    [InlineData("-format msh41 -bin -order 4", "Mesh.RecombineAll = 1; Mesh.SecondOrderIncomplete = 1;")]
    public void Straightened_walls_are_warned_of(string options, string script)
    {
        const string Disc = "SetFactory(\"OpenCASCADE\"); Disk(1) = {0, 0, 0, 1}; Transfinite Curve{1} = 13;";
        Mesh mesh = Mesh.ReadGmsh(Run(Disc + script, $"-2 {options}"));
        Assert.Contains("by up to 0.0341,", Assert.Single(mesh.Triangulation.Warnings));
    }

    [RequiresFact("gmsh")]
    public void Groups_that_saving_all_elements_loses_are_missed()
    {
        string path = Run(Plate + "Physical Curve(\"Top\") = {1};", "-2 -format msh22 -save_all");
        Assert.Contains("-save_all", Assert.Throws<InputFormatException>(() => Mesh.ReadGmsh(path)).Message);
    }

    private string Run(string script, string options)
    {
        string geometry = folder.Write("model.geo", script + "\n"), mesh = folder.PathOf("model.msh");
        using Process gmsh = Process.Start("gmsh", [geometry, .. options.Split(' '), "-v", "1", "-o", mesh]);
        gmsh.WaitForExit();
        Assert.Equal(0, gmsh.ExitCode);
        return mesh;
    }
}
