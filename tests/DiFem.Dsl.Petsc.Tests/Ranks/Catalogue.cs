using BitMiracle.LibTiff.Classic;
using DiFem.Imaging;
using DiFem.Tests.Problems;
using static System.Math;

namespace DiFem.Petsc.Tests.Ranks;

/// <summary>
/// The problems that the ranks and the serial solver both solve. With 48 rows, borders lie at quarters and thirds of
/// the height.
/// </summary>
internal static class Catalogue
{
    private static readonly Box Unit = new(0, 1, 0, 1);

    public static Dictionary<string, Case> Cases(string folder, bool inParts = false)
    {
        Opaque opaque = new() { Inner = (x, y) => 5 + x * y, InnerHeat = (x, _) => x, Contact = (_, y) => y };
        Discs lostSpeck = new() { Second = (0.091, 0.905, 0.003) };
        var circles = LevelSetField.FromCircles([(0.3, 0.25, 0.2), (0.7, 0.75, 0.25), (0.9, 0, 0.15)]);
        Dictionary<string, Case> cases = new()
        {
            ["ellipse with every condition"] = new(new Ellipse { Contact = 0.1, Axes = (0.6, 0.2) }),
            ["firm Robin wall"] = new(new Ellipse { Transfer = 1e9 }),
            ["rows that do not divide"] = new(new Variable(), 37),
            ["four rows a rank"] = new(new Cylinder { Inner = 1e4 }, 16),
            ["four rows a rank, periodic"] = new(new Cylinder { Inner = 1e4, Shift = 1.2 }, 17, Periodic: true),
            ["tensor"] = new(new VariableTensor()),
            ["tensor, periodic"] = new(new VariableTensor(), Periodic: true),
            ["wide box"] = new(new TensorPatch { Curvature = 1 }, 60),
            ["floating"] = new(new Insulated { Beta = 1e4 }),
            ["floating with a source"] = new(new Cooled()),
            ["one material"] = new(new Cylinder { Radius = 9 }),
            ["stiff side mixed"] = new(new Cylinder(), Options: new() { MixedSide = Side.Minus, Threads = 2 }),
            ["opaque"] = new(opaque),
            ["far from the origin"] = new(new Layer { Offset = 1e3, Length = 0.5 }),
            ["thin ring"] = new(new Annulus { Width = 0.07, Inner = 0.47 }),
            ["square with corners on borders"] = new(new Block()),
            ["tip that crosses a border"] = Polygon((0.51, 0.63), (0.45, -0.1), (0.57, -0.1)),
            ["contact resistance, periodic"] =
                new(new Discs { First = (0.9, 0.1, 0.33), Contact = 0.05 }, Periodic: true),
            ["layers that meet at the seam"] =
                new(new Patch { Normal = (0, 1), Through = (0, 0.5), Inner = 100, Contact = 0.01 }, Periodic: true),
            ["slant broken at both seams"] = new(new Patch { Inner = 1e3 }, Periodic: true),
            ["circles"] = new(new Shaped { Shape = circles }),
            ["node fixed from beyond the overlap"] =
                new(new Patch { Normal = (-1, 1), Through = (0, 19.7 / 48), Inner = 1e3 }),
            ["lost speck, allowed"] = new(lostSpeck, Options: new() { AllowUnresolved = true }),
            ["fails: lost speck"] = new(lostSpeck),
            ["fails: lost fibre"] = new(new Opaque { Shape = (x, _) => Abs(x - 0.5065) - 0.0015 }),
            ["thin fibre"] = Polygon((0.505, -1), (0.508, -1), (0.508, 2), (0.505, 2)),
            ["fails: negative coefficient at the top"] = new(new Opaque { Outer = (_, y) => y > 0.97 ? -1 : 1 }),
            ["fails: out of balance"] = new(new Cooled { Share = 0.5 }),
            ["fails: wrong exact solution"] = new(new Breakable { Step = 0.1 }),
        };
        cases["thermal bridge"] = new(new Roof(), 256);
        cases["three materials and a hole"] = new(new Assorted());
        cases["conductors"] = new(new Triaxial { Charge = 2 });
        cases["loose island"] = new(new Moated());
        cases["axisymmetric"] = new(new Pellet());
        cases["random scene"] = new(RandomScenes.Of(3));
        cases["random scene, periodic"] = new(RandomScenes.Of(5), Periodic: true);
        cases["fails: heated loose island"] = new(new Moated { Heat = 1 });
        foreach (double beta in (double[])[1e-6, 1e6])
        {
            cases[$"cylinder at {beta:0e0}"] = new(new Cylinder { Inner = beta });
            Case islands = new(new Islands { Beta = beta }, 72) { IsStiff = beta > 1 };
            cases[$"islands at {beta:0e0}"] = islands;
            cases[$"islands at {beta:0e0}, periodic"] = islands with { Periodic = true };
            cases[$"fibres across borders at {beta:0e0}"] = new(new Stripes { Beta = beta });
            foreach (double shift in (double[])[0, 1e-9, -1e-9])
            {
                cases[$"{shift:0e0} off the borders at {beta:0e0}"] = new(new Bands { Beta = beta, Shift = shift });
            }

            cases[$"upright sliver at {beta:0e0}"] =
                new(new Patch { Normal = (1, 0), Through = (0.5 + 1e-9, 0), Inner = beta });
            cases[$"diagonal sliver at {beta:0e0}"] =
                new(new Patch { Normal = (1, -1), Through = (1e-9, 0), Inner = beta });
        }

        cases["extreme: firm Robin wall"] = new(new Insulation { Film = 1e25, Offset = 1e6 }, 24);
        cases["extreme: loose Robin wall"] = new(new Insulation { Film = 2, Offset = 293 }, 24) { IsStiff = true };
        cases["extreme: islands"] = new(new Islands { Beta = 1e24 }) { IsStiff = true };
        cases["extreme: islands, periodic"] = cases["extreme: islands"] with { Periodic = true };
        cases["extreme: fibres across borders"] = new(new Stripes { Beta = 1e16 });
        cases["fails: past the highest contrast"] = new(new Cylinder { Inner = 1e26 }, 16, Periodic: true);

        foreach (bool periodic in (bool[])[false, true])
        {
            LevelSetField grid = inParts
                ? GridLevelSet.FromRows(121, 90, Unit, ReadRow)
                : LevelSetField.FromGrid(WholeGrid(), Unit);
            cases[periodic ? "grid, periodic" : "grid"] = new(new Shaped { Shape = grid }, 96, periodic);
            foreach (string name in (string[])["grey", "segmented"])
            {
                string path = Path.Combine(folder, name + ".tif");
                LevelSetField image = inParts ? ImageLevelSet.OpenTiff(path, Unit) : ImageLevelSet.Read(path, Unit);
                cases[$"{name} TIFF{(periodic ? ", periodic" : "")}"] = new(new Shaped { Shape = image }, 64, periodic);
            }
        }

        return cases;
    }

