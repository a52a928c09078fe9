using System.Runtime.CompilerServices;
using DiFem.Cutting.Spatial;
using DiFem.Evaluation.Spatial;
using DiFem.Execution;
using DiFem.Meshes;

namespace DiFem.Discretization.Spatial.Cut;

/// <summary>The node that some pieces round a vertex share.</summary>
/// <param name="Material">Their material.</param>
/// <param name="IsAlone">Whether they are all that there is of an island round this one vertex.</param>
/// <param name="Tetrahedra">Their tetrahedra, as bits by <see cref="VertexStar.Seat"/>.</param>
/// <param name="Node">The node. At first it is the fan's number at its vertex, where 0 is the vertex's own.</param>
internal readonly record struct Fan(ushort Material, bool IsAlone, int Tetrahedra, int Node);

/// <summary>
/// Finds the fans round one vertex: the runs of pieces that are joined through faces. Each has its own unknown there,
/// since one for each material would short-circuit bodies that pass close by. A reusable buffer for one thread.
/// </summary>
internal sealed class VertexStar(CutGrid cut, SpatialFormulas formulas)
{
    private const int Seats = 24;
    private const ushort Absent = ushort.MaxValue;

    // For each tetrahedron round the vertex: the corner of its cell that the vertex is, and its index in that cell.
    private static readonly (int Corner, int Index)[] Members =
    [
        .. from corner in Enumerable.Range(0, 8)
           from index in Enumerable.Range(0, Kuhn.Tetrahedra)
           where Kuhn.Corners[index].Contains(corner)
           select (corner, index),
    ];

    private static readonly int[] SeatTable =
        [.. Enumerable.Range(0, 48).Select(k => Array.IndexOf(Members, (k / 6, k % 6)))];

    // For each face at the vertex: its two tetrahedra, and the places of its three corners in each.
    private static readonly (int First, int Second, int[] InFirst, int[] InSecond)[] Faces =
    [
        .. from second in Enumerable.Range(0, Seats)
           from first in Enumerable.Range(0, second)
           let shared = Places(first).Intersect(Places(second)).ToArray()
           where shared.Length == 3
           select (first, second, Find(shared, first), Find(shared, second)),
    ];

    // By seat and corner: its material, and for the first corner of each material its parent in a union.
    private readonly ushort[] materials = new ushort[4 * Seats];
    private readonly int[] parents = new int[4 * Seats];
    private readonly ushort[] corners = new ushort[64];
    private readonly int[] numbers = new int[4 * Seats];

    /// <summary>
    /// The place, among those round a vertex, of a cell's tetrahedron that has the vertex as a corner.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Seat(int corner, int index) => SeatTable[6 * corner + index];

    /// <summary>Whether two materials that meet along a whole face simply share their nodes there.</summary>
    public static bool Merge(SpatialFormulas formulas, int first, int second) =>
        !formulas.IsHole(first) && !formulas.IsHole(second) && formulas.Between(first, second) is null;

    /// <summary>Adds the vertex's fans, and gives how many nodes they need besides the vertex's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AddFans(Cell3 vertex, List<Fan> fans)
    {
        Read(vertex);
        foreach ((int first, int second, int[] inFirst, int[] inSecond) in Faces)
        {
            Join(first, second, inFirst, inSecond);
        }

        // The vertex's own node goes to a fan that truly has the vertex, which any plain cell's is.
        Array.Fill(numbers, -1);
        int extras = 0;
        bool hasOwn = false;
        int start = fans.Count;
        for (int seat = 0; seat < Seats && !hasOwn; seat++)
        {
            int item = Item(seat, Own(seat));
            hasOwn = Conducts(materials[item]);
            numbers[Root(item)] = hasOwn ? 0 : -1;
        }

        for (int item = 0; item < materials.Length; item++)
        {
            if (Item(item / 4, item % 4) == item && Conducts(materials[item]))
            {
                ref int number = ref numbers[Root(item)];
                number = number < 0 ? ++extras : number;
                Add(fans, start, new(materials[item], IsAlone(item), 1 << item / 4, number));
            }
        }

        return extras;
    }

    private static IEnumerable<Cell3> Places(int seat) => Kuhn.Corners[Members[seat].Index]
        .Select(corner => Behind(default, Members[seat].Corner).Corner(corner));

    private static int[] Find(Cell3[] places, int seat) => Array.ConvertAll(places, Places(seat).ToList().IndexOf);

    /// <summary>The cell that has a vertex at one of its corners.</summary>
    private static Cell3 Behind(Cell3 vertex, int corner) =>
        new(vertex.I - (corner & 1), vertex.J - (corner >> 1 & 1), vertex.K - (corner >> 2));

    /// <summary>The place of the vertex in a seat's tetrahedron: the steps that lead to it.</summary>
    private static int Own(int seat) => int.PopCount(Members[seat].Corner);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(List<Fan> fans, int start, Fan piece)
    {
        for (int k = start; k < fans.Count; k++)
        {
            if (fans[k].Node == piece.Node && fans[k].Material == piece.Material)
            {
                int tetrahedra = fans[k].Tetrahedra | piece.Tetrahedra;
                fans[k] = piece with { IsAlone = fans[k].IsAlone && piece.IsAlone, Tetrahedra = tetrahedra };
                return;
            }
        }

        fans.Add(piece);
    }

    private bool Conducts(ushort material) => material != Absent && !formulas.IsHole(material);

    /// <summary>Whether a piece has this vertex and no other.</summary>
    private bool IsAlone(int item) =>
        item % 4 == Own(item / 4) && materials.AsSpan(item & ~3, 4).Count(materials[item]) == 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Cell3 vertex)
    {
        for (int corner = 0; corner < 8; corner++)
        {
            corners.AsSpan(8 * corner, 8).Fill(Absent);
            if (cut.Grid.Inside(Behind(vertex, corner)) is { } cell)
            {
                cut.Corners(cell, corners.AsSpan(8 * corner));
            }
        }

        for (int item = 0; item < materials.Length; item++)
        {
            (int corner, int index) = Members[item / 4];
            materials[item] = corners[8 * corner + Kuhn.Corners[index][item % 4]];
            parents[item] = item;
        }
    }

    /// <summary>What stands for the piece that has a corner: the first corner of its material.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Item(int seat, int corner)
    {
        int item = 4 * seat;
        while (materials[item] != materials[4 * seat + corner])
        {
            item++;
        }

        return item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int item) => DisjointSets.Root(parents, item);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(int first, int second, int[] inFirst, int[] inSecond)
    {
        for (int k = 0; k < 3; k++)
        {
            ushort own = materials[4 * first + inFirst[k]];
            ushort other = materials[4 * second + inSecond[k]];
            bool joins = own == other || (own != Absent && other != Absent
                && IsPlain(first, inFirst) && IsPlain(second, inSecond) && Merge(formulas, own, other));
            if (joins)
            {
                parents[Root(Item(second, inSecond[k]))] = Root(Item(first, inFirst[k]));
            }
        }
    }

    private bool IsPlain(int seat, int[] places) =>
        materials[4 * seat + places[0]] == materials[4 * seat + places[1]]
        && materials[4 * seat + places[0]] == materials[4 * seat + places[2]];
}
