using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>A symmetric positive definite matrix.</summary>
internal interface ILinearOperator
{
    int Size { get; }

    /// <summary>Sets <paramref name="product"/> = A <paramref name="vector"/>, and returns their dot product.</summary>
    double Multiply(double[] vector, double[] product);
}

/// <summary>How an iteration ended.</summary>
internal readonly record struct Convergence(bool Converged, int Iterations, double Residual);

/// <summary>
/// Preconditioned conjugate gradients. The plain residual would be blind to the poorer conductor, and dominated by slivers, so
/// the test is on the preconditioned residual z, which estimates the error: both its length and its energy must fall.
/// </summary>
/// <param name="matrix">The system.</param>
/// <param name="preconditioner">Its approximate inverse.</param>
/// <param name="soft">Marks the unknowns, if any, with modes so soft that iterates can dwarf the solution. The length leaves them out.</param>
/// <param name="context">The solve.</param>
internal sealed class ConjugateGradients(ILinearOperator matrix, IPreconditioner preconditioner, bool[]? soft, SolveContext context)
{
    // Partial sums are taken over fixed chunks, so that they round alike on any number of threads.
    private const int Chunk = 1 << 14;

    private readonly int size = matrix.Size;
    private readonly double[] direction = context.RentUninitialized<double>(matrix.Size), work = context.RentUninitialized<double>(matrix.Size);
    private readonly (double Energy, double Length)[] sums = new (double, double)[(matrix.Size + Chunk - 1) / Chunk];

    /// <summary>Solves into <paramref name="x"/>, whose contents are ignored. The load becomes the residual.</summary>
    public Convergence Solve(double[] load, double[] x, double tolerance, int maxIterations, Action<double> progress)
    {
        double[]? original = soft is null ? null : context.RentUninitialized<double>(size);
        load.AsSpan(0, original is null ? 0 : size).CopyTo(original);
        context.ForRanges(size, Chunk, (start, end) => x.AsSpan(start..end).Clear());
        double head = preconditioner.Start(load, x);
        (double Energy, double Length) now = Precondition(load), first = (head + now.Energy, now.Length);
        if (now.Energy == 0 && !load.AsSpan(0, size).ContainsAnyExcept(0.0, -0.0))
        {
            return new(true, 0, 0);
        }

        double firstStep = original is null ? 0 : Dense.Dot(work.AsSpan(0, size), work);
        Convergence result = Iterate(load, x, now, first, tolerance, maxIterations, progress);

        // Steps far longer than the solution leave rounding errors that the updated residual does not show.
        if (result.Converged && original is not null && firstStep > 1e6 * Dense.Dot(x.AsSpan(0, size), x))
        {
            matrix.Multiply(x, work);
            Dense.AddScaled(-1, work.AsSpan(0, size), original);
            Convergence again = Iterate(original, x, Precondition(original), first, tolerance, maxIterations, progress);
            result = again with { Iterations = result.Iterations + again.Iterations };
        }

        return result;
    }

    private Convergence Iterate(
        double[] load, double[] x, (double Energy, double Length) now, (double Energy, double Length) first, double tolerance, int maxIterations,
        Action<double> progress)
    {
        context.ForRanges(size, Chunk, (start, end) => work.AsSpan(start..end).CopyTo(direction.AsSpan(start)));
        (double energy, double length, double residual) = (now.Energy, now.Length, 1);
        for (int iteration = 1; iteration <= maxIterations; iteration++)
        {
            double step = energy / matrix.Multiply(direction, work), previous = energy;
            if (!(step > 0 && double.IsFinite(step)))
            {
                return new(false, iteration, residual);
            }

            context.ForRanges(size, Chunk, (start, end) => Dense.AddScaled(-step, work.AsSpan(start..end), load.AsSpan(start)));
            (energy, length) = Precondition(load);
            residual = Math.Sqrt(Math.Max(Math.Abs(energy) / first.Energy, first.Length > 0 ? length / first.Length : 0));
            double momentum = energy / previous;
            context.ForRanges(size, Chunk, (start, end) =>
                Advance(step, momentum, x.AsSpan(start..end), direction.AsSpan(start..end), work.AsSpan(start..end)));
            if (residual <= tolerance)
            {
                return new(true, iteration, residual);
            }

            progress(Math.Clamp(Math.Log(residual) / Math.Log(tolerance), 0, 1));
        }

        return new(false, maxIterations, residual);
    }

    private (double Energy, double Length) Precondition(double[] residual)
    {
        preconditioner.Apply(residual, work);
        context.ForRanges(size, Chunk, (start, end) =>
            sums[start / Chunk] = (Dense.Dot(work.AsSpan(start..end), residual.AsSpan(start)), SquaredLength(start, end)));
        (double energy, double length) = (0, 0);
        foreach ((double partEnergy, double partLength) in sums)
        {
            (energy, length) = (energy + partEnergy, length + partLength);
        }

        return (energy, length);
    }

    private double SquaredLength(int start, int end)
    {
        double sum = 0;
        for (int run; start < end; start += run + 1)
        {
            run = soft?.AsSpan(start..end).IndexOf(true) is >= 0 and int found ? found : end - start;
            sum += Dense.Dot(work.AsSpan(start, run), work.AsSpan(start));
        }

        return sum;
    }

    /// <summary>x += step × p, then p = z + momentum × p, in one pass over p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(double step, double momentum, Span<double> x, Span<double> p, Span<double> z)
    {
        Span<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x), wideP = MemoryMarshal.Cast<double, Vector<double>>(p),
            wideZ = MemoryMarshal.Cast<double, Vector<double>>(z);
        for (int k = 0; k < wideX.Length; k++)
        {
            wideX[k] += step * wideP[k];
            wideP[k] = wideZ[k] + momentum * wideP[k];
        }

        for (int k = wideX.Length * Vector<double>.Count; k < x.Length; k++)
        {
            x[k] += step * p[k];
            p[k] = z[k] + momentum * p[k];
        }
    }
}
