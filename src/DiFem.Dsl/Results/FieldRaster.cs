using DiFem.Cutting;
using DiFem.Discretization;
using DiFem.Meshes;

namespace DiFem.Results;

/// <summary>
/// A solution at the centres of the pixels of a window, top row first; NaN outside the domain and in holes. A piece
/// is recovered only if a pixel falls in it.
/// </summary>
internal sealed class FieldRaster
{
    /// <summary>The material and the element of a pixel outside the mesh.</summary>
    public const int Outside = -1;

    // In reference coordinates. A pixel this near an edge is given to one triangle only, whatever the threads do.
    private const double OnEdge = 1e-6;

    private readonly DiscreteField field;
    private readonly Box box;

    public FieldRaster(DiscreteField field, Box window, int width, int height)
    {
        this.field = field;
        box = window;
        Width = width;
        Height = height;
        U = [.. Enumerable.Repeat(double.NaN, width * height)];
        Flux = new Point[width * height];
        Materials = [.. Enumerable.Repeat(Outside, width * height)];
        Elements = [.. Materials];
        field.ForRanges((start, end) =>
        {
            Dictionary<int, LocalSolution> recovered = [];
            for (int triangle = start; triangle < end; triangle++)
            {
                recovered.Clear();
                Paint(triangle, recovered);
            }

            return end;
        });
    }

    public int Width { get; }

    public int Height { get; }

    public double[] U { get; }

    /// <summary>−β∇u; zero where there is no solution.</summary>
    public Point[] Flux { get; }

    /// <summary>The material or the hole.</summary>
    public int[] Materials { get; }

    /// <summary>The triangle of the mesh.</summary>
    public int[] Elements { get; }

    /// <summary>The pixels whose centres lie between two fractions of the picture, or all but.</summary>
    private static (int First, int Last) Covered(double from, double to, int pixels) => (
        Math.Max(0, (int)Math.Ceiling(from * pixels - 0.501)),
        Math.Min(pixels - 1, (int)Math.Floor(to * pixels - 0.499)));

    private void Paint(int triangle, Dictionary<int, LocalSolution> recovered)
    {
        Triangle shape = field.Mesh.Shape(triangle);
        Box bounds = shape.Bounds;
        (int left, int right) = Covered(Across(bounds.XMin), Across(bounds.XMax), Width);
        (int top, int bottom) = Covered(Down(bounds.YMax), Down(bounds.YMin), Height);
        for (int j = top; j <= bottom; j++)
        {
            for (int i = left; i <= right; i++)
            {
                Point point = new(box.XMin + (i + 0.5) / Width * box.Width, box.YMax - (j + 0.5) / Height * box.Height);
                (double xi, double eta) = shape.Reference(point - shape.Origin);
                double depth = Math.Min(1 - xi - eta, Math.Min(xi, eta));
                if (depth > OnEdge || (depth > -OnEdge && field.Mesh.Locate(point) == triangle))
                {
                    Sample(i + j * Width, triangle, shape, point - shape.Origin, recovered);
                }
            }
        }
    }

    private double Across(double x) => (x - box.XMin) / box.Width;

    private double Down(double y) => (box.YMax - y) / box.Height;

    /// <summary>At order 1 the colours change at the chord, which is the line that is drawn.</summary>
    private void Sample(
        int pixel, int triangle, in Triangle shape, Point offset, Dictionary<int, LocalSolution> recovered)
    {
        Piece piece = field.Cut.PieceAt(triangle, shape, offset);
        Materials[pixel] = piece.Material;
        Elements[pixel] = triangle;
        if (piece.IsVoid)
        {
            return;
        }

        if (!recovered.TryGetValue(piece.Index, out LocalSolution solution))
        {
            solution = recovered[piece.Index] = field.Solution(piece);
        }

        (U[pixel], Point gradient) = solution.At(offset);
        Flux[pixel] = -field.Coefficient(piece, shape, offset).Times(gradient);
    }
}
