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
internal struct MixedElement(MixedMoments moments, double area, Point centroid)
{
    // Only a corner of a periodic cell, with the seam partly an interface on two edges, comes near these.
    private const int MaxFaces = 7, MaxTerms = 12;

    private Walls faces;
    private Terms terms;
    private int faceCount, termCount;
    private bool resists;

    // In a quadrilateral that needs a fourth flux, the face across from the chord, which is face 0.
    private int opposite;

    private readonly double Radial => -moments.Source / (2 * area);

    public static MixedElement Of(Nodes nodes, Formulas formulas, int triangle, in MixedMoments moments)
    {
        CutMesh cut = nodes.Cut;
        Triangle shape = cut.Mesh.Shape(triangle);
        var element = new MixedElement(moments, shape.Area, (shape.A + shape.B) / 3);
        Span<int> ends = stackalloc int[3];
        bool enriched = false;
        if (cut.IsCut(triangle))
        {
            Span<Point> corners = cut.Polygon(triangle, shape, nodes.Mixed, stackalloc Point[4]);
            AreaRule rule = AreaRule.OnPolygon(corners, stackalloc Point[6], stackalloc double[6]);
            element = new(moments, rule.Area, rule.Centroid);
            element.AddInterface(formulas, nodes.Mixed, shape, corners[^1], corners[0], nodes.OfTriangle(triangle, ends), [0, 1, 2]);
            enriched = corners.Length == 4 && (element.resists || Enclosure.Holds(nodes, triangle));
        }

        Span<Face> faces = stackalloc Face[CutMesh.MaxFaces];
        for (int k = 0; k < 3; k++)
        {
            HalfEdge edge = new(triangle, k), twin = cut.Mesh.Twin(edge);
            foreach (Face face in cut.Faces(edge, twin, faces))
            {
                Segment part = face.Segment;
                element.opposite = enriched && part == new Segment(0, 1, nodes.Mixed) ? element.faceCount : element.opposite;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTrace(int node, Point middle, Point normal)
    {
        terms[termCount++] = new(node, middle, faceCount, 1, 0);
        faces[faceCount++] = new(normal, normal.Dot(middle - centroid), 0, 0);
    }

    public readonly void Emit(BlockList blocks)
    {
        Span<int> nodes = stackalloc int[termCount];
        Span<Point> places = stackalloc Point[termCount];
        Span<double> matrix = stackalloc double[faceCount * faceCount], loads = stackalloc double[faceCount];
        for (int i = 0; i < termCount; i++)
        {
            (nodes[i], places[i]) = (terms[i].Node, terms[i].Place);
        }

        Condense(matrix, loads);
        Block block = blocks.Add(nodes, places);
        for (int i = 0; i < termCount; i++)
        {
            (int face, double weight) = (terms[i].Face, terms[i].Weight);
            double load = loads[face];
            for (int other = 0; other < faceCount; other++)
            {
                load -= matrix[face * faceCount + other] * (faces[other].Offset - faces[face].Offset);
            }

            block.Load[i] = terms[i].Load + weight * load;
            for (int j = 0; j < i; j++)
            {
                block[i, j] = weight * terms[j].Weight * matrix[face * faceCount + terms[j].Face];
            }
        }
    }

    public readonly Piece Recover(NodalValues values)
    {
        Span<double> traces = stackalloc double[faceCount];
        double level = values[terms[0].Node] + values.MeanGradient.Dot(terms[0].Place);
        for (int f = 0; f < faceCount; f++)
        {
            traces[f] = faces[f].Offset;
        }

        for (int i = 0; i < termCount; i++)
        {
            double rise = values.Rise(terms[0].Node, terms[i].Node, terms[i].Place - terms[0].Place);
            traces[terms[i].Face] += terms[i].Weight * rise;
        }

        if (resists)
        {
            DropAcrossResistance(traces);
        }

        Piece piece = Recover(traces);
        piece.Raise(level);
        return piece;
    }

    /// <summary>From the trace on each face, the quadratic whose gradient is σ times the mean of β⁻¹, and whose mean is the method's u.</summary>
    public readonly Piece Recover(ReadOnlySpan<double> traces)
    {
        (Point normal, double moment, double radial) = (default, 0, Radial);
        for (int f = 1; f < faceCount; f++)
        {
            normal += (traces[f] - traces[0]) * faces[f].Normal;
            moment += (traces[f] - traces[0]) * faces[f].Moment;
        }

        Point gradient = (normal - radial * moments.Cross) / area;
        SymmetricTensor resistivity = moments.Mass.Scaled(1 / area);
        double mean = traces[0] + (moment - moments.Cross.Dot(resistivity.Inverse().Times(gradient)) - moments.Radial * radial) / (2 * area);
        var piece = new Piece { Frame = Frame.At(centroid), U = new(2) };
        ReadOnlySpan<double> coefficients = [mean - radial * moments.Radial / (2 * area), gradient.X, gradient.Y,
            radial * resistivity.XX / 2, radial * resistivity.XY, radial * resistivity.YY / 2];
        coefficients.CopyTo(piece.U.Terms);
        piece.Raw.Terms[0] = mean;
        return piece;
    }

    /// <summary>The outflow of σ through the faces is this matrix times the traces beyond any resistance, less the loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Condense(Span<double> matrix, Span<double> loads)
    {
        SymmetricTensor inverse = moments.Mass.Inverse();
        for (int f = 0; f < faceCount; f++)
        {
            Point flux = inverse.Times(faces[f].Normal);
            loads[f] = Radial * (flux.Dot(moments.Cross) - faces[f].Moment);
            for (int g = 0; g <= f; g++)
            {
                matrix[f * faceCount + g] = matrix[g * faceCount + f] = flux.Dot(faces[g].Normal);
            }
        }

        if (opposite > 0 && faceCount == 4)
        {
            AddFourthFlux(matrix);
        }

        if (resists)
        {
            PutInSeries(matrix, loads);
        }
    }

    /// <summary>
    /// Three fluxes cannot match four faces, so the chord's is off by O(h). That is harmless until R turns it into a jump of that size,
    /// which multiplies the L² error several times. A resisting quadrilateral, or one round an <see cref="Enclosure"/>, gets the missing
    /// mode: in and out through alternate faces, with the resistance of the way from each face to the centroid. It vanishes on linear u.
    /// </summary>
    private readonly void AddFourthFlux(Span<double> matrix)
    {
        double resistance = 0;
        for (int f = 0; f < 4; f++)
        {
            Point unit = faces[f].Normal.Unit;
            resistance += Math.Abs(faces[f].Moment) / faces[f].Normal.Dot(faces[f].Normal) * moments.Mass.Times(unit).Dot(unit) / area;
        }

        for (int k = 0; k < 16; k++)
        {
            matrix[k] += ((k / 4 == 0 || k / 4 == opposite) == (k % 4 == 0 || k % 4 == opposite) ? 1 : -1) / resistance;
        }
    }

    /// <summary>Eliminates the trace behind each resisting face. Its own row is only scaled, so it keeps its digits however large R is.</summary>
    private readonly void PutInSeries(Span<double> matrix, Span<double> loads)
    {
        for (int c = 0; c < faceCount; c++)
        {
            Span<double> row = matrix.Slice(c * faceCount, faceCount);
            double passing = 1 / (1 + faces[c].Resistance * row[c]);
            for (int f = 0; f < faceCount; f++)
            {
                double share = f == c ? 0 : faces[c].Resistance * passing * row[f];
                LinearAlgebra.Dense.AddScaled(-share, row, matrix.Slice(f * faceCount, faceCount));
                loads[f] -= share * loads[c];
            }

            loads[c] *= passing;
            for (int f = 0; f < faceCount; f++)
            {
                matrix[f * faceCount + c] = row[f] *= passing;
            }
        }
    }

    private readonly void DropAcrossResistance(Span<double> traces)
    {
        Span<double> matrix = stackalloc double[faceCount * faceCount], loads = stackalloc double[faceCount];
        Condense(matrix, loads);
        for (int k = 0; k < matrix.Length; k++)
        {
            loads[k / faceCount] -= matrix[k] * (traces[k % faceCount] - traces[k / faceCount]);
        }

        for (int f = 0; f < faceCount; f++)
        {
            traces[f] += faces[f].Resistance * loads[f];
        }
    }

    /// <summary>Adds a face on the interface, whose trace is the linear function with the given nodes at the given vertices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddInterface(
        Formulas formulas, Side mixed, in Triangle shape, Point from, Point to, ReadOnlySpan<int> nodes, ReadOnlySpan<int> vertices)
    {
        Point normal = (to - from).Normal, middle = (from + to) / 2;
        double length = normal.Length, offset = 0, resistance = 0;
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

        for (int i = 0; i < nodes.Length; i++)
        {
            terms[termCount++] = new(nodes[i], shape[vertices[i]], faceCount, Barycentric(shape, middle, vertices[i]), loads[i]);
        }

        faces[faceCount++] = new(normal, normal.Dot(middle - centroid), offset, resistance / length);
        resists |= resistance > 0;
    }

    private static double Barycentric(in Triangle shape, Point offset, int vertex)
    {
        (double xi, double eta) = shape.Reference(offset);
        return vertex == 0 ? 1 - xi - eta : vertex == 1 ? xi : eta;
    }

    /// <summary>A face: N, N·d, the part of its trace that the jumps give, and R over its length.</summary>
    private readonly record struct Wall(Point Normal, double Moment, double Offset, double Resistance);

    /// <summary>A node's weight in a face's trace, and its load from the flux jump.</summary>
    private readonly record struct Term(int Node, Point Place, int Face, double Weight, double Load);

    [InlineArray(MaxFaces)]
    private struct Walls
    {
        private Wall element;
    }

    [InlineArray(MaxTerms)]
    private struct Terms
    {
        private Term element;
    }
}
