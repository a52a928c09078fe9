using DiFem.Runtime;

namespace DiFem.Evaluation.Data;

/// <summary>What is known of a datum over a zone.</summary>
/// <param name="Lower">Its least value.</param>
/// <param name="Upper">Its greatest.</param>
/// <param name="Change">The most that it changes across one cell.</param>
/// <param name="MayStep">Whether it may jump there.</param>
internal readonly record struct Variation(double Lower, double Upper, double Change, bool MayStep)
{
    /// <summary>The least distance of a value from a level.</summary>
    public double Clearance(double level) => Math.Max(0, Math.Max(Lower - level, level - Upper));
}

/// <summary>One number that a member gives at each point: its value, or an entry of its tensor.</summary>
internal sealed class Datum(CompiledRole role, int entry, int dimension)
{
    /// <summary>Whether the member runs as written, so that only samples can be had of it.</summary>
    public bool IsOpaque => role.Variations.Length == 0;

    public static IEnumerable<Datum> Of(CompiledRole role, int dimension) =>
        Enumerable.Range(0, Math.Max(1, role.Variations.Length)).Select(entry => new Datum(role, entry, dimension));

    public double At(Point3 point, Point3 normal)
    {
        if (!IsOpaque)
        {
            return Over(new Zone(point, point, 0, normal)).Lower;
        }

        Span<double> input = stackalloc double[6];
        Span<double> output = stackalloc double[6];
        for (int axis = 0; axis < dimension; axis++)
        {
            input[axis] = point[axis];
            input[dimension + axis] = normal[axis];
        }

        role.Values!(new(input, 1, 1), new(output, 1, 1));
        return output[0];
    }

    /// <summary>Bounds over a zone, for a member that was translated.</summary>
    public Variation Over(in Zone zone)
    {
        Span<Interval> box = stackalloc Interval[2 * dimension];
        for (int axis = 0; axis < dimension; axis++)
        {
            box[axis] = new(zone.Low[axis], zone.High[axis]);
            box[dimension + axis] = new(zone.Normal[axis], zone.Normal[axis]);
        }

        (Interval value, Interval slope, Interval steps) = role.Variations[entry](box);
        bool mayStep = steps.Lower != steps.Upper;
        double range = value.Upper - value.Lower;
        double change = mayStep ? range : double.MinNumber(range, slope.Upper * zone.Cell);
        return new(value.Lower, value.Upper, double.IsNaN(change) ? 0 : change, mayStep);
    }
}
