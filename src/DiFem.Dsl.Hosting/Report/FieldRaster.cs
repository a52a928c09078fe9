using DiFem.Discretization;
using DiFem.Meshes;
using DiFem.Results;

namespace DiFem.Hosting.Report;

/// <summary>A solution at the centres of pixels, top row first; NaN outside the domain. A piece is recovered only if a pixel falls in it.</summary>
internal sealed class FieldRaster
{
    private readonly DiscreteField field;
    private readonly Box box;

    public FieldRaster(DiscreteField field, int width, int height)
    {
        (this.field, box, Width, Height) = (field, field.Mesh.Bounds, width, height);
        (U, Flux, Sides) = (new double[width * height], new double[width * height], new Side?[width * height]);
        Array.Fill(U, double.NaN);
        Array.Fill(Flux, double.NaN);
        field.ForRanges((start, end) =>
        {
            for (int triangle = start; triangle < end; triangle++)
            {
                Paint(triangle);
            }

            return end;
        });
    }

    public int Width { get; }

    public int Height { get; }

    public double[] U { get; }

    /// <summary>|β∇u|.</summary>
    public double[] Flux { get; }

    public Side?[] Sides { get; }

    private static (int First, int Last) Covered(double from, double to, int pixels) =>
        (Math.Max(0, (int)Math.Ceiling(from * pixels - 0.501)), Math.Min(pixels - 1, (int)Math.Floor(to * pixels - 0.499)));

    private void Paint(int triangle)
    {
        Triangle shape = field.Mesh.Shape(triangle);
        Box bounds = shape.Bounds;
        (int left, int right) = Covered((bounds.XMin - box.XMin) / box.Width, (bounds.XMax - box.XMin) / box.Width, Width);
        (int top, int bottom) = Covered((box.YMax - bounds.YMax) / box.Height, (box.YMax - bounds.YMin) / box.Height, Height);
        Piece? minus = null, plus = null;
        for (int j = top; j <= bottom; j++)
        {
            for (int i = left; i <= right; i++)
            {
                Point point = new(box.XMin + (i + 0.5) / Width * box.Width, box.YMax - (j + 0.5) / Height * box.Height), offset = point - shape.Origin;
                (double xi, double eta) = shape.Reference(offset);

                // A pixel on an edge belongs to one triangle only, so the picture does not depend on the threads.
                double depth = Math.Min(1 - xi - eta, Math.Min(xi, eta));
                if (depth > 1e-6 || depth > -1e-6 && field.Mesh.Locate(point) == triangle)
                {
                    Side side = SideAt(triangle, shape, offset);
                    Piece piece = side == Side.Minus ? minus ??= field.Piece(triangle, side) : plus ??= field.Piece(triangle, side);
                    (double value, Point gradient) = piece.At(offset);
                    Point flux = field.Coefficient(triangle, side, shape.Origin, offset).Times(gradient);
                    (U[j * Width + i], Flux[j * Width + i], Sides[j * Width + i]) = (value, double.Hypot(flux.X, flux.Y), side);
                }
            }
        }
    }

    /// <summary>At order 1 the colours change at the chord, which is the line that is drawn.</summary>
    private Side SideAt(int triangle, in Triangle shape, Point offset)
    {
        if (field.Cut.Order > 1 || !field.Cut.IsCut(triangle))
        {
            return field.SideAt(triangle, shape, shape.Origin + offset);
        }

        Span<Point> corners = field.Cut.Polygon(triangle, shape, Side.Minus, stackalloc Point[4]);
        return (corners[0] - corners[^1]).Normal.Dot(offset - corners[0]) < 0 ? Side.Minus : Side.Plus;
    }
}
