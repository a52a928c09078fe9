using System.Runtime.CompilerServices;
using DiFem.Cutting;
using DiFem.Evaluation;
using DiFem.Meshes;
using DiFem.Runtime;

namespace DiFem.Discretization;

/// <summary>The materials and holes that a mesh holds, over all processes, each with a point in it.</summary>
internal sealed class MaterialCensus
{
    private readonly Formulas formulas;
    private readonly bool[] present;

    public MaterialCensus(CutMesh cut, Formulas formulas)
    {
        this.formulas = formulas;
        present = new bool[formulas.MaterialCount];
        List<(int Material, Point Place)> own = [];
        AddPlain(cut, own);
        foreach (int triangle in cut.Mesh.Partition.Own(cut.Band))
        {
            AddBand(cut, triangle, own);
        }

        var all = cut.Mesh.Partition.Gather(own.ToArray()).DistinctBy(found => found.Material).ToArray();
        Array.ForEach(all, found => present[found.Material] = true);
        Materials = Array.FindAll(all, found => !formulas.IsHole(found.Material));
        HasHoles = Materials.Length < all.Length;
    }

    /// <summary>The materials, in the order met.</summary>
    public (int Material, Point Place)[] Materials { get; }

    public bool HasHoles { get; }

    /// <summary>Whether every material has an exact solution.</summary>
    public bool HasExact => Array.TrueForAll(Materials, found => formulas[found.Material].Exact is not null);

    /// <summary>Refuses a domain with no material or one without β, and warns of shapes that leave no trace.</summary>
    public void Check(List<string> warnings)
    {
        ProblemStatement problem = formulas.Problem;
        if (Materials.Length == 0)
        {
            throw ProblemErrors.Problem(
                $"The holes of {problem.Name} cover its whole domain, so there is nothing to solve.");
        }

        foreach ((int material, Point place) in Materials.Where(found => formulas[found.Material].Coefficient is null))
        {
            throw ProblemErrors.Problem(
                $"The material \"{formulas[material].Name}\" of {problem.Name} shows at {place}, but has no",
                $"coefficient. Give it one with [Coefficient], or paint a material or a hole over it.");
        }

        IEnumerable<int> painted = Enumerable.Range(0, problem.Layers.Count)
            .Where(layer => problem.Layers[layer] is not LabelLayer)
            .Select(formulas.Regions.MaterialOf);
        string[] absent = [.. painted.Distinct().Where(m => !present[m]).Select(m => formulas[m].Name)];
        if (absent.Length > 0 && !problem.HasSides)
        {
            warnings.Add($"The domain of {problem.Name} holds nothing of {ProblemErrors.Quoted(absent)}: the shape "
                + "lies outside it, is painted over, or has no thickness. "
                + "Check its units and the order of the members.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPlain(CutMesh cut, List<(int, Point)> found)
    {
        int end = Math.Min(cut.Mesh.Partition.End, cut.Mesh.TriangleCount);
        for (int triangle = cut.Mesh.Partition.Start; triangle < end;)
        {
            ushort material = cut.Materials[triangle];
            if (material != CutMesh.InBand && !present[material])
            {
                present[material] = true;
                found.Add((material, cut.Mesh.Shape(triangle).Centroid));
            }

            int run = cut.Materials.AsSpan(triangle..end).IndexOfAnyExcept(material);
            triangle = run < 0 ? end : triangle + run;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBand(CutMesh cut, int triangle, List<(int, Point)> found)
    {
        TriangleParts parts = cut.Table[triangle];
        for (int p = 0; p < parts.Pieces.Length; p++)
        {
            Add(parts.Pieces[p].Material, parts.FacetsOf(p));
            foreach (ref readonly Facet facet in cut.MayHaveHoles ? parts.FacetsOf(p) : [])
            {
                if (facet.IsSheet)
                {
                    Add(facet.Beyond, [facet]);
                }
            }
        }

        void Add(int material, ReadOnlySpan<Facet> facets)
        {
            if (!present[material])
            {
                present[material] = true;
                Facet[] straight = Array.FindAll(facets.ToArray(), facet => facet.Edge != Facet.Curved);
                Point sum = straight.Aggregate(default(Point), (total, facet) => total + facet.From + facet.To);
                Triangle shape = cut.Mesh.Shape(triangle);
                found.Add((material, shape.Origin + shape.Offset(sum / (2 * straight.Length))));
            }
        }
    }
}
