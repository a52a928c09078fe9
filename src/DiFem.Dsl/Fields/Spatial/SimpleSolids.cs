namespace DiFem.Fields.Spatial;

/// <summary>A box, as the greatest of the signed distances to the planes of its faces.</summary>
internal sealed class BoxSolid(Box3D extent) : Solid
{
    internal override double At(Point3 point) => Point3.Max(extent.Low - point, point - extent.High).Largest;

    internal override Solid Near(in Box3D box)
    {
        double least = Point3.Max(extent.Low - box.High, box.Low - extent.High).Largest;
        return Within(least, Math.Max(At(box.Low), At(box.High)));
    }

    internal override void Describe(Landmarks landmarks)
    {
        if (Near(landmarks.Domain) != this)
        {
            return;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            landmarks.Faces[axis].AddRange(extent.Low[axis], extent.High[axis]);
        }

        landmarks.Cores.Add((extent.Middle, -At(extent.Middle)));
    }
}

internal sealed class SphereSolid(Point3 centre, double radius) : Solid
{
    internal override double At(Point3 point) => (point - centre).Length - radius;

    internal override Solid Near(in Box3D box)
    {
        double least = At(box.Clamp(centre));
        return least > 0 ? Nothing : Within(least, Point3.Max(centre - box.Low, box.High - centre).Length - radius);
    }

    internal override void Describe(Landmarks landmarks) => landmarks.Cores.Add((centre, radius));
}

/// <summary>A rod, as the greatest of the signed distances to its tube and to the planes of its ends.</summary>
internal sealed class CylinderSolid(Point3 start, Point3 end, double radius) : Solid
{
    private readonly Point3 direction = (end - start) / (end - start).Length;

    internal override double At(Point3 point) => Math.Max(BeyondTube(point), BeyondEnds(point));

    internal override Solid Near(in Box3D box)
    {
        Point3 half = box.Size / 2;
        double along = half.Dot(Point3.Max(direction, -direction));
        double tube = BeyondTube(box.Middle);
        double ends = BeyondEnds(box.Middle);
        return Within(Math.Max(tube - half.Length, ends - along), Math.Max(tube + half.Length, ends + along));
    }

    internal override void Describe(Landmarks landmarks)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (Math.Abs(direction[axis]) == 1)
            {
                landmarks.Faces[axis].AddRange(start[axis], end[axis]);
            }
        }

        Point3 middle = start.Towards(end, 0.5);
        landmarks.Cores.Add((middle, -At(middle)));
    }

    private double BeyondTube(Point3 point) => (point - start).Cross(direction).Length - radius;

    private double BeyondEnds(Point3 point) => Math.Max((start - point).Dot(direction), (point - end).Dot(direction));
}

internal sealed class ExtrudedSolid(LevelSetField section, double zMin, double zMax) : Solid
{
    internal override double At(Point3 point) =>
        Math.Max(section.Value(point.X, point.Y), Math.Max(zMin - point.Z, point.Z - zMax));

    internal override Solid Near(in Box3D box)
    {
        if (box.ZMax < zMin || box.ZMin > zMax)
        {
            return Nothing;
        }

        int sign = section.SignOver(Footprint(box));
        return Within(sign, Math.Max(sign, Math.Max(zMin - box.ZMin, box.ZMax - zMax)));
    }

    internal override void Describe(Landmarks landmarks)
    {
        landmarks.Warnings.AddRange(section.WarningsOn(Footprint(landmarks.Domain)));
        landmarks.Faces[2].AddRange(zMin, zMax);
    }

    private static DiFem.Box Footprint(in Box3D box) => new(box.XMin, box.XMax, box.YMin, box.YMax);
}
