using DiFem.Estimation.Cones;
using DiFem.Estimation.Fitted;
using DiFem.Evaluation.Data;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Estimation;

/// <summary>How wide an estimator's ranges are, and which background triangles to halve to narrow them.</summary>
internal sealed class Marking
{
    // A singular corner asks for any number of halvings, but its neighbours' shares change as it is resolved.
    private const int MostHalvings = 4;

    // A cone is made smaller when its sources, or its β's variation, take this share of the accuracy.
    private const double ConeShare = 0.25;

    private readonly Estimator estimator;
    private readonly Triangulation mesh;
    private readonly double[] shares;
    private readonly double[] coneDoubts;

    public Marking(Estimator estimator)
    {
        this.estimator = estimator;
        mesh = estimator.Mesh.Background;
        shares = new double[mesh.TriangleCount];
        coneDoubts = new double[estimator.Problem.Cones.Length];
        foreach ((int index, Interval energy) in estimator.Energies.Index())
        {
            if (estimator.IsNothing(index))
            {
                continue;
            }

            double middle = (energy.Lower + energy.Upper) / 2;
            Width = Math.Max(Width, (energy.Upper - middle) / middle);
            foreach (Bounded part in estimator.PartsOf(index))
            {
                part.AddShares(1 / middle, shares);
                for (int cone = 0; cone < coneDoubts.Length; cone++)
                {
                    coneDoubts[cone] += new Pairing(part.Trial, part.Trial).OnCone(cone).Doubt / middle;
                }
            }
        }

        bool isRough = Array.Exists(estimator.RoughData, found => found.IsSerious);
        Width = isRough ? Math.Max(Width, Math.Min(1, estimator.RoughData.Max(found => found.Share))) : Width;
        IsTrusted = !isRough;
    }

    /// <summary>The largest half-width of an energy's range, over its middle.</summary>
    public double Width { get; }

    /// <summary>Whether the mesh integrates the data well enough for the ranges to mean anything.</summary>
    public bool IsTrusted { get; }

    /// <summary>The part of the width that lies in triangles too small to halve in double precision.</summary>
    public double Stuck => Enumerable.Range(0, shares.Length)
        .Where(triangle => !Bisection.CanHalve(mesh.Shape(triangle).Diameter, mesh))
        .Sum(triangle => shares[triangle]);

    /// <summary>
    /// The halvings that should bring the width down by a factor, and the cones that stay as they are.
    /// </summary>
    public (int[] Halvings, ConeSite[] Kept) Plan(double factor, double accuracy)
    {
        // A halving halves a smooth triangle's share, and leaves each half with a quarter. The fewest triangles reach a
        // given sum when all have the same share, so look for that level.
        double goal = factor * shares.Sum();
        double high = shares.Max();
        double low = high * 1e-12;
        while (high > 1.02 * low)
        {
            double level = Math.Sqrt(low * high);
            double left = shares.Sum(share => Math.ScaleB(share, -Halvings(share, level)));
            (low, high) = left > goal ? (low, level) : (level, high);
        }

        int[] halvings = Array.ConvertAll(shares, share => Halvings(share, low));
        foreach (DataFinding found in estimator.RoughData.Where(found => found.IsSerious || found.Share > accuracy / 8))
        {
            MarkAround(new(found.Place.X, found.Place.Y), halvings);
        }

        List<ConeSite> kept = [];
        foreach ((int index, Cone cone) in estimator.Problem.Cones.Index())
        {
            if (coneDoubts[index] * coneDoubts.Length <= ConeShare * accuracy)
            {
                kept.Add(cone.Site);
                continue;
            }

            Array.ForEach(cone.Triangles, triangle => halvings[estimator.Mesh.Parents[triangle]] = MostHalvings);
        }

        return (halvings, [.. kept]);
    }

    private static int Halvings(double share, double level) =>
        share > level ? Math.Min(MostHalvings, Math.ILogB(share / level) / 2 + 1) : 0;

    /// <summary>The shares cannot show data that every quadrature point misses.</summary>
    private void MarkAround(Point place, int[] halvings)
    {
        int centre = mesh.Locate(place);
        double reach = centre < 0 ? 0 : 2 * mesh.Shape(centre).Diameter;
        for (int triangle = 0; triangle < halvings.Length; triangle++)
        {
            bool isNear = (mesh.Shape(triangle).Centroid - place).Length <= reach;
            halvings[triangle] = Math.Max(halvings[triangle], isNear ? 2 : 0);
        }
    }
}
