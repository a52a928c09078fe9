using DiFem.Discretization;
using DiFem.Execution;
using DiFem.Petsc.LinearAlgebra;
using DiFem.Petsc.Native;
using DiFem.Petsc.Strips;

namespace DiFem.Petsc.Solving;

/// <summary>Hands the ranks' systems to PETSc as one.</summary>
internal sealed class StripSolver(DiscreteSystem system, StripPartition partition, SolveContext context)
{
    // Past this many unknowns, giving the assembly's garbage back before hypre allocates is worth a collection.
    private const int Large = 50_000;

    private readonly GlobalNodes numbers = new(system, partition);
    private VertexMatrix? vertexRows;

    public long Unknowns => numbers.Count;

    /// <summary>Solves for each mean gradient in turn, and stops after one that fails.</summary>
    public List<(NodalValues Values, Outcome Outcome)> Solve(double[] firstLoad, Point[] gradients, double tolerance)
    {
        // This runs the user's formulas, so it is done while a failure can still be told to the others.
        Surrogate surrogate = system.Surrogate();
        vertexRows = VertexMatrix.Assemble(surrogate, partition, context.Threads);
        return partition.World.InsidePetsc(() =>
        {
            PetscObjects objects = new(partition.World.Build);
            Krylov krylov = Prepare(objects, surrogate, tolerance);
            List<(NodalValues Values, Outcome Outcome)> results = [];
            foreach (Point gradient in gradients.TakeWhile(_ => results.TrueForAll(result => result.Outcome.Reason > 0)))
            {
                double[] x = new double[system.Matrix.Size], load = results.Count == 0 ? firstLoad : system.Load(gradient);
                Outcome outcome = krylov.Solve(load, x);
                context.Return(load);
                results.Add((system.Values(x, gradient), outcome));
            }

            objects.Destroy();
            return results;
        });
    }

    private Krylov Prepare(PetscObjects objects, Surrogate surrogate, double tolerance)
    {
        ReturnMemory();
        VertexMultigrid multigrid = HandOverVertexRows(objects);
        ReturnMemory();
        multigrid.SetUp();
        StripMatrix matrix = new(system.Matrix, system.Own, new(objects, system.Own, numbers.Ghosts, partition.Rank(numbers.Ghosts.Count).Before));
        StripBand band = new(system, partition, matrix, numbers.Ghosts.Keys, context);
        StripPreconditioner preconditioner = new(matrix, band, band.Blends(surrogate), node => system.Places[node].InBand, multigrid);
        return new(partition.World, objects, matrix, preconditioner, tolerance);
    }

    private VertexMultigrid HandOverVertexRows(PetscObjects objects)
    {
        (VertexMatrix rows, vertexRows) = (vertexRows!, null);
        return new(objects, rows, partition);
    }

    private void ReturnMemory()
    {
        if (system.Matrix.Size > Large)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
