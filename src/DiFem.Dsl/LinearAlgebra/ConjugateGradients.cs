using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>What is asked of an iteration.</summary>
/// <param name="Tolerance">How far the preconditioned residual must fall below that of a zero solution.</param>
/// <param name="Progress">Told the share of that fall which is done.</param>
/// <param name="HasGuess">Whether the solution vector holds a first guess. If not, its contents are ignored.</param>
internal readonly record struct Goal(double Tolerance, Action<double>? Progress = null, bool HasGuess = false);

/// <summary>How an iteration ended.</summary>
/// <param name="Converged">Whether it reached its goal.</param>
/// <param name="Iterations">The steps taken.</param>
/// <param name="Residual">How far the preconditioned residual fell.</param>
/// <param name="Note">A sentence for the user: why it failed, or a warning if it did not.</param>
internal readonly record struct Convergence(bool Converged, int Iterations, double Residual, string? Note = null)
{
    /// <summary>Says how an iteration with some preconditioner fell short.</summary>
    public string Shortfall(string preconditioner, Goal goal) => InvariantText.Of(
        $"CG with {preconditioner} stopped at a relative residual of {Residual:G3}, short of {goal.Tolerance:G3},",
        $"after {Iterations} iterations.");
}

/// <summary>
/// Preconditioned conjugate gradients. The plain residual would be blind to the poorer conductor, and dominated by
/// slivers, so the test is on the preconditioned residual z, which estimates the error: both its length and its energy
/// must fall.
/// </summary>
/// <param name="matrix">The system.</param>
/// <param name="preconditioner">Its approximate inverse.</param>
/// <param name="soft">
/// Marks the unknowns, if any, with modes so soft that iterates can dwarf the solution. The length leaves them out.
/// </param>
/// <param name="maxIterations">Where to give up.</param>
/// <param name="context">The solve.</param>
internal sealed class ConjugateGradients(
    ILinearOperator matrix, IPreconditioner preconditioner, bool[]? soft, int maxIterations, SolveContext context)
{
    // Partial sums are taken over fixed chunks, so that they round alike on any number of threads.
    private const int Chunk = 1 << 14;

    // A step this many times longer than the solution leaves rounding errors that the updated residual does not show.
    private const double LongStep = 1e3;

    // A load that is smaller than one by this much would underflow in the sums of squares. It is a power of two.
    private static readonly double Magnified = Math.ScaleB(1, 400);

    private readonly int size = matrix.Size;
    private readonly double[] residual = context.RentUninitialized<double>(matrix.Size);
    private readonly double[] direction = context.RentUninitialized<double>(matrix.Size);
    private readonly double[] work = context.RentUninitialized<double>(matrix.Size);
    private readonly Norms[] sums = new Norms[(matrix.Size + Chunk - 1) / Chunk];

    /// <summary>Solves into <paramref name="x"/>, and leaves the load as it is.</summary>
    public Convergence Solve(double[] load, double[] x, Goal goal)
    {
        double[] start = goal.HasGuess ? work : x;
        context.ForRanges(size, Chunk, (first, end) =>
        {
            start.AsSpan(first..end).Clear();
            load.AsSpan(first..end).CopyTo(residual.AsSpan(first));
        });
        double head = preconditioner.Start(residual, start);
        Norms now = Precondition(direction);
        Norms reference = now with { Energy = head + now.Energy };
        if (now.Energy == 0 && !residual.AsSpan(0, size).ContainsAnyExcept(0.0, -0.0))
        {
            start.AsSpan(0, size).CopyTo(x);
            return new(true, 0, 0);
        }

        if (Math.Abs(reference.Energy) < 1 / (Magnified * Magnified) && !goal.HasGuess)
        {
            return SolveMagnified(load, x, goal);
        }

        if (goal.HasGuess)
        {
            return Resume(load, x, reference, goal);
        }

        double firstStep = soft is null ? 0 : Length(direction);
        Convergence result = Iterate(x, now, reference, goal);
        if (soft is null || !result.Converged || firstStep <= LongStep * Length(x))
        {
            return result;
        }

        Convergence again = Resume(load, x, reference, goal);
        return again with { Iterations = result.Iterations + again.Iterations };
    }

    /// <summary>x += step × p, then p = z + momentum × p, in one pass over p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Advance(double step, double momentum, Span<double> x, Span<double> p, Span<double> z)
    {
        Span<Vector<double>> wideX = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> wideP = MemoryMarshal.Cast<double, Vector<double>>(p);
        Span<Vector<double>> wideZ = MemoryMarshal.Cast<double, Vector<double>>(z);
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

    private Convergence SolveMagnified(double[] load, double[] x, Goal goal)
    {
        Convergence result = Solve([.. load.Take(size).Select(entry => entry * Magnified)], x, goal);
        for (int k = 0; k < size; k++)
        {
            x[k] /= Magnified;
        }

        return result;
    }

    /// <summary>Iterates from the true residual of <paramref name="x"/>.</summary>
    private Convergence Resume(double[] load, double[] x, Norms reference, Goal goal)
    {
        matrix.Multiply(x, work);
        load.AsSpan(0, size).CopyTo(residual);
        Dense.AddScaled(-1, work.AsSpan(0, size), residual);

        Array.Clear(work);
        preconditioner.Start(residual, work);
        Dense.AddScaled(1, work.AsSpan(0, size), x);

        Norms now = Precondition(direction);
        return now.Energy == 0 ? new(true, 0, 0) : Iterate(x, now, reference, goal);
    }

    /// <summary>Needs the residual of <paramref name="x"/>, and that preconditioned as the first direction.</summary>
    private Convergence Iterate(double[] x, Norms now, Norms reference, Goal goal)
    {
        double fall = 1;
        for (int iteration = 1; iteration <= maxIterations; iteration++)
        {
            double energy = now.Energy;
            double step = energy / matrix.Multiply(direction, work);
            if (!(step > 0 && double.IsFinite(step)))
            {
                return new(false, iteration, fall);
            }

            context.ForRanges(size, Chunk, (start, end) =>
                Dense.AddScaled(-step, work.AsSpan(start..end), residual.AsSpan(start)));
            now = Precondition(work);
            double momentum = now.Energy / energy;
            context.ForRanges(size, Chunk, (start, end) =>
                Advance(step, momentum, x.AsSpan(start..end), direction.AsSpan(start..end), work.AsSpan(start..end)));

            fall = now.RelativeTo(reference);
            if (fall <= goal.Tolerance)
            {
                return new(true, iteration, fall);
            }

            goal.Progress?.Invoke(Math.Clamp(Math.Log(fall) / Math.Log(goal.Tolerance), 0, 1));
        }

        return new(false, maxIterations, fall);
    }

    private Norms Precondition(double[] z)
    {
        preconditioner.Apply(residual, z);
        context.ForRanges(size, Chunk, (start, end) =>
        {
            double energy = Dense.Dot(z.AsSpan(start..end), residual.AsSpan(start));
            sums[start / Chunk] = new(energy, SquaredFirmLength(z, start, end));
        });

        Norms total = default;
        foreach (Norms part in sums)
        {
            total = new(total.Energy + part.Energy, total.SquaredLength + part.SquaredLength);
        }

        return total;
    }

    private double Length(double[] vector) => Math.Sqrt(Dense.Dot(vector.AsSpan(0, size), vector));

    /// <summary>The sum of squares over the unknowns in a range that are not soft.</summary>
    private double SquaredFirmLength(double[] z, int start, int end)
    {
        double sum = 0;
        while (start < end)
        {
            int nextSoft = soft is null ? -1 : soft.AsSpan(start..end).IndexOf(true);
            int run = nextSoft < 0 ? end - start : nextSoft;
            sum += Dense.Dot(z.AsSpan(start, run), z.AsSpan(start));
            start += run + 1;
        }

        return sum;
    }

    /// <summary>z · r and z · z.</summary>
    private readonly record struct Norms(double Energy, double SquaredLength)
    {
        public double RelativeTo(Norms reference)
        {
            double length = reference.SquaredLength > 0 ? SquaredLength / reference.SquaredLength : 0;
            return Math.Sqrt(Math.Max(Math.Abs(Energy) / reference.Energy, length));
        }
    }
}
