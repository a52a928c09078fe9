using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Quadrature;

namespace DiFem.Discretization.Linear;

/// <summary>
/// The lowest-order mixed element, hybridised. With σ = a + b d and d = x − centroid, the source fixes b = −∫f / 2|K|, and the
/// traces λ on the faces fix a through M a + b m = Σ N λ, where N is a face's normal times its length. What is left is the
/// matrix N·M⁻¹N on the traces. On the interface the trace is the primal u, so those faces act through the primal nodes.
/// </summary>
[SkipLocalsInit]
internal struct MixedElement
{
    private const int MaxNodes = 12;

    private readonly MixedMoments bare;
    private readonly double area, radial;
    private readonly Point centroid;
    private MixedMoments moments;
    private Terms terms;
    private int count;

    // Σ N λ and Σ N·d λ of the part of the traces that the jumps give.
    private Point givenNormal;
    private double givenMoment;

    // Everything is held in axes along a resisting face, where R can swamp one entry of M without spoiling the other.
    private Point axis = new(1, 0);

    /// <summary>Starts an element with no faces yet.</summary>
    public MixedElement(in MixedMoments moments, double area, Point centroid) =>
        (bare, this.moments, this.area, this.centroid, radial) = (moments, moments, area, centroid, -moments.Source / (2 * area));

