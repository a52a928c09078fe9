using System.Runtime.CompilerServices;
using DiFem.Meshes;

namespace DiFem.Discretization;

/// <summary>The discrete solution on one piece.</summary>
internal struct LocalSolution
{
    public Frame Frame;

    /// <summary>u, post-processed on a mixed piece.</summary>
    public Polynomial U;

    /// <summary>On a mixed piece, the method's own u, one degree below the order.</summary>
    public Polynomial Raw;

    /// <summary>A linear function, from its value at a triangle's first vertex and its rises to the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LocalSolution Plane(in Triangle shape, double first, double toSecond, double toThird)
    {
        var solution = new LocalSolution { Frame = new(default, shape.A, shape.B), U = new(1) };
        ((ReadOnlySpan<double>)[first, toSecond, toThird]).CopyTo(solution.U.Terms);
        return solution;
    }

    /// <summary>A quadratic, from its value, gradient and Hessian at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LocalSolution Quadratic(
        Point centre, double value, Point gradient, SymmetricTensor hessian, double raw)
    {
        var solution = new LocalSolution { Frame = Frame.At(centre), U = new(2) };
        ReadOnlySpan<double> terms = [value, gradient.X, gradient.Y, hessian.XX / 2, hessian.XY, hessian.YY / 2];
        terms.CopyTo(solution.U.Terms);
        solution.Raw.Terms[0] = raw;
        return solution;
    }

    /// <summary>At order 1, the Hessian: a primal piece has none, and a mixed one has unscaled axes.</summary>
    public readonly SymmetricTensor Hessian => new(2 * U.Terms[3], U.Terms[4], 2 * U.Terms[5]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly (double Value, Point Gradient) At(Point offset)
    {
        (double value, Point gradient) = U.At(Frame.Local(offset));
        return (value, Frame.Gradient(gradient));
    }

    public void Raise(double level)
    {
        U.Terms[0] += level;
        Raw.Terms[0] += level;
    }
}
