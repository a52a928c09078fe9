namespace DiFem.Fields.Spatial;

/// <summary>A union or an intersection. A chain of one operator is flattened, as a loop may make it long.</summary>
internal sealed class JoinedSolid(bool isUnion, Solid[] operands) : Solid
{
    private Flattened? flattened;

    internal override bool HasBounds => Array.TrueForAll(Parts, part => part.HasBounds);

    private bool IsUnion => isUnion;

    private Solid[] Operands => operands;

    private Solid[] Parts => (flattened ??= Flatten()).Parts;

    internal override double At(Point3 point)
    {
        double sign = isUnion ? 1 : -1;
        double least = double.PositiveInfinity;
        foreach (Solid part in Parts)
        {
            least = Math.Min(least, sign * part.At(point));
        }

        return sign * least;
    }

    internal override Solid Near(in Box3D box)
    {
        Solid neutral = isUnion ? Nothing : Everything;
        Solid decisive = isUnion ? Everything : Nothing;
        List<Solid> kept = [];
        foreach (Solid part in Parts)
        {
            Solid near = part.Near(box);
            if (near == decisive)
            {
                return decisive;
            }

            if (near != neutral)
            {
                kept.Add(near);
            }
        }

        return kept.Count switch
        {
            0 => neutral,
            1 => kept[0],
            _ => kept.SequenceEqual(Parts) ? this : new JoinedSolid(isUnion, [.. kept]),
        };
    }

    internal override void Describe(Landmarks landmarks)
    {
        landmarks.Warnings.AddRange((flattened ??= Flatten()).Warnings);
        foreach (Solid part in Parts)
        {
            part.Describe(landmarks);
        }
    }

    private Flattened Flatten()
    {
        Flattened found = new([], []);
        List<Solid> parts = [];
        Stack<Solid> open = new([this]);
        while (open.TryPop(out Solid? part))
        {
            if (part is not JoinedSolid joined || joined.IsUnion != isUnion)
            {
                parts.Add(part);
                continue;
            }

            found.Warnings.AddRange(joined.Warnings);
            Array.ForEach(joined.Operands, open.Push);
        }

        return found with { Parts = [.. parts] };
    }

    private sealed record Flattened(Solid[] Parts, List<string> Warnings);
}

internal sealed class ComplementSolid(Solid inside) : Solid
{
    internal override bool HasBounds => inside.HasBounds;

    internal override double At(Point3 point) => -inside.At(point);

    internal override Solid Near(in Box3D box)
    {
        Solid near = inside.Near(box);
        if (near == Everything || near == Nothing)
        {
            return near == Everything ? Nothing : Everything;
        }

        return near == inside ? this : new ComplementSolid(near);
    }

    internal override void Describe(Landmarks landmarks) => inside.Describe(landmarks);
}