    public static MixedElement Of(Nodes nodes, Formulas formulas, int triangle, in MixedMoments moments)
    {
        CutMesh cut = nodes.Cut;
        Triangle shape = cut.Mesh.Shape(triangle);
        var element = new MixedElement(moments, shape.Area, (shape.A + shape.B) / 3);
        Span<int> ends = stackalloc int[3];
        if (cut.IsCut(triangle))
        {
            Span<Point> corners = cut.Polygon(triangle, shape, nodes.Mixed, stackalloc Point[4]);
            AreaRule rule = AreaRule.OnPolygon(corners, stackalloc Point[6], stackalloc double[6]);
            element = new(moments, rule.Area, rule.Centroid);
            element.AddInterface(formulas, nodes.Mixed, shape, corners[^1], corners[0], nodes.OfTriangle(triangle, ends), [0, 1, 2]);
        }

        Span<Face> faces = stackalloc Face[CutMesh.MaxFaces];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k), twin = cut.Mesh.Twin(edge);
            foreach (Face face in cut.Faces(edge, twin, faces))
            {
                Segment part = face.Segment;
                if (part.Side == nodes.Mixed && face.IsInterface)
                {
                    element.AddInterface(formulas, nodes.Mixed, shape, shape.OnEdge(k, part.From), shape.OnEdge(k, part.To),
                        nodes.OfEdge(twin, ends), [Triple.Next(k), k]);
                }
                else if (part.Side == nodes.Mixed)
                {
                    element.AddTrace(nodes.OfTrace(edge, twin, ends)[0], shape.OnEdge(k, part.At(0.5)), part.Length * shape.Edge(k).Normal);
                }
            }
        }

        return element;
    }

    public void AddTrace(int node, Point middle, Point normal) => terms[count++] = new(node, middle, Turned(normal), normal.Dot(middle - centroid), 0);

    public readonly void Emit(BlockList blocks)
    {
        Span<int> nodes = stackalloc int[count];
        Span<Point> places = stackalloc Point[count];
        for (int i = 0; i < count; i++)
        {
            (nodes[i], places[i]) = (terms[i].Node, terms[i].Place);
        }

        Block block = blocks.Add(nodes, places);
        SymmetricTensor inverse = moments.Mass.Inverse();
        Point known = inverse.Times(givenNormal - radial * moments.Cross);
        for (int i = 0; i < count; i++)
        {
            block.Load[i] = terms[i].Load - terms[i].Normal.Dot(known) - radial * terms[i].Moment;
            Point flux = inverse.Times(terms[i].Normal);
            for (int j = 0; j < i; j++)
            {
                block[i, j] = flux.Dot(terms[j].Normal);
            }
        }
    }

    public readonly Piece Recover(NodalValues values)
    {
        Span<double> local = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            local[i] = values.At(terms[i].Node, terms[i].Place);
        }

        return Recover(local);
    }

    /// <summary>The quadratic whose gradient is β⁻¹σ, with the mean of β⁻¹, and whose mean is the method's constant u.</summary>
    public readonly Piece Recover(ReadOnlySpan<double> values)
    {
        Point normal = givenNormal;
        double moment = givenMoment;
        for (int i = 1; i < count; i++)
        {
            normal += (values[i] - values[0]) * terms[i].Normal;
            moment += (values[i] - values[0]) * terms[i].Moment;
        }

        Point constant = moments.Mass.Inverse().Times(normal - radial * moments.Cross);
        double mean = values[0] + (moment - moments.Cross.Dot(constant) - moments.Radial * radial) / (2 * area);
        SymmetricTensor resistivity = bare.Mass.Scaled(1 / area);
        Point gradient = resistivity.Times(constant.X * axis - constant.Y * axis.Normal);
        var piece = new Piece { Frame = Frame.At(centroid), U = new(2) };
        ReadOnlySpan<double> coefficients = [mean - radial * bare.Radial / (2 * area), gradient.X, gradient.Y,
            radial * resistivity.XX / 2, radial * resistivity.XY, radial * resistivity.YY / 2];
        coefficients.CopyTo(piece.U.Terms);
        piece.Raw.Terms[0] = mean;
        return piece;
    }

    private readonly Point Turned(Point v) => new(v.Dot(axis), axis.Cross(v));

    /// <summary>Adds a face on the interface, whose trace is the linear function with the given nodes at the given vertices.</summary>
    private void AddInterface(Formulas formulas, Side mixed, in Triangle shape, Point from, Point to, ReadOnlySpan<int> nodes, ReadOnlySpan<int> vertices)
    {
        Point normal = (to - from).Normal, middle = (from + to) / 2;
        double length = normal.Length, moment = normal.Dot(middle - centroid), offset = 0, resistance = 0;
        Span<double> loads = [0, 0, 0];
        for (int q = 0; q < 2 && formulas.HasInterfaceData; q++)
        {
            Point point = from + Gauss.Of(2).Points[q] * (to - from);
            Jumps jumps = formulas.Interface(shape.Origin + point, -mixed.Sign() / length * normal);
            (offset, resistance) = (offset + jumps.TraceOffset(mixed) / 2, resistance + jumps.Resistance / 2);
            for (int i = 0; i < nodes.Length; i++)
            {
                loads[i] -= length / 2 * jumps.Flux * Barycentric(shape, point, vertices[i]);
            }
        }

        if (resistance > 0)
        {
            Resist(normal / length, resistance * length, moment / length);
        }

        (givenNormal, givenMoment) = (givenNormal + offset * Turned(normal), givenMoment + offset * moment);
        for (int i = 0; i < nodes.Length; i++)
        {
            double weight = Barycentric(shape, middle, vertices[i]);
            terms[count++] = new(nodes[i], shape[vertices[i]], weight * Turned(normal), weight * moment, loads[i]);
        }
    }

    /// <summary>Adds ∫R (σ·n)(τ·n) over a face at a distance from the centroid.</summary>
    private void Resist(Point unit, double weight, double distance)
    {
        if (moments == bare)
        {
            axis = unit;
            Point along = bare.Mass.Times(axis), other = -axis.Normal;
            moments.Mass = new(along.Dot(axis), along.Dot(other), bare.Mass.Times(other).Dot(other));
            (moments.Cross, givenNormal) = (Turned(bare.Cross), Turned(givenNormal));
            for (int i = 0; i < count; i++)
            {
                terms[i].Normal = Turned(terms[i].Normal);
            }
        }

        (double x, double y) = Turned(unit);
        moments.Mass = new(moments.Mass.XX + weight * x * x, moments.Mass.XY + weight * x * y, moments.Mass.YY + weight * y * y);
        moments.Cross += weight * distance * new Point(x, y);
        moments.Radial += weight * distance * distance;
    }

    private static double Barycentric(in Triangle shape, Point offset, int vertex)
    {
        (double xi, double eta) = shape.Reference(offset);
        return vertex == 0 ? 1 - xi - eta : vertex == 1 ? xi : eta;
    }

    /// <summary>A node's share of Σ N λ and Σ N·d λ, and its load from the flux jump.</summary>
    private record struct Term(int Node, Point Place, Point Normal, double Moment, double Load);

    [InlineArray(MaxNodes)]
    private struct Terms
    {
        private Term element;
    }
}
