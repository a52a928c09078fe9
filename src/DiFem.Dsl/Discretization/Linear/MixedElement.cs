using System.Runtime.CompilerServices;
using DiFem.Evaluation;
using DiFem.LinearAlgebra;
using DiFem.Runtime;

namespace DiFem.Discretization.Linear;

/// <summary>The integrals over a mixed piece, with d = x − centroid.</summary>
/// <param name="Mass">M = ∫β⁻¹.</param>
/// <param name="FirstMoment">m = ∫β⁻¹d.</param>
/// <param name="SecondMoment">J = ∫d·β⁻¹d.</param>
/// <param name="Source">F = ∫f.</param>
internal readonly record struct MixedIntegrals(
    SymmetricTensor Mass, Point FirstMoment, double SecondMoment, double Source)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static MixedIntegrals From(Batch output, int row) => new(
        output.TensorAt(row, MixedColumns.Mass),
        output.PointAt(row, MixedColumns.FirstMoment),
        output[row, MixedColumns.SecondMoment],
        output[row, MixedColumns.Source]);
}

/// <summary>
/// The paper's mixed element on a piece K, hybridised. docs/method.md derives it. Each face f has a trace λ, an outward
/// normal N as long as the face, and a support s = N·d at its midpoint. The flux is σ = a + b d, where
/// <code>
///   b = −F / 2|K|                                 the divergence of σ balances the source,
///   M a = Σ N λ − b m                             β⁻¹σ = ∇u, tested with constants,
///   2|K| u = Σ s λ − m·a − J b                    the same, tested with d.
/// </code>
/// The flux out through a face, N·a + s b, is then Σ A λ − L, with the matrix A = N·M⁻¹N and the load
/// L = b (N·M⁻¹m − s).
/// </summary>
[SkipLocalsInit]
internal struct MixedElement(MixedIntegrals integrals, double area, Point centroid)
{
    public const int MaxFaces = 4;

    private FaceArray faces;
    private bool resists;

    public int FaceCount { get; private set; }

    /// <summary>Whether a quadrilateral has the <see cref="AddFourthFlux">fourth flux</see> even unresisted.</summary>
    public bool BordersIsland { get; set; }

    /// <summary>b, half the divergence of σ.</summary>
    private readonly double Expansion => -integrals.Source / (2 * area);

    /// <summary>Adds the next face, counter-clockwise, with R over its length if it has a contact resistance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFace(Point middle, Point normal, double resistance = 0)
    {
        faces[FaceCount++] = new(normal, normal.Dot(middle - centroid), resistance);
        resists |= resistance > 0;
    }

    /// <summary>Writes A and L. Where a face resists, they are for the trace beyond its resistance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Condense(Span<double> matrix, Span<double> loads)
    {
        SymmetricTensor inverseMass = integrals.Mass.Inverse();
        for (int f = 0; f < FaceCount; f++)
        {
            Point flux = inverseMass.Times(faces[f].Normal);
            loads[f] = Expansion * (flux.Dot(integrals.FirstMoment) - faces[f].Support);
            for (int g = 0; g <= f; g++)
            {
                matrix[f * FaceCount + g] = matrix[g * FaceCount + f] = flux.Dot(faces[g].Normal);
            }
        }

        if (FaceCount == 4 && (resists || BordersIsland))
        {
            AddFourthFlux(matrix);
        }

        if (resists)
        {
            PutInSeries(matrix, loads);
        }
    }

    /// <summary>
    /// From the traces beyond any resistance, the quadratic whose gradient is σ times the mean of β⁻¹, and whose mean
    /// is the method's u. The traces are overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly LocalSolution Recover(Span<double> traces)
    {
        if (resists)
        {
            DropAcrossResistance(traces);
        }

        // Measuring from the first trace changes nothing, since Σ N = 0 and Σ s = 2|K|, but it keeps the digits.
        Point normalSum = default;
        double supportSum = 0;
        for (int f = 1; f < FaceCount; f++)
        {
            normalSum += (traces[f] - traces[0]) * faces[f].Normal;
            supportSum += (traces[f] - traces[0]) * faces[f].Support;
        }

        (SymmetricTensor mass, Point firstMoment, double secondMoment, _) = integrals;
        double b = Expansion;
        SymmetricTensor meanInverse = mass.Scaled(1 / area);
        Point gradient = (normalSum - b * firstMoment) / area;
        Point a = meanInverse.Inverse().Times(gradient);
        double u = traces[0] + (supportSum - firstMoment.Dot(a) - secondMoment * b) / (2 * area);
        double atCentroid = u - b * secondMoment / (2 * area);
        return LocalSolution.Quadratic(centroid, atCentroid, gradient, meanInverse.Scaled(b), raw: u);
    }

    /// <summary>
    /// Three fluxes cannot match four faces, so the chord's is off by O(h). That is harmless until R turns it into a
    /// jump of that size, which multiplies the L² error several times. A resisting quadrilateral, or one round a
    /// <see cref="VertexIsland"/>, gets the missing mode: in and out through alternate faces, with the resistance of
    /// the way from each face to the centroid. It vanishes on linear u.
    /// </summary>
    private readonly void AddFourthFlux(Span<double> matrix)
    {
        double resistance = 0;
        foreach ((Point normal, double support, _) in faces)
        {
            double resistivity = integrals.Mass.Times(normal.Unit).Dot(normal.Unit) / area;
            resistance += Math.Abs(support) / normal.Dot(normal) * resistivity;
        }

        for (int f = 0; f < 4; f++)
        {
            for (int g = 0; g < 4; g++)
            {
                matrix[4 * f + g] += ((f + g) % 2 == 0 ? 1 : -1) / resistance;
            }
        }
    }

    /// <summary>Eliminates the trace behind each resisting face. Its row is only scaled, so R keeps digits.</summary>
    private readonly void PutInSeries(Span<double> matrix, Span<double> loads)
    {
        for (int own = 0; own < FaceCount; own++)
        {
            Span<double> row = matrix.Slice(own * FaceCount, FaceCount);
            double passing = 1 / (1 + faces[own].Resistance * row[own]);
            for (int f = 0; f < FaceCount; f++)
            {
                double diverted = f == own ? 0 : faces[own].Resistance * passing * row[f];
                Dense.AddScaled(-diverted, row, matrix.Slice(f * FaceCount, FaceCount));
                loads[f] -= diverted * loads[own];
            }

            loads[own] *= passing;
            for (int f = 0; f < FaceCount; f++)
            {
                row[f] *= passing;
                matrix[f * FaceCount + own] = row[f];
            }
        }
    }

    private readonly void DropAcrossResistance(Span<double> traces)
    {
        Span<double> matrix = stackalloc double[FaceCount * FaceCount];
        Span<double> inflows = stackalloc double[FaceCount];
        Condense(matrix, inflows);
        for (int f = 0; f < FaceCount; f++)
        {
            for (int g = 0; g < FaceCount; g++)
            {
                inflows[f] -= matrix[f * FaceCount + g] * (traces[g] - traces[f]);
            }
        }

        for (int f = 0; f < FaceCount; f++)
        {
            traces[f] += faces[f].Resistance * inflows[f];
        }
    }

    /// <summary>N, s, and R over the face's length.</summary>
    private readonly record struct Face(Point Normal, double Support, double Resistance);

    [InlineArray(MaxFaces)]
    private struct FaceArray
    {
        private Face element;
    }
}
