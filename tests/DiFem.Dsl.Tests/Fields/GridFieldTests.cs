namespace DiFem.Tests.Fields;

public class GridFieldTests
{
    private static readonly Box Unit = new(0, 1, 0, 1);

    [Theory]
    [InlineData(2, 2)]
    [InlineData(3, 9)]
    [InlineData(17, 4)]
    public void Linear_data_are_reproduced_and_held_constant_outside(int columns, int rows)
    {
        static double Plane(double x, double y) => 2 * x - 3 * y + 0.4;
        LevelSetField field = LevelSetField.FromGrid(Sample(columns, rows, Plane), Unit);
        Assert.All(FieldChecks.Points(300), p =>
            Assert.Equal(Plane(Math.Clamp(p.X, 0, 1), Math.Clamp(p.Y, 0, 1)), field.Value(p.X, p.Y), 1e-14));
    }

    [Fact]
    public void Quadratic_data_are_reproduced()
    {
        static double Ellipse(double x, double y) =>
            (x - 0.47) * (x - 0.47) + 2 * (y - 0.52) * (y - 0.52) + x * y / 2 - 0.25;
        LevelSetField field = LevelSetField.FromGrid(Sample(12, 9, Ellipse), Unit);
        Assert.All(FieldChecks.Points(500).Where(p => p is { X: > 0 and < 1, Y: > 0 and < 1 }), p =>
            Assert.Equal(Ellipse(p.X, p.Y), field.Value(p.X, p.Y), 1e-14));
    }

    [Fact]
    public void A_sampled_circle_converges_at_better_than_third_order()
    {
        Assert.InRange(Math.Log2(Error(33) / Error(257)) / 3, 3, 5);

        static double Error(int nodes)
        {
            double[,] values = Sample(nodes, nodes, (x, y) => double.Hypot(x - 0.51, y - 0.48) - 0.3);
            LevelSetField field = LevelSetField.FromGrid(values, Unit);
            return Enumerable.Range(0, 4000)
                .Max(k => Math.Abs(field.Value(0.51 + 0.3 * Math.Cos(k), 0.48 + 0.3 * Math.Sin(k))));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void Steps_make_no_islands(int levels)
    {
        Random random = new(levels);
        double[] heights = [0.01, 10, -0.01, 3, -8, 0.5];
        double[,] values = Sample(33, 33, (_, _) => heights[random.Next(levels)]);
        LevelSetField field = LevelSetField.FromGrid(values, Unit);
        for (int cell = 0; cell < 32 * 32; cell++)
        {
            (int j, int i) = Math.DivRem(cell, 32);
            Assert.Equal(values[j, i], field.Value(i / 32.0, j / 32.0));
            double[] corners = [values[j, i], values[j + 1, i], values[j, i + 1], values[j + 1, i + 1]];
            if (Math.Abs(corners.Sum(Math.Sign)) == 4)
            {
                Assert.All(Enumerable.Range(0, 49), k =>
                    Assert.True(values[j, i] * field.Value((i + k % 7 / 6.0) / 32, (j + k / 7 / 6.0) / 32) > 0));
            }
        }
    }

    [Fact]
    public void Bounds_and_gradient_agree_with_a_private_copy_of_the_values()
    {
        double[,] values = Sample(70, 45, (x, y) => Math.Sin(6 * x) * Math.Cos(5 * y) / 6);
        LevelSetField field = LevelSetField.FromGrid(values, Unit);
        Array.Clear(values);

        Assert.Equal(Math.Sin(6) / 6, field.Value(1, 0));
        field.AssertBounds(slope: 2.5);
        field.AssertGradient();
    }

    [Fact]
    public void Bad_grids_are_refused()
    {
        Assert.Throws<ArgumentException>(() => LevelSetField.FromGrid(new double[1, 5], Unit));
        Assert.Throws<ArgumentException>(() => LevelSetField.FromGrid(new double[2, 2], new(1, 0, 0, 1)));
        Assert.Contains("values[1, 0]", Assert.Throws<ArgumentException>(() =>
            LevelSetField.FromGrid(new[,] { { 0, 0 }, { double.NaN, 0 } }, Unit)).Message);
    }

    private static double[,] Sample(int columns, int rows, Func<double, double, double> function)
    {
        double[,] values = new double[rows, columns];
        for (int node = 0; node < values.Length; node++)
        {
            (int j, int i) = Math.DivRem(node, columns);
            values[j, i] = function(i / (columns - 1.0), j / (rows - 1.0));
        }

        return values;
    }
}
