using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.LinearAlgebra.Cholesky;
using DiFem.LinearAlgebra.Multigrid;

namespace DiFem.Solving;

/// <summary>The preconditioners of a serial solve, fastest first and most robust last.</summary>
internal enum Method
{
    /// <summary>Geometric multigrid on the grid's vertices.</summary>
    Stencil,

    /// <summary>Algebraic multigrid on a stencil and its band, which sees layers that hold no vertex.</summary>
    LayeredStencil,

    /// <summary>Algebraic multigrid on the mesh's vertices.</summary>
    Algebraic,

    /// <summary>As <see cref="LayeredStencil"/>, on any mesh at order 1.</summary>
    Layered,

    Cholesky,
}

/// <summary>Conjugate gradients in one process.</summary>
/// <param name="method">The preconditioner.</param>
/// <param name="context">The solve.</param>
/// <param name="mayEconomise">Whether multigrid takes the place of a Cholesky factor that does not fit.</param>
internal sealed class SerialSolver(Method method, SolveContext context, bool mayEconomise = false) : ISystemSolver
{
    // A prepared solver must leave room for the solutions: those of a periodic cell, at most.
    private const int SpareVectors = 2;

    // Rounding in the slivers of a high order can end the iteration early. Down to here, the result is still of use.
    private const double UsableResidual = 1e-7;

    private ConjugateGradients? iteration;

    public string Name => method switch
    {
        Method.Stencil => "stencil multigrid",
        Method.Algebraic => "algebraic multigrid",
        Method.LayeredStencil or Method.Layered => "algebraic multigrid on all unknowns",
        _ => "Cholesky",
    };

    public bool NeedsStencil => method is Method.Stencil or Method.LayeredStencil;

    /// <summary>Past this many iterations the next method is the better bet.</summary>
    private int Patience => method switch
    {
        Method.Stencil => 60,
        Method.Cholesky => 200,
        _ => 150,
    };

    public void Prepare(ILinearSystem linear)
    {
        var system = (IMeshSystem)linear;
        SolveContext.Mark start = context.MarkMemory();
        try
        {
            iteration = Iteration(system);
        }
        catch (Exception failure) when (mayEconomise && method == Method.Cholesky && MemoryLimit.IsShortage(failure))
        {
            context.Abandon(start);
            method = Method.Algebraic;
        }

        iteration ??= Iteration(system);
    }

    public Convergence Solve(double[] load, double[] solution, Goal goal)
    {
        Convergence result = iteration!.Solve(load, solution, goal);
        if (result.Converged)
        {
            return result;
        }

        string failure = result.Shortfall(Name, goal);
        if (method == Method.Cholesky && result.Residual <= UsableResidual)
        {
            const string Cause = "Rounding in the thinnest pieces allows no more, so small fluxes may have few digits.";
            return result with { Converged = true, Note = $"{failure} {Cause}" };
        }

        return result with { Note = failure };
    }

    private ConjugateGradients Iteration(IMeshSystem system)
    {
        IPreconditioner preconditioner = method switch
        {
            Method.Stencil => StencilCycle(system),
            Method.LayeredStencil => LayeredStencilCycle(system),
            Method.Algebraic => AlgebraicCycle(system),
            Method.Layered => AuxiliarySpace.OnAllUnknowns(system.Matrix, system.InBand(), system.Positions(), context),
            _ => SparseCholesky.Factor(system.Matrix, system.Positions(), context),
        };
        bool[]? soft = system.HasSoftBand ? system.InBand() : null;
        ConjugateGradients prepared = new(system.Operator, preconditioner, soft, Patience, context);
        context.RequireMemory((double)SpareVectors * sizeof(double) * system.Operator.Size);
        return prepared;
    }

    private IPreconditioner StencilCycle(IMeshSystem system)
    {
        IPreconditioner cycle = StencilMultigrid.Create(system.AuxiliaryGrid(), context);
        return ((StencilOperator)system.Operator).Around(cycle, system.Positions());
    }

    private IPreconditioner LayeredStencilCycle(IMeshSystem system)
    {
        var stencil = (StencilOperator)system.Operator;
        IPreconditioner cycle = AlgebraicMultigrid.Create(stencil.ToRows(), system.AllPositions(), context);
        return stencil.Around(cycle, system.Positions());
    }

    private AuxiliarySpace AlgebraicCycle(IMeshSystem system) =>
        AuxiliarySpace.Around(system.Matrix, system.InBand(), system.Positions(), system.Auxiliary(context), context);
}
