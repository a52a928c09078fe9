namespace DiFem.Generator.Tests.Harness;

internal delegate void Kernel(Batch input, Batch output);

/// <summary>Runs kernels on rows of numbers.</summary>
internal static class Table
{
    private const double Untouched = -12345.678;

    public static IProblemKernels Kernels(this IInterfaceProblem problem) => problem.Bind().Kernels;

    public static ProblemDescription Description(this IInterfaceProblem problem) => problem.Bind().Description;

    public static double Phi(this IInterfaceProblem problem, double x, double y) => Row(problem.Kernels().LevelSet, 1, x, y)[0];

    public static Kernel On(Action<Side, Batch, Batch> kernel, Side side) => (input, output) => kernel(side, input, output);

    /// <summary>One row alone, which takes the scalar path.</summary>
    public static double[] Row(Kernel kernel, int columns, params double[] row) => Rows(kernel, columns, [row])[0];

    /// <summary>A row by the scalar path, and then by the vector path.</summary>
    public static double[][] BothPaths(Kernel kernel, int columns, params double[] row) =>
        [Row(kernel, columns, row), Rows(kernel, columns, [.. Enumerable.Repeat(row, 8)])[0]];

    /// <summary>Also asserts that nothing is written past the last row.</summary>
    public static double[][] Rows(Kernel kernel, int columns, double[][] rows)
    {
        int stride = rows.Length + 3;
        double[] input =
            [.. Enumerable.Range(0, rows[0].Length * stride).Select(at => at % stride < rows.Length ? rows[at % stride][at / stride] : 0)];
        double[] output = [.. Enumerable.Repeat(Untouched, columns * stride)];
        kernel(new(input, rows.Length, stride), new(output, rows.Length, stride));
        Assert.All(output.Where((_, at) => at % stride >= rows.Length), value => Assert.Equal(Untouched, value));
        return [.. rows.Select((_, row) => Enumerable.Range(0, columns).Select(column => output[column * stride + row]).ToArray())];
    }

    /// <summary>Each entry within the tolerance, relative to itself plus the floor.</summary>
    public static void AssertClose(double[] expected, double[] actual, double tolerance = 1e-13, double floor = 0)
    {
        bool close = expected.Length == actual.Length && expected.Zip(actual).All(
            pair => pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) / (Math.Abs(pair.First) + floor) <= tolerance);
        Assert.True(close, $"Expected {string.Join(", ", expected)}\nActual   {string.Join(", ", actual)}");
    }
}
