using DiFem.Execution;
using DiFem.Fields.Shapes;

namespace DiFem;

/// <summary>Materials chosen at run time, for a member marked <c>[Materials]</c>. Immutable and thread-safe.</summary>
public sealed class MaterialMap
{
    /// <summary>The name of the material that nothing is painted over.</summary>
    public const string Background = "Background";

    /// <summary>The most materials and holes in a map, so that a problem's all have a 16-bit index.</summary>
    internal const int MaxMaterials = 65_000;

    private MaterialMap(IReadOnlyList<(string Name, double Coefficient)> materials) => Materials = materials;

    /// <summary>The names, all different, with their β. A β of 0 is a hole.</summary>
    internal IReadOnlyList<(string Name, double Coefficient)> Materials { get; }

    /// <summary>The shapes in the order of painting, each with its index in <see cref="Materials"/>.</summary>
    internal IReadOnlyList<(int Material, LevelSetField Shape)> Shapes { get; private init; } = [];

    /// <summary>If the map is an image, its pixels as indices in <see cref="Materials"/>.</summary>
    internal LabelImage? Image { get; private init; }

    /// <summary>Doubts about the file that the map was read from. Every solve that uses it reports them.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>An image of whole pixels. A material's name is its label's digits.</summary>
    /// <param name="labels"><c>labels[j, i]</c> is the pixel in column i and row j, with y rising with j.</param>
    /// <param name="box">The rectangle that the pixels fill.</param>
    /// <param name="coefficients">β for each label; 0 makes it a hole.</param>
    /// <exception cref="ArgumentException">
    /// The image or the box is empty, a label has no coefficient, or a coefficient is negative or not finite.
    /// </exception>
    public static MaterialMap FromLabels(int[,] labels, Box box, IReadOnlyDictionary<int, double> coefficients)
    {
        ArgumentNullException.ThrowIfNull(labels);
        ArgumentNullException.ThrowIfNull(coefficients);
        LevelSetField.RequireProper(box);
        if (labels.LongLength == 0)
        {
            throw new ArgumentException("The image of labels has no pixels.", nameof(labels));
        }

        double bytes = 2.0 * labels.LongLength;
        if (labels.LongLength > Array.MaxLength || !MemoryLimit.Fits(bytes))
        {
            throw new ArgumentOutOfRangeException(nameof(labels), $"The image needs {MemoryLimit.Shortfall(bytes)}.");
        }

        int[] known = [.. coefficients.Keys.Order()];
        List<(string, double)> materials = [];
        foreach (int label in known)
        {
            Add(materials, InvariantText.Of($"{label}"), coefficients[label], nameof(coefficients));
        }

        int columns = labels.GetLength(1);
        ushort[] pixels = new ushort[labels.Length];
        int pixel = 0;
        foreach (int label in labels)
        {
            int material = Array.BinarySearch(known, label);
            if (material < 0)
            {
                (int row, int column) = Math.DivRem(pixel, columns);
                string fault = InvariantText.Of($"The label {label}, first at [{row}, {column}], has no coefficient.");
                throw new ArgumentException($"{fault} Give it one, or 0 for a hole.", nameof(coefficients));
            }

            pixels[pixel++] = (ushort)material;
        }

        return new(materials) { Image = new(pixels, columns, box) };
    }

    /// <summary>Shapes, each painted over those before it. Shapes of one name are one material.</summary>
    /// <param name="shapes">Each shape with its material's name and β; 0 makes it a hole.</param>
    /// <exception cref="ArgumentException">
    /// A name or shape is missing, a name has two coefficients, or a coefficient is negative or not finite.
    /// </exception>
    public static MaterialMap FromShapes(IEnumerable<(string Name, LevelSetField Shape, double Coefficient)> shapes)
    {
        ArgumentNullException.ThrowIfNull(shapes);
        var materials = Gather(shapes, nameof(shapes), out List<(int, LevelSetField)> painted);
        return new(materials) { Shapes = painted };
    }

    /// <summary>The materials of some named shapes or solids, and each of those with its material's index.</summary>
    internal static List<(string Name, double Coefficient)> Gather<TShape>(
        IEnumerable<(string, TShape, double)> shapes, string parameter, out List<(int, TShape)> painted)
    {
        List<(string Name, double Coefficient)> materials = [];
        painted = [];
        Dictionary<string, int> indices = [];
        foreach ((string name, TShape shape, double coefficient) in shapes)
        {
            if (string.IsNullOrEmpty(name) || shape is null)
            {
                throw new ArgumentException($"Entry {painted.Count} needs both a name and a shape.", parameter);
            }

            if (indices.TryAdd(name, materials.Count))
            {
                Add(materials, name, coefficient, parameter);
            }

            double earlier = materials[indices[name]].Coefficient;
            if (earlier != coefficient)
            {
                string fault = InvariantText.Of($"\"{name}\" has the coefficients {earlier} and {coefficient}.");
                throw new ArgumentException($"{fault} Give different materials different names.", parameter);
            }

            painted.Add((indices[name], shape));
        }

        return materials;
    }

    /// <summary>Adds a material to those of a map, checked.</summary>
    internal static void Add(List<(string, double)> materials, string name, double coefficient, string parameter)
    {
        if (!(coefficient >= 0 && double.IsFinite(coefficient)))
        {
            string fault = InvariantText.Of($"The coefficient of \"{name}\" is {coefficient}.");
            throw new ArgumentException($"{fault} It must be positive and finite, or 0 for a hole.", parameter);
        }

        if (materials.Count == MaxMaterials)
        {
            throw new ArgumentOutOfRangeException(parameter, $"A map may have at most {MaxMaterials} materials.");
        }

        materials.Add((name, coefficient));
    }
}
