using DiFem.Execution;

namespace DiFem.LinearAlgebra;

/// <summary>
/// A system on triangles, with all that a solver may want to know about it. Its operator is a
/// <see cref="SparseOperator"/> or a <see cref="StencilOperator"/>.
/// </summary>
internal interface IMeshSystem : ILinearSystem
{
    /// <summary>The sparse rows, which end a vector: all the unknowns, or a stencil's band.</summary>
    SparseMatrix Matrix { get; }

    /// <summary>The rows of <see cref="Matrix"/> that this process answers for. Serially, all.</summary>
    Range OwnRows { get; }

    /// <summary>Whether the band has modes so soft that their size says nothing about the error.</summary>
    bool HasSoftBand { get; }

    /// <summary>Marks the sparse rows that may belong to slivers, and so must be solved exactly.</summary>
    bool[] InBand();

    /// <summary>Where each sparse row's unknown lies.</summary>
    Position[] Positions();

    /// <summary>Where each entry of a whole vector lies: a stencil's grid, and then the sparse rows.</summary>
    Position[] AllPositions();

    /// <summary>The name that every process has for each sparse row's unknown.</summary>
    UnknownKey[] Keys();

    /// <summary>The coarse problem of a sparse operator. Its matrix lives as long as the given context.</summary>
    AuxiliaryProblem Auxiliary(SolveContext matrixContext);

    /// <summary>The coarse problem of a stencil operator, which equals it outside the band.</summary>
    GridOperator AuxiliaryGrid();
}

/// <summary>A problem with no slivers that resembles a system, for multigrid to work on.</summary>
/// <param name="Matrix">Its operator. A node with an empty row is no unknown, and stays zero.</param>
/// <param name="Blends">How each unknown of the system follows its nodes.</param>
/// <param name="Positions">Gives where its nodes lie.</param>
/// <param name="Keys">Gives the name that every process has for each of its nodes.</param>
internal sealed record AuxiliaryProblem(
    SparseMatrix Matrix, Blend[] Blends, Func<Position[]> Positions, Func<UnknownKey[]> Keys);

/// <summary>An unknown's value as a blend of two auxiliary nodes' values.</summary>
internal readonly record struct Blend(int From, int To, double Fraction)
{
    /// <summary>Enough for an unknown of the band, unless the band is divided between processes.</summary>
    public static Blend None => new(-1, -1, 0);

    public bool Exists => From >= 0;
}

/// <summary>Names an unknown alike on every process. It belongs to the process that owns the cell.</summary>
/// <param name="Cell">The first cell that uses it, by its index in the whole mesh.</param>
/// <param name="Slot">
/// Tells apart the unknowns of that cell. A negative slot names an unknown that spans processes, such as a conductor's
/// potential, whatever the cell. A process then has one node for it in its own cells and another in all the rest, so
/// that the whole row is the sum of the processes' own rows.
/// </param>
internal readonly record struct UnknownKey(long Cell, int Slot)
{
    /// <summary>The key of a node that no cell uses.</summary>
    public static UnknownKey None => new(-1, 0);

    public bool Exists => Cell >= 0;

    public bool IsShared => Slot < 0;
}
