namespace DiFem;

public sealed partial class Solution
{
    /// <summary>
    /// Works out every total but the errors. Each is summed across the processes when first asked for, and kept. Asking
    /// now, in step, means that a process which asks alone later does not wait for ever.
    /// </summary>
    internal void EvaluateTotals()
    {
        // The first piece brings in the mean of a floating solution.
        int triangle = Field.Mesh.Partition.Start;
        _ = Field.Piece(triangle, Field.Cut.Has(triangle, Side.Minus) ? Side.Minus : Side.Plus);
        _ = Energy;
        _ = InterfaceLength;
        _ = Area(Side.Minus);
        _ = Area(Side.Plus);
    }

    /// <summary>Whether <see cref="Errors"/> has an exact solution to compare with.</summary>
    internal bool HasErrors => Field.Formulas.Problem.HasExact && !Field.Mesh.IsPeriodic;
}
