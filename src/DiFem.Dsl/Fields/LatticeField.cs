using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>A function on the cells of a lattice, each with coordinates (s, t) from 0 to 1.</summary>
internal interface IPatches
{
    double Value(int i, int j, double s, double t);

    Point Gradient(int i, int j, double s, double t);

    /// <summary>Encloses the function over a whole cell.</summary>
    Interval Range(int i, int j);

    /// <summary>Encloses the function over a part of a cell, rounding included.</summary>
    Interval Range(int i, int j, Interval s, Interval t);
}

/// <summary>
/// One direction of a lattice: <paramref name="Steps"/> equal steps span <paramref name="Length"/> from
/// <paramref name="Start"/>, and <paramref name="Cells"/> cells begin <paramref name="Offset"/> steps in.
/// </summary>
internal readonly record struct LatticeAxis(double Start, double Length, int Steps, double Offset, int Cells)
{
    // The share of a step by which a point on the edge may lie outside, through rounding.
    private const double EdgeSlack = 1e-6;

    /// <summary>The cell of a coordinate and the place in it. The map is monotone even in floating point.</summary>
    public (int Cell, double Place) Locate(double x)
    {
        double u = Math.Clamp(Position(x), 0, Cells);
        int cell = Math.Min((int)u, Cells - 1);
        return (cell, u - cell);
    }

    /// <summary>The derivative of the place, which stands still once clearly beyond the ends.</summary>
    public double Slope(double x) =>
        Math.Abs(Position(x) - Cells / 2.0) <= Cells / 2.0 + EdgeSlack ? Steps / Length : 0;

    /// <summary>
    /// Whether a range stays within a step of the data, as it does where values are given at cells' centres.
    /// </summary>
    public bool Covers(double min, double max) =>
        min >= Start - Length / Steps && max <= Start + Length + Length / Steps;

    private double Position(double x) => (x - Start) / Length * Steps - Offset;
}

/// <summary>
/// A level set interpolated on a lattice. Beyond the lattice it has the value at the nearest point of it.
/// </summary>
internal sealed class LatticeField<TPatches>(TPatches patches, LatticeAxis across, LatticeAxis up) : LevelSetField
    where TPatches : struct, IPatches
{
    // Over more cells than 3 × 3, the pyramid is nearly as tight as the patches, and far cheaper.
    private const int MostPatches = 9;

    private readonly RangePyramid pyramid = new(across.Cells, up.Cells, (i, j) => patches.Range(i, j));

    public override double Value(double x, double y)
    {
        (int i, double s) = across.Locate(x);
        (int j, double t) = up.Locate(y);
        return patches.Value(i, j, s, t);
    }

    internal override Point Gradient(double x, double y)
    {
        (int i, double s) = across.Locate(x);
        (int j, double t) = up.Locate(y);
        Point gradient = patches.Gradient(i, j, s, t);
        return new(gradient.X * across.Slope(x), gradient.Y * up.Slope(y));
    }

    internal override Interval Bounds(Interval x, Interval y)
    {
        (int i0, double s0) = across.Locate(x.Lower);
        (int i1, double s1) = across.Locate(x.Upper);
        (int j0, double t0) = up.Locate(y.Lower);
        (int j1, double t1) = up.Locate(y.Upper);
        if ((i1 - i0 + 1L) * (j1 - j0 + 1) > MostPatches)
        {
            return pyramid.Over(i0, i1, j0, j1);
        }

        Interval range = RangePyramid.Nothing;
        for (int j = j0; j <= j1; j++)
        {
            for (int i = i0; i <= i1; i++)
            {
                Interval s = new(i == i0 ? s0 : 0, i == i1 ? s1 : 1);
                Interval t = new(j == j0 ? t0 : 0, j == j1 ? t1 : 1);
                range = RangePyramid.Hull(range, patches.Range(i, j, s, t));
            }
        }

        return range;
    }

    internal override IEnumerable<string> WarningsOn(Box domain)
    {
        if (across.Covers(domain.XMin, domain.XMax) && up.Covers(domain.YMin, domain.YMax))
        {
            return Warnings;
        }

        Box extent = new(across.Start, across.Start + across.Length, up.Start, up.Start + up.Length);
        return [.. Warnings, DomainDoubts.BeyondData(extent, domain)];
    }
}
