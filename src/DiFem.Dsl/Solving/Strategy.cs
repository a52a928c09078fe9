using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Solving;

/// <summary>One way to solve the linear system.</summary>
internal enum Method
{
    Stencil,
    Algebraic,
    Cholesky,
}

/// <summary>Chooses the solvers to try, fastest first and most robust last.</summary>
internal static class Strategy
{
    /// <summary>Past this many iterations the next method is the better bet.</summary>
    public static int Patience(Method method) => method switch { Method.Stencil => 60, Method.Algebraic => 150, _ => 200 };

    public static string Name(Method method) =>
        method switch { Method.Stencil => "stencil multigrid", Method.Algebraic => "algebraic multigrid", _ => "Cholesky" };

    /// <summary>The first method for a mesh of so many triangles, whose cells have the given aspect if it is a grid.</summary>
    public static Method First(long triangles, double? aspect, ProblemDescription problem, SolveOptions options)
    {
        // A tensor couples the traces that the stencil eliminates, and point smoothers need cells that are nearly square.
        bool stencil = options.Order == 1 && aspect is >= 0.49 and <= 2.04 && triangles >= 32 && !options.GeneralPath
            && !problem.Minus.Coefficient.Is(RoleTraits.Tensor) && !problem.Plus.Coefficient.Is(RoleTraits.Tensor);
        bool small = triangles <= (stencil ? 2_000 : options.Order == 1 ? 20_000 : 10_000);
        return options.Solver == LinearSolver.Cholesky || options.Solver == LinearSolver.Auto && small ? Method.Cholesky
            : stencil ? Method.Stencil : Method.Algebraic;
    }

    public static double Aspect(Box box, int nx, int ny) => box.Width / nx / (box.Height / ny);

    public static Method First(Triangulation mesh, ProblemDescription problem, SolveOptions options) => First(
        mesh.TriangleCount, mesh is Grid { Nx: > 2, Ny: > 2 } grid ? Aspect(grid.Bounds, grid.Nx, grid.Ny) : null, problem, options);
}
