using DiFem.Fields.Shapes;

namespace DiFem.Fields;

internal sealed partial class CircleField
{
    // More discs than this in one triangle are a mesh far too coarse, which the search for lost features reports.
    private const int MaxDiscsNearby = 64;

    internal override Region Describe(LocalOutline outline)
    {
        outline.Discs.Clear();
        CirclesMeeting(outline.Box, outline.Discs);
        if (outline.Discs.Count > MaxDiscsNearby)
        {
            return base.Describe(outline);
        }

        Region region = Region.Empty;
        foreach ((Point centre, double radius) in outline.Discs)
        {
            region = outline.Union(region, outline.Inside(new CircleShape(new(centre, radius))));
        }

        return region;
    }
}

internal sealed partial class PolygonField
{
    // Clipping costs the square of the sides in a triangle. Past this many, the outline is taken for a smooth curve.
    private const int MaxSidesNearby = 256;

    internal override Region Describe(LocalOutline outline)
    {
        outline.Sides.Clear();
        SidesMeeting(outline.Box, outline.Sides);
        return outline.Sides.Count > MaxSidesNearby ? base.Describe(outline) : outline.Polygon(this);
    }
}
