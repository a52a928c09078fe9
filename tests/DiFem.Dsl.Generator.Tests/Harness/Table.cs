namespace DiFem.Generator.Tests.Harness;

internal delegate void Kernel(Batch input, Batch output);

/// <summary>Runs kernels on rows of numbers.</summary>
internal static class Table
{
    private const double Untouched = -12345.678;

    public static BoundProblem Bound(this IInterfaceProblem problem) => problem.Bind();

    public static IKernels Kernels(this IInterfaceProblem problem) => problem.Bind().Kernels;

    public static ProblemStatement Description(this IInterfaceProblem problem) => problem.Bind().Statement;

    public static double Phi(this IInterfaceProblem problem, double x, double y) =>
        Row(problem.Kernels().LevelSet, 1, x, y)[0];

    // The first level set is the whole formula of the first layer, and a class with sides has only that layer.
    public static void LevelSet(this IKernels kernels, Batch input, Batch output) => kernels.LevelSet(0, input, output);

    public static void LevelSetGradient(this IKernels kernels, Batch input, Batch output) =>
        kernels.LevelSetGradient(0, input, output);

    public static void InterfaceData(this IKernels kernels, Batch input, Batch output) =>
        kernels.InterfaceData((int)Side.Minus, (int)Side.Plus, input, output);

    public static void BoundaryData(this IKernels kernels, int condition, Side side, Batch input, Batch output) =>
        kernels.BoundaryData(condition, (int)side, input, output);

    public static Kernel On(Action<int, Batch, Batch> kernel, Side side) => On(kernel, (int)side);

    public static Kernel On(Action<int, Batch, Batch> kernel, int index) =>
        (input, output) => kernel(index, input, output);

    public static Kernel On(Action<int, int, Batch, Batch> kernel, int first, int second) =>
        (input, output) => kernel(first, second, input, output);

    /// <summary>One row alone, which takes the scalar path.</summary>
    public static double[] Row(Kernel kernel, int columns, params double[] row) => Rows(kernel, columns, [row])[0];

    /// <summary>A row by the scalar path, and then by the vector path.</summary>
    public static double[][] BothPaths(Kernel kernel, int columns, params double[] row) =>
        [Row(kernel, columns, row), Rows(kernel, columns, [.. Enumerable.Repeat(row, 8)])[0]];

    /// <summary>Also asserts that nothing is written past the last row.</summary>
    public static double[][] Rows(Kernel kernel, int columns, double[][] rows)
    {
        int stride = rows.Length + 3;
        double Entry(int at) => at % stride < rows.Length ? rows[at % stride][at / stride] : 0;
        double[] input = [.. Enumerable.Range(0, rows[0].Length * stride).Select(Entry)];
        double[] output = [.. Enumerable.Repeat(Untouched, columns * stride)];
        kernel(new(input, rows.Length, stride), new(output, rows.Length, stride));
        Assert.All(output.Where((_, at) => at % stride >= rows.Length), value => Assert.Equal(Untouched, value));
        return [.. rows.Select((_, row) => output.Where((_, at) => at % stride == row).ToArray())];
    }

    /// <summary>Each entry within the tolerance, relative to itself plus the floor.</summary>
    public static void AssertClose(double[] expected, double[] actual, double tolerance = 1e-13, double floor = 0)
    {
        bool IsClose(double wanted, double found) =>
            wanted.Equals(found) || Math.Abs(wanted - found) / (Math.Abs(wanted) + floor) <= tolerance;
        bool isClose = expected.Length == actual.Length && expected.Zip(actual, IsClose).All(close => close);
        Assert.True(isClose, $"Expected {string.Join(", ", expected)}\nActual   {string.Join(", ", actual)}");
    }
}
