using System.Runtime.CompilerServices;
using DiFem.Fields.Shapes;
using DiFem.Runtime;

namespace DiFem.Evaluation;

/// <summary>A level set that the user wrote as a formula, or one smooth branch of it.</summary>
[SkipLocalsInit]
internal sealed class FormulaField : LevelSetField
{
    private readonly IKernels kernels;
    private readonly string problem;
    private readonly Role role;
    private readonly int index;
    private readonly Outline? outline;
    private readonly Dictionary<int, FormulaField> branches = [];

    public FormulaField(IKernels kernels, string problem, FormulaLayer layer)
        : this(kernels, problem, layer.Role, layer.LevelSet)
    {
        outline = layer.Outline;
        AddBranches(outline);
    }

    private FormulaField(IKernels kernels, string problem, Role role, int index)
    {
        this.kernels = kernels;
        this.problem = problem;
        this.role = role;
        this.index = index;
        IsOpaque = role.Is(RoleTraits.Opaque);
    }

    /// <summary>Whether φ has no derivative or bounds, and may change once the solve has returned.</summary>
    public bool IsOpaque { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Value(double x, double y)
    {
        Span<double> row = [x, y, 0];
        kernels.LevelSet(index, new(row, 1, 1), new(row[2..], 1, 1));
        return row[2];
    }

    public InvalidProblemException NotFinite(Point point, double value) =>
        ProblemErrors.Value(problem, role, "The level set", point, value, "finite");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Values(ReadOnlySpan<Point> points, Span<double> values)
    {
        var input = new Batch(stackalloc double[2 * Batch.Rows], Batch.Rows, Batch.Rows);
        for (int start = 0; start < points.Length; start += Batch.Rows)
        {
            int count = Math.Min(Batch.Rows, points.Length - start);
            for (int i = 0; i < count; i++)
            {
                input.Set(i, 0, points[start + i]);
            }

            kernels.LevelSet(index, input.First(count), new(values.Slice(start, count), count, count));
        }
    }

    internal override Point Gradient(double x, double y)
    {
        Span<double> row = [x, y, 0, 0];
        if (!IsOpaque)
        {
            kernels.LevelSetGradient(index, new(row, 1, 1), new(row[2..], 1, 1));
        }

        return new(row[2], row[3]);
    }

    internal override Interval Bounds(Interval x, Interval y) =>
        IsOpaque ? Interval.Entire : kernels.LevelSetBounds(index, x, y);

    internal override Region Describe(LocalOutline local)
    {
        if (outline is null || (outline.Kind == OutlineKind.Branch && outline.LevelSet == index))
        {
            return local.Inside(this, outline?.IsStraight ?? false);
        }

        if (SignOver(local.Box) is not 0 and int sign)
        {
            return Region.OfSign(sign);
        }

        // A branch may be undefined beyond the condition that guards it. There the formula is taken whole.
        bool defined = true;
        Region region = Describe(outline, local, ref defined);
        return defined ? region : local.Doubtful(this, isStraight: false);
    }

    private Region Describe(Outline part, LocalOutline local, ref bool defined)
    {
        switch (part.Kind)
        {
            case OutlineKind.Branch:
                FormulaField branch = branches[part.LevelSet];
                Region inside = local.Inside(branch, part.IsStraight);
                defined &= inside.IsConstant || branch.IsFiniteAt(local.Corners);
                return inside;

            case OutlineKind.Complement:
                return local.Complement(Describe(part.Parts[0], local, ref defined));

            case OutlineKind.Slab:
                Region first = Describe(part.Parts[0], local, ref defined);
                return local.Slab(first, Describe(part.Parts[1], local, ref defined));

            default:
                return Join(part, local, ref defined);
        }
    }

    private Region Join(Outline joined, LocalOutline local, ref bool defined)
    {
        Region neutral = joined.Kind == OutlineKind.Intersection ? Region.Everywhere : Region.Empty;
        Region region = neutral;
        foreach (Outline part in joined.Parts)
        {
            Region next = Describe(part, local, ref defined);
            region = joined.Kind switch
            {
                OutlineKind.Union => local.Union(region, next),
                OutlineKind.Intersection => local.Intersection(region, next),
                _ => local.Parity(region, next),
            };
            if (joined.Kind != OutlineKind.Parity && region.IsConstant && region != neutral)
            {
                break;
            }
        }

        return region;
    }

    private bool IsFiniteAt(ReadOnlySpan<Point> corners)
    {
        Span<double> values = stackalloc double[3];
        Values(corners, values);
        return double.IsFinite(values[0] + values[1] + values[2]);
    }

    private void AddBranches(Outline part)
    {
        if (part.Kind == OutlineKind.Branch)
        {
            branches.TryAdd(part.LevelSet, new(kernels, problem, role, part.LevelSet));
        }

        Array.ForEach(part.Parts, AddBranches);
    }
}
