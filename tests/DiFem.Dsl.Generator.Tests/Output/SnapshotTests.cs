namespace DiFem.Generator.Tests.Output;

/// <summary>Shows changes to the generated text. That it is right is for the other tests.</summary>
public class SnapshotTests
{
    [Fact]
    public Task Derived() => Snapshot("""
        [InterfaceProblem, Domain(-2, 2, -2, 2), Neumann(Boundary.Top)]
        public partial class Circle
        {
            public double Radius { get; init; } = 1.1;
            [Coefficient] public double Beta { get; init; } = 10;
            [LevelSet] double Phi(double x, double y) => x * x + y * y - Radius * Radius;
            [Exact] double U(double x, double y) => Phi(x, y) * Math.Sin(2 * x + y);
        }
        """);

    [Fact]
    public Task Opaque() => Snapshot("""
        namespace Lab;
        [InterfaceProblem]
        public partial record Wall(double[] Table, LevelSetField Grains)
        {
            [Domain] public Box Size { get; init; }
            [LevelSet] LevelSetField Shape => Grains;
            [Coefficient] double Beta(double x, double y) => Table[(int)x];
            [Robin(Boundary.Left, Transfer = 5)] double Air(double x, double y) => y < 0 ? Math.Tanh(y) : Table[0];
        }
        """);

    [Fact]
    public Task Faulty() => Snapshot("[InterfaceProblem] partial class Empty;");

    private static Task Snapshot(string source) => Verify(new Build(source).Text, "cs").UseDirectory("Snapshots");
}
