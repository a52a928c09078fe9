using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.Meshes;
using DiFem.Runtime;
using DiFem.Solving.Planar;

namespace DiFem.Solving;

/// <summary>Chooses the solvers to try on a triangle mesh.</summary>
internal static class Strategy
{
    /// <summary>The fastest solver, and then the more robust ones if they fit.</summary>
    public static IEnumerable<ISystemSolver> Solvers(PlanarProblem problem, SolveOptions options, SolveContext context)
    {
        Triangulation mesh = problem.Cut.Mesh;
        Method usual = First(mesh, problem.Formulas.Problem, options);
        Method first = Reconsider(usual, problem.Cut, problem.Formulas, options);
        bool sparseFits = SizeLimit.Fits(mesh.TriangleCount, options.Order, stencil: false);
        bool layered = options.Order == 1 && sparseFits && first != Method.Cholesky && problem.HasHiddenLayers();
        Method[] methods = (first, layered) switch
        {
            _ when !sparseFits => [first],
            (Method.Stencil, false) => [first, Method.LayeredStencil, Method.Cholesky],
            (Method.Stencil, true) => [Method.LayeredStencil, Method.Cholesky],
            (Method.Algebraic, _) => [layered ? Method.Layered : first, Method.Cholesky],
            _ => [first],
        };
        bool mayEconomise = first == Method.Cholesky && options.Solver == LinearSolver.Auto;
        return methods.Select(method => new SerialSolver(method, context, mayEconomise));
    }

    /// <summary>The first method for so many triangles, whose cells have the given aspect if they are a grid.</summary>
    public static Method First(long triangles, double? aspect, ProblemStatement problem, SolveOptions options)
    {
        // A tensor couples the traces that the stencil eliminates, and point smoothers need nearly square cells.
        bool stencil = options.Order == 1 && aspect is >= 0.49 and <= 2.04 && triangles >= 32 && !options.GeneralPath
            && !problem.Materials.Any(material => material.Coefficient?.Is(RoleTraits.Tensor) == true);

        // Off the stencil path Cholesky is the faster up to about 800,000 unknowns, for twice the memory.
        bool small = stencil ? triangles <= 2_000 : triangles <= 600_000 / options.Order;
        return options.Solver == LinearSolver.Cholesky || options.Solver == LinearSolver.Auto && small ? Method.Cholesky
            : stencil ? Method.Stencil : Method.Algebraic;
    }

    /// <summary>Point smoothers slow down on stretched cells or β, so there Cholesky wins to a larger size.</summary>
    public static Method Reconsider(Method method, CutMesh cut, Formulas formulas, SolveOptions options)
    {
        bool large = (long)cut.Mesh.TriangleCount * cut.Order * cut.Order > 4_000_000;
        if (method != Method.Algebraic || options.Solver != LinearSolver.Auto || large)
        {
            return method;
        }

        const int Samples = 32;
        int stretched = 0;
        for (int k = 0; k < Samples; k++)
        {
            int triangle = (int)(k * 0.618034 % 1 * cut.Mesh.TriangleCount);
            Triangle shape = cut.Mesh.Shape(triangle);
            int material = cut.Materials[triangle];
            bool solid = cut.IsPlain(triangle) && !formulas.IsHole(material);
            SymmetricTensor metric = solid ? formulas.Coefficient(material, shape.Centroid).Inverse() : new(1, 0, 1);
            metric = metric.Scaled(1 / metric.Mean);

            // The squared edges over the area, as β measures both: 7 for an equilateral triangle, 8 for half a square.
            double edges = Enumerable.Range(0, 3).Sum(edge => metric.Times(shape.Edge(edge)).Dot(shape.Edge(edge)));
            stretched += edges > 24 * shape.Area * Math.Sqrt(metric.XX * metric.YY - metric.XY * metric.XY) ? 1 : 0;
        }

        return stretched > Samples / 8 ? Method.Cholesky : method;
    }

    public static double Aspect(Box box, int nx, int ny) => box.Width / nx / (box.Height / ny);

    public static Method First(Triangulation mesh, ProblemStatement problem, SolveOptions options)
    {
        double? aspect = mesh is Grid { Nx: > 2, Ny: > 2 } grid ? Aspect(grid.Bounds, grid.Nx, grid.Ny) : null;
        return First(mesh.TriangleCount, aspect, problem, options);
    }
}
