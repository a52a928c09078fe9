using System.ComponentModel;

namespace DiFem.Runtime;

/// <summary>Where a level set is negative, in terms of the signs of its smooth branches.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Outline
{
    private Outline(OutlineKind kind, params Outline[] parts)
    {
        Kind = kind;
        Parts = parts;
    }

    internal OutlineKind Kind { get; }

    internal Outline[] Parts { get; }

    /// <summary>For a branch, its index among the level sets of <see cref="IKernels"/>.</summary>
    internal int LevelSet { get; private init; }

    internal bool IsStraight { get; private init; }

    /// <summary>Where one smooth function is negative.</summary>
    /// <param name="levelSet">Its index among the level sets of <see cref="IKernels"/>.</param>
    /// <param name="isStraight">Whether it is linear in x and y.</param>
    public static Outline Branch(int levelSet, bool isStraight) =>
        new(OutlineKind.Branch) { LevelSet = levelSet, IsStraight = isStraight };

    /// <summary>Inside any part. With no parts it is empty.</summary>
    public static Outline Union(params Outline[] parts) => new(OutlineKind.Union, parts);

    /// <summary>Inside every part. With no parts it is the whole plane.</summary>
    public static Outline Intersection(params Outline[] parts) => new(OutlineKind.Intersection, parts);

    /// <summary>Inside an odd number of the parts, as a product is.</summary>
    public static Outline Parity(params Outline[] parts) => new(OutlineKind.Parity, parts);

    /// <summary>Outside the part.</summary>
    public static Outline Complement(Outline part) => new(OutlineKind.Complement, part);

    /// <summary>Between two branches. Where they coincide it is a sheet of no thickness, rather than nothing.</summary>
    public static Outline Slab(Outline first, Outline second) => new(OutlineKind.Slab, first, second);
}

internal enum OutlineKind
{
    Branch,
    Union,
    Intersection,
    Parity,
    Complement,
    Slab,
}
