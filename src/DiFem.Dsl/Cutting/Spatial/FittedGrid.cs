using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.Fields.Spatial;
using DiFem.Meshes;

namespace DiFem.Cutting.Spatial;

/// <summary>
/// A grid with planes on the flat faces of the solids that are normal to an axis. Boxes then need no cutting, keep
/// their edges and corners, and may be as thin as they like.
/// </summary>
internal sealed class FittedGrid
{
    // The flux is singular along a box's edges, so cells shrink towards each face: to this share of their usual width,
    // or of the thinnest body that is no mere film, and by this share of their distance from it.
    private const double Finest = 1.0 / 16, Growth = 0.5;

    // An axis is graded only if that adds no more than about so many planes, and two for each cell.
    private const int SparePlanes = 60;

    // An axis with more faces than this many for each cell is left even, and its faces are cut like any surface.
    private const int MostFacesPerCell = 4;

    // Faces within this share of the box of each other differ only by rounding.
    private const double Touching = 2e-13;

    // A periodic cell needs three cells each way, or a neighbour would be its own image.
    private const int LeastPeriodic = 3;

    // For each axis and plane, how far a cell looks into itself from that plane: zero unless a face or a wall is on it.
    private readonly double[][] insets = new double[3][];

    public FittedGrid(Landmarks landmarks, int cells, bool isPeriodic)
    {
        Box3D box = landmarks.Domain;
        double step = box.Size.Largest / cells;
        double[][] faces = [.. Enumerable.Range(0, 3).Select(axis => Faces(landmarks, axis, cells))];
        bool hasEdges = faces.Count(planes => planes.Length > 2) > 1;
        double thinnest = faces.SelectMany(planes => planes.Zip(planes.Skip(1), (low, high) => high - low))
            .Where(gap => gap > Finest * step)
            .Append(step)
            .Min();
        double[][] lines = new double[3][];
        for (int axis = 0; axis < 3; axis++)
        {
            double widest = isPeriodic ? box.Size[axis] / LeastPeriodic : box.Size[axis];
            double spare = (SparePlanes + 2.0 * cells) / (2 * faces[axis].Length);
            double first = hasEdges ? Math.Max(Finest * thinnest, step * Math.Exp(-Growth * spare)) : step;
            bool[] isGraded = Array.ConvertAll(faces[axis], face => Reaches(landmarks, axis, face));
            lines[axis] = Lines(faces[axis], isGraded, (first, step, widest));
            double inset = 0.4 * Tolerance(box, axis);
            insets[axis] = Array.ConvertAll(lines[axis], line => faces[axis].Contains(line) ? inset : 0);
        }

        Grid = new(lines, isPeriodic);
    }

    public BoxGrid Grid { get; }

    /// <summary>Whether a face or a wall lies on a plane, so that its two sides look at it apart.</summary>
    public bool IsFace(int axis, int plane) => insets[axis][plane] > 0;

    /// <summary>A block of cells as they see themselves, from just inside any face or wall that bounds them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Box3D Inside(Cell3 low, Cell3 high) =>
        Box3D.Between(Grid.Vertex(low) + Inset(low), Grid.Vertex(high) - Inset(high));

    private static double Tolerance(Box3D box, int axis) =>
        Touching * box.Size.Largest + 16 * WallInset.MarginOf(box.Low[axis], box.High[axis]);

    /// <summary>The two walls and the faces between them, rising.</summary>
    private static double[] Faces(Landmarks landmarks, int axis, int cells)
    {
        Box3D box = landmarks.Domain;
        List<double> faces = [box.Low[axis]];
        foreach (double face in landmarks.Faces[axis].Order())
        {
            if (face - faces[^1] > Tolerance(box, axis) && box.High[axis] - face > Tolerance(box, axis))
            {
                faces.Add(face);
            }
        }

        bool areTooMany = faces.Count > MostFacesPerCell * (long)cells + SparePlanes;
        return areTooMany ? [faces[0], box.High[axis]] : [.. faces, box.High[axis]];
    }

    /// <summary>Whether a solid has a face on a plane or, if that is a wall, beyond it.</summary>
    private static bool Reaches(Landmarks landmarks, int axis, double plane)
    {
        Box3D box = landmarks.Domain;
        return landmarks.Faces[axis].Exists(face => double.IsFinite(face)
            && Math.Abs(Math.Clamp(face, box.Low[axis], box.High[axis]) - plane) <= Tolerance(box, axis));
    }

    /// <param name="faces">The planes that must be among them.</param>
    /// <param name="isGraded">For each, whether cells shrink towards it.</param>
    /// <param name="widths">The width of a cell beside such a face, of a usual cell, and that none may pass.</param>
    private static double[] Lines(double[] faces, bool[] isGraded, (double First, double Usual, double Most) widths)
    {
        List<double> lines = [faces[0]];
        for (int gap = 0; gap + 1 < faces.Length; gap++)
        {
            // The graded cells are laid from both ends while there is room, and even ones fill the rest.
            (double low, double high) = (faces[gap], faces[gap + 1]);
            Stack<double> upper = new([high]);
            double width = widths.First;
            for (; width < 0.8 * Math.Min(widths.Usual, widths.Most) && high - low > 3 * width; width *= 1 + Growth)
            {
                lines.AddRange(isGraded[gap] ? [low += width] : []);
                if (isGraded[gap + 1])
                {
                    upper.Push(high -= width);
                }
            }

            bool hasRoom = high - low > 3 * width;
            double even = Math.Round((high - low) / (hasRoom ? widths.Usual : Math.Min(width, widths.Usual)));
            int count = (int)Math.Max(Math.Max(even, Math.Ceiling((high - low) / widths.Most - 1e-9)), 1);
            lines.AddRange(count > 1 ? Meshes.Grid.Lines(low, high, count)[1..^1] : []);
            lines.AddRange(upper);
        }

        return [.. lines];
    }

    private Point3 Inset(Cell3 vertex) => new(insets[0][vertex.I], insets[1][vertex.J], insets[2][vertex.K]);
}
