namespace DiFem.Cutting;

/// <summary>The form of the equations on a piece.</summary>
internal enum PieceRole : byte
{
    /// <summary>Conforming: u is a polynomial of the whole triangle, given by its nodes.</summary>
    Primal,

    /// <summary>Mixed and hybridised: σ and u follow from the traces on the piece's facets.</summary>
    Mixed,

    /// <summary>Part of a hole, with no equations.</summary>
    Void,
}

/// <summary>How a piece lies in its triangle.</summary>
internal enum PieceShape : byte
{
    /// <summary>All of it.</summary>
    Whole,

    /// <summary>One of two on either side of a chord: a triangle or a quadrilateral.</summary>
    Half,

    /// <summary>One of two on either side of a curve. The first is the curve's Minus side.</summary>
    Curved,

    /// <summary>One of any number of convex polygons. Once roles are given, all but a hole's are triangles.</summary>
    Fragment,
}

/// <summary>A part of one triangle that holds one material.</summary>
/// <param name="Triangle">The triangle.</param>
/// <param name="Index">Its place among the triangle's pieces.</param>
/// <param name="Material">The material or hole.</param>
/// <param name="Role">Its form. A triangle has at most one primal piece.</param>
/// <param name="Shape">How it lies in the triangle.</param>
internal readonly record struct Piece(int Triangle, int Index, int Material, PieceRole Role, PieceShape Shape)
{
    public bool IsWhole => Shape == PieceShape.Whole;

    public bool IsPrimal => Role == PieceRole.Primal;

    public bool IsMixed => Role == PieceRole.Mixed;

    public bool IsVoid => Role == PieceRole.Void;

    /// <summary>For a curved piece, its side of the curve.</summary>
    public Side CurveSide => Index == 0 ? Side.Minus : Side.Plus;
}
