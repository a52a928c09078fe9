using System.Xml.Linq;
using DiFem.Petsc.Tests.Harness;
using DiFem.Petsc.Tests.Ranks;
using Xunit.Abstractions;

namespace DiFem.Petsc.Tests;

public sealed class SurveyTests(Surveys surveys, ITestOutputHelper log) : IClassFixture<Surveys>
{
    public static TheoryData<int> RankCounts => [1, 2, 3, 4];

    private IEnumerable<string> Names => Catalogue.Cases(surveys.Folder).Keys;

    [ClusterTheory, MemberData(nameof(RankCounts))]
    public void Every_rank_gets_the_serial_answer_or_the_serial_failure(int ranks) => Assert.All(Names, name =>
    {
        Reading expected = surveys.Serial(name);
        bool mustFail = name.StartsWith("fails", StringComparison.Ordinal);
        Assert.True(mustFail == expected.Failure is not null, $"{name}: {expected.Message}");
        foreach ((int rank, Reading found) in surveys.On(ranks, name).Index())
        {
            bool endsAlike = expected.Failure == found.Failure && expected.Warnings == found.Warnings;
            Assert.True(endsAlike, $"{name}: {found} should be like {expected}");
            (double worst, string what) = expected.Figures
                .Select(group => (Difference(group.Value, found.Figures[group.Key]), group.Key)).Append((0, "")).Max();
            if (rank == 0)
            {
                log.WriteLine($"{name}: {found.Iterations} iterations, {what} within {worst:0e0}");
            }

            Assert.True(worst <= 1e-8, $"{name}: the {what} differ by {worst}");
        }
    });

    // An extreme contrast takes a solve and up to four corrections.
    [ClusterTheory, MemberData(nameof(RankCounts))]
    public void Iterations_stay_under_40_for_each_solve(int ranks) => Assert.All(Names, name =>
    {
        int solves = name.StartsWith("extreme", StringComparison.Ordinal) ? 5 : 1;
        Assert.InRange(surveys.On(ranks, name)[0].Iterations, 0, 39 * solves);
    });

    [ClusterTheory]
    [InlineData("order 2", nameof(NotSupportedException), "Order = 2")]
    [InlineData("Cholesky", nameof(NotSupportedException), "LinearSolver.Cholesky")]
    [InlineData("polygon", nameof(NotSupportedException), "[PolygonDomain]")]
    [InlineData("no domain", nameof(NotSupportedException), "rectangular [Domain]")]
    [InlineData("too few rows", nameof(ArgumentOutOfRangeException), "2 rows for 3 ranks")]
    [InlineData("too many cells", nameof(ArgumentOutOfRangeException), "Use more ranks")]
    [InlineData("different cells", nameof(InvalidOperationException), "Every rank must make this call")]
    [InlineData("different problems", nameof(InvalidProblemException), "must be the same on every rank")]
    [InlineData("bug on the last rank", nameof(DiFemException), "Rank 2 failed. System.NullReferenceException")]
    [InlineData("missing TIFF", nameof(FileNotFoundException), "absent.tif")]
    [InlineData("row left unset", nameof(ArgumentException), "Value 0 of row 0 is NaN")]
    [InlineData("point outside", nameof(ArgumentOutOfRangeException), "(0, 3) is outside the domain")]
    [InlineData("no folder", nameof(DirectoryNotFoundException), "absent")]
    [InlineData("fails: negative coefficient at the top", nameof(InvalidProblemException), "'BetaPlus'")]
    [InlineData("fails: past the highest contrast", nameof(InvalidProblemException), "the limit is 1e24")]
    public void A_failure_is_thrown_on_every_rank(string name, string type, string words)
    {
        foreach (Reading reading in surveys.On(3, name))
        {
            Assert.Equal(type, reading.Failure);
            Assert.Contains(words, reading.Message, StringComparison.Ordinal);
        }
    }

    // A quarter of the 121 rows, and on each side 7 for the window, 2 for probes, 4 for slopes and 1 for rounding.
    [ClusterFact]
    public void A_rank_reads_only_the_rows_around_its_strip() =>
        Assert.All(surveys.On(4, "rows read"), reading => Assert.InRange(reading.Figures["rows"][0], 31, 31 + 2 * 14));

    [ClusterTheory, MemberData(nameof(RankCounts))]
    public void The_pieces_of_a_pvtu_add_up_to_the_serial_file(int ranks)
    {
        Assert.Null(surveys.On(ranks, "pvtu")[0].Message);
        string path = Path.Combine(surveys.Folder, "whole.vtu");
        new DiFem.Tests.Problems.Insulated().Solve(48).WriteVtu(path);
        XElement index = XElement.Load(Path.Combine(surveys.Folder, $"u & v on {ranks}.pvtu"));
        VtuFile[] pieces = [.. index.Descendants("Piece")
            .Select(piece => new VtuFile(Path.Combine(surveys.Folder, piece.Attribute("Source")!.Value)))];

        Assert.Equal(ranks, pieces.Length);
        Assert.All(["Points", "u", "error"], name => Assert.Equal(
            new VtuFile(path).Numbers(name),
            pieces.SelectMany(piece => piece.Numbers(name)),
            (a, b) => Math.Abs(a - b) < 1e-8));
    }

    [ClusterFact("/usr/bin/python3", "/usr/lib/python3/dist-packages/vtkmodules")]
    public void VTK_reads_the_pvtu()
    {
        const string Script = """
            import sys
            from vtkmodules.vtkIOXML import vtkXMLPUnstructuredGridReader
            reader = vtkXMLPUnstructuredGridReader()
            reader.SetFileName(sys.argv[1])
            reader.Update()
            grid = reader.GetOutput()
            materials = grid.GetCellData().GetArray("material")
            print(grid.GetBounds(), grid.GetPointData().GetVectors().GetName(), materials.GetRange())
            """;
        Assert.Null(surveys.On(3, "pvtu")[0].Message);
        string path = Path.Combine(surveys.Folder, "u & v on 3.pvtu");
        var launch = Launch.Run("/usr/bin/python3", ["-c", Script, path], []);

        Assert.Equal(("(-2.0, 2.0, -2.0, 2.0, 0.0, 0.0) flux (0.0, 1.0)", ""), (launch.Output.Trim(), launch.Error));
    }

    /// <summary>The largest difference, relative to the largest of the group.</summary>
    private static double Difference(double[] expected, double[] found) =>
        expected.Zip(found, (a, b) => a == b ? 0 : Math.Abs(a - b) / expected.Max(Math.Abs)).DefaultIfEmpty().Max();
}