    public static void WriteFiles(string folder)
    {
        // The lighting is uneven, so no strip would find the threshold of the whole by itself.
        WriteTiff(Path.Combine(folder, "grey.tif"), (x, y) => 100 + 30 * y + 70 * Tanh(8 * Blobs(x, y)));
        WriteTiff(Path.Combine(folder, "segmented.tif"), (x, y) => Blobs(x, y) < 0 ? 0 : 255);
    }

    public static void ReadRow(int j, Span<double> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            row[i] = Blobs(i / 89.0, j / 120.0);
        }
    }

    private static Case Polygon(params (double X, double Y)[] corners) =>
        new(new Shaped { Shape = LevelSetField.FromPolygons([corners]) });

    private static double Blobs(double x, double y) => Sin(9 * x + 1.6) * Cos(11 * y + x) + 0.4;

    private static double[,] WholeGrid()
    {
        double[,] values = new double[121, 90];
        for (int k = 0; k < values.Length; k++)
        {
            values[k / 90, k % 90] = Blobs(k % 90 / 89.0, k / 90 / 120.0);
        }

        return values;
    }

    private static void WriteTiff(string path, Func<double, double, double> grey)
    {
        const int Width = 200, Height = 450;
        using Tiff tiff = Tiff.Open(path, "w");
        tiff.SetField(TiffTag.IMAGEWIDTH, Width);
        tiff.SetField(TiffTag.IMAGELENGTH, Height);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.ROWSPERSTRIP, 7);
        for (int j = 0; j < Height; j++)
        {
            double y = (j + 0.5) / Height;
            byte[] row = [.. Enumerable.Range(0, Width).Select(i => (byte)grey((i + 0.5) / Width, y))];
            Assert.True(tiff.WriteScanline(row, j));
        }
    }
}
