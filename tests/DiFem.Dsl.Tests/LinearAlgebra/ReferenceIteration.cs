using DiFem.LinearAlgebra;

namespace DiFem.Tests.LinearAlgebra;

/// <summary>Textbook preconditioned conjugate gradients, by which the preconditioners are judged.</summary>
internal static class ReferenceIteration
{
    /// <summary>A seeded load with a smooth and a rough part, zero where there is no unknown.</summary>
    public static double[] Load(SparseMatrix matrix, int seed = 0)
    {
        var random = new Random(seed);
        double Entry(int row) => matrix.Diagonal(row) == 0 ? 0 : random.NextDouble() - 0.4;
        return [.. Enumerable.Range(0, matrix.Size).Select(Entry)];
    }

    public static double[] Multiply(SparseMatrix matrix, double[] x)
    {
        var product = new double[matrix.Size];
        for (int i = 0; i < matrix.Size; i++)
        {
            product[i] = matrix.Leak[i] * x[i];
            for (int e = matrix.RowStart[i]; e < matrix.RowStart[i + 1]; e++)
            {
                product[i] += matrix.Values[e] * (x[matrix.Columns[e]] - x[i]);
            }
        }

        return product;
    }

    public static double Dot(double[] a, double[] b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>Applies the preconditioner to an output full of NaN, which shows any entry left unset.</summary>
    public static double[] Applied(this IPreconditioner preconditioner, double[] residual)
    {
        var correction = new double[residual.Length];
        Array.Fill(correction, double.NaN);
        preconditioner.Apply(residual, correction);
        return correction;
    }

    /// <summary>Iterates until the preconditioned residual norm has fallen by 1e-10, or 200 times.</summary>
    public static (double[] Solution, int Iterations) Solve(SparseMatrix matrix, IPreconditioner cycle, double[] load)
    {
        double[] x = new double[matrix.Size];
        double[] r = [.. load];
        double[] p = cycle.Applied(r);
        double rho = Dot(r, p);
        double goal = 1e-20 * rho;
        int iterations = 0;
        for (; !(Math.Abs(rho) <= goal) && iterations < 200; iterations++)
        {
            double[] q = Multiply(matrix, p);
            double alpha = rho / Dot(p, q);
            for (int i = 0; i < x.Length; i++)
            {
                x[i] += alpha * p[i];
                r[i] -= alpha * q[i];
            }

            double[] z = cycle.Applied(r);
            double previous = rho;
            rho = Dot(r, z);
            for (int i = 0; i < x.Length; i++)
            {
                p[i] = z[i] + rho / previous * p[i];
            }
        }

        return (x, iterations);
    }

    /// <summary>The largest difference, relative to the largest expected entry.</summary>
    public static double Distance(double[] expected, double[] actual) =>
        expected.Zip(actual, (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max) / expected.Max(Math.Abs);
}
