using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Discretization.Boundaries;
using DiFem.Evaluation;
using DiFem.Execution;
using DiFem.LinearAlgebra;
using DiFem.Meshes;

namespace DiFem.Discretization.Auxiliary;

/// <summary>
/// The coarse problem of the multigrid solvers: one unknown per vertex, joined by <see cref="EdgeConductances"/>, and
/// tied to the ground where the boundary is held. It need only resemble the system outside the band.
/// </summary>
internal sealed class AuxiliaryOperator
{
    private readonly DiscreteSystem system;
    private readonly Formulas formulas;
    private readonly Contrast contrast;
    private readonly CutMesh cut;
    private readonly Triangulation mesh;

    // A vertex on an interface stands for the material that outranks the others there, which has an unknown at it.
    private readonly Dictionary<int, int> touchedMaterials = [];

    public AuxiliaryOperator(DiscreteSystem system, Formulas formulas, Contrast contrast)
    {
        this.system = system;
        this.formulas = formulas;
        this.contrast = contrast;
        cut = system.Nodes.Cut;
        mesh = cut.Mesh;
        foreach (int triangle in cut.Touched.Count > 0 ? cut.Band : [])
        {
            RankCorners(triangle);
        }

        for (int part = 0; part < system.Terms.Parts.Length; part++)
        {
            if (system.Terms.Stiffness[part] > 0)
            {
                Hold(system.Terms.Parts[part], system.Terms.Stiffness[part]);
            }
        }

        system.Loose.Pinned.ForEach(Pin);
    }

    /// <summary>The vertices with Dirichlet values.</summary>
    public HashSet<int> Fixed { get; } = [];

    public List<(int Vertex, double Conductance)> Leaks { get; } = [];

    /// <summary>A calculator for one thread.</summary>
    public EdgeConductances Conductances() => new(this, system.Nodes, formulas, contrast);

    /// <summary>The material that the vertex at a corner stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int MaterialAt(HalfEdge corner)
    {
        if (cut.IsPlain(corner.Triangle))
        {
            return cut.Materials[corner.Triangle];
        }

        int vertex = mesh.Representative(mesh.Ends(corner).From);
        return touchedMaterials.TryGetValue(vertex, out int material) ? material : cut.PieceAtCorner(corner).Material;
    }

    /// <summary>The matrix on all vertices. Fixed ones, and periodic images, are left with no couplings.</summary>
    public SparseMatrix Assemble(SolveContext context)
    {
        const int Chunk = 4096;
        var lists = new BlockList[(mesh.TriangleCount + Chunk - 1) / Chunk + 1];
        context.ForRanges(mesh.TriangleCount, Chunk, (start, end) =>
        {
            BlockList list = lists[start / Chunk] = new(context, false, end - start, 3);
            EdgeConductances conductances = Conductances();
            for (int triangle = start; triangle < end; triangle++)
            {
                if (mesh.Partition.Assembles(triangle))
                {
                    AddTriangle(triangle, conductances, list);
                }
            }
        });

        lists[^1] = new(context, false, Leaks.Count, 2);
        Leaks.ForEach(leak => lists[^1].Link(Node(leak.Vertex), Nodes.Ground, leak.Conductance, default));
        SparseMatrix matrix = SparseAssembly.Matrix(lists, mesh.VertexCount, context);
        Array.ForEach(lists, list => list.Release());
        foreach (int vertex in Fixed)
        {
            matrix.Leak[vertex] = 0;
        }

        return matrix;
    }

    private int Node(int vertex) => Fixed.Contains(vertex) ? Nodes.Ground : mesh.Representative(vertex);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTriangle(int triangle, EdgeConductances conductances, BlockList list)
    {
        Triangle shape = mesh.Shape(triangle);
        (int a, int b, int c) = mesh.Vertices(triangle);
        Block block = list.Add([Node(a), Node(b), Node(c)], []);
        for (int k = 0; k < 3; k++)
        {
            block[k, Triple.Next(k)] = -conductances.Of(new(triangle, k), shape);
        }
    }

    private void RankCorners(int triangle)
    {
        for (int k = 0; k < 3; k++)
        {
            int vertex = mesh.Vertices(triangle)[k];
            if (!cut.Touched.Contains(vertex))
            {
                continue;
            }

            int material = cut.PieceAtCorner(new(triangle, k)).Material;
            int key = mesh.Representative(vertex);
            if (!touchedMaterials.TryGetValue(key, out int other) || contrast.Outranks(material, other))
            {
                touchedMaterials[key] = material;
            }
        }
    }

    private void Hold(in BoundaryPart part, double stiffness)
    {
        Facet facet = part.Facet;
        bool atStart = !part.Site.IsHole && facet.Stretch.From == 0;
        bool atEnd = !part.Site.IsHole && facet.Stretch.To == 1;
        if (!atStart && !atEnd)
        {
            HoldThrough(part, stiffness);
            return;
        }

        (int from, int to) = mesh.Ends(new(part.Piece.Triangle, facet.Edge));
        foreach (int vertex in (ReadOnlySpan<int>)[atStart ? from : to, atEnd ? to : from])
        {
            if (double.IsInfinity(stiffness))
            {
                Fixed.Add(vertex);
            }
            else
            {
                Leaks.Add((vertex, stiffness / 2));
            }
        }
    }

    /// <summary>A part that reaches no vertex holds its triangle's, through half a cell of their material.</summary>
    private void HoldThrough(in BoundaryPart part, double stiffness)
    {
        Triangle shape = mesh.Shape(part.Piece.Triangle);
        double length = part.Rule(cut, shape).TraceLength;
        double surface = length * formulas.Weight(shape.Centroid);
        double thickness = cut.Area(part.Piece, shape) / length;
        int[] corners = [.. Enumerable.Range(0, 3)];
        int triangle = part.Piece.Triangle;
        int[] solid = Array.FindAll(corners, k => !formulas.IsHole(MaterialAt(new(triangle, k))));
        corners = solid.Length > 0 ? solid : corners;
        foreach (int k in length > 0 ? corners : [])
        {
            double own = contrast[solid.Length > 0 ? MaterialAt(new(triangle, k)) : part.Material];
            double inSeries = thickness / contrast[part.Material] + shape.Diameter / (4 * own);
            Leaks.Add((mesh.Vertices(triangle)[k], 1 / (1 / stiffness + inSeries / surface) / corners.Length));
        }
    }

    /// <summary>A body too small to hold a vertex lies wholly in the band, and needs no pin here.</summary>
    private void Pin(Piece piece)
    {
        Bodies bodies = system.Loose.Bodies;
        for (int k = 0; k < 3; k++)
        {
            HalfEdge corner = new(piece.Triangle, k);
            Piece holder = cut.PieceAtCorner(corner);
            if (!holder.IsVoid && bodies.Of(holder) == bodies.Of(piece))
            {
                double weight = formulas.Weight(mesh.Shape(piece.Triangle).Centroid);
                Leaks.Add((mesh.Representative(mesh.Ends(corner).From), weight * contrast[MaterialAt(corner)]));
                return;
            }
        }
    }
}
