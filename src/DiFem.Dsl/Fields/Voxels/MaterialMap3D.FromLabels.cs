using System.Numerics;
using DiFem.Execution;
using DiFem.Fields.Voxels;

namespace DiFem;

public sealed partial class MaterialMap3D
{
    /// <summary>A volume of whole voxels. A material's name is its label's digits.</summary>
    /// <param name="labels"><c>labels[k, j, i]</c> is the voxel at the i-th x, the j-th y and the k-th z.</param>
    /// <param name="box">The box that the voxels fill.</param>
    /// <param name="coefficients">β for each label; 0 makes it a hole.</param>
    /// <exception cref="ArgumentException">
    /// The volume or the box is empty, a label has no coefficient, or a coefficient is negative or not finite.
    /// </exception>
    public static MaterialMap3D FromLabels(byte[,,] labels, Box3D box, IReadOnlyDictionary<int, double> coefficients) =>
        FromLabels<byte>(labels, box, coefficients);

    /// <inheritdoc cref="FromLabels(byte[,,], Box3D, IReadOnlyDictionary{int, double})"/>
    public static MaterialMap3D FromLabels(int[,,] labels, Box3D box, IReadOnlyDictionary<int, double> coefficients) =>
        FromLabels<int>(labels, box, coefficients);

    /// <summary>A material for each label. Both they and the labels are in rising order of the labels.</summary>
    internal static List<(string, double)> MaterialsOf(IReadOnlyDictionary<int, double> coefficients, out int[] labels)
    {
        labels = [.. coefficients.Keys.Order()];
        List<(string, double)> materials = [];
        foreach (int label in labels)
        {
            MaterialMap.Add(materials, InvariantText.Of($"{label}"), coefficients[label], nameof(coefficients));
        }

        return materials;
    }

    /// <summary>The map of a volume whose voxels are already indices among the materials.</summary>
    internal static MaterialMap3D Of(List<(string, double)> materials, LabelVolume volume) =>
        new(materials) { Volume = volume };

    private static MaterialMap3D FromLabels<T>(T[,,] labels, Box3D box, IReadOnlyDictionary<int, double> coefficients)
        where T : IBinaryInteger<T>
    {
        ArgumentNullException.ThrowIfNull(labels);
        ArgumentNullException.ThrowIfNull(coefficients);
        Solid.RequireProper(box);
        if (labels.LongLength == 0)
        {
            throw new ArgumentException("The volume of labels has no voxels.", nameof(labels));
        }

        double bytes = 2.0 * labels.LongLength;
        if (labels.LongLength > Array.MaxLength || !MemoryLimit.Fits(bytes))
        {
            throw new ArgumentOutOfRangeException(nameof(labels), $"The volume needs {MemoryLimit.Shortfall(bytes)}.");
        }

        List<(string, double)> materials = MaterialsOf(coefficients, out int[] known);
        int nx = labels.GetLength(2);
        int ny = labels.GetLength(1);
        ushort[] voxels = new ushort[labels.Length];
        int voxel = 0;
        foreach (T label in labels)
        {
            int material = Array.BinarySearch(known, int.CreateTruncating(label));
            if (material < 0)
            {
                string place = InvariantText.Of(
                    $"{label}, first at [{voxel / nx / ny}, {voxel / nx % ny}, {voxel % nx}]");
                throw new ArgumentException(
                    $"The label {place}, has no coefficient. Give it one, or 0 for a hole.", nameof(coefficients));
            }

            voxels[voxel++] = (ushort)material;
        }

        return Of(materials, new(voxels, nx, ny, box));
    }
}
