using DiFem.Fields.Voxels;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Solutions;
using DiFem.Imaging.Pixels;

namespace DiFem.Tool.Scans;

/// <summary>One material of a scan. A command line gives it by its label or by its name.</summary>
internal sealed record Phase(int Label, string Name)
{
    public bool IsCalled(string text) =>
        text.Equals(Name, StringComparison.OrdinalIgnoreCase)
        || text == $"{Label}"
        || text.Equals($"0x{Label:X6}", StringComparison.OrdinalIgnoreCase);
}

/// <summary>What a scan fills, and how finely. A plane one is a single layer.</summary>
/// <param name="Box">Its box.</param>
/// <param name="Counts">The voxels along each of its two or three axes.</param>
internal sealed record Lattice(Box3D Box, int[] Counts)
{
    public int Dimension => Counts.Length;

    public Box Plane => new(Box.XMin, Box.XMax, Box.YMin, Box.YMax);

    /// <summary>The voxels along the box's longest side.</summary>
    public int AlongLongest => Counts.Index().MaxBy(count => Box.Size[count.Index]).Item;

    public int Count(int axis) => axis < Dimension ? Counts[axis] : 1;
}

/// <summary>A file of materials. Opening one reads its header at most; the rest is read when needed.</summary>
/// <param name="path">The file or folder.</param>
/// <param name="lattice">What it fills.</param>
/// <param name="notes">How it lies in space.</param>
internal abstract class Scan(string path, Lattice lattice, string[] notes)
{
    /// <summary>More labels than this are most likely the greys of a scan that is not segmented.</summary>
    public const int MostLabels = 32;

    public string Path => path;

    public Lattice Lattice => lattice;

    public IReadOnlyList<string> Notes => notes;

    /// <summary>The cells to solve on, unless the command line says otherwise.</summary>
    public abstract int Cells { get; }

    public abstract IReadOnlyList<Phase> Phases { get; }

    /// <summary>The index among the phases at each point of the lattice.</summary>
    public abstract LabelVolume Voxels { get; }

    /// <summary>Whether the voxels are the very geometry, and not samples of a smooth one.</summary>
    public abstract bool IsWholeVoxels { get; }

    /// <summary>The doubts raised by reading it.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>The share of the voxels that each phase has.</summary>
    public double[] Fractions => field ??= CountFractions();

    /// <summary>The phases with their fractions, as the end of a message.</summary>
    public string Listing =>
        $"The labels of {path} are {Shares.List([.. Phases.Zip(Fractions, (phase, share) => (phase.Name, share))])}."
        + (Phases.Count > MostLabels ? " For a scan of greys, give --threshold." : "");

    /// <summary>The phase of a label or a name, if the scan has it.</summary>
    public Phase? Find(string text) => Phases.FirstOrDefault(phase => phase.IsCalled(text));

    /// <summary>The problem with a coefficient for each phase, where 0 is a hole, driven along an axis.</summary>
    public Model Problem(double[] coefficients, int axis) => Model.Of((lattice.Dimension, axis) switch
    {
        (2, 0) => new ImageAlongX(lattice.Plane, PlaneMap(coefficients)),
        (2, _) => new ImageAlongY(lattice.Plane, PlaneMap(coefficients)),
        (_, 0) => new VolumeAlongX(lattice.Box, SpaceMap(coefficients)),
        (_, 1) => new VolumeAlongY(lattice.Box, SpaceMap(coefficients)),
        _ => new VolumeAlongZ(lattice.Box, SpaceMap(coefficients)),
    });

    /// <summary>A mistake on the command line, followed by the labels to choose from.</summary>
    public UsageException Refusal(string mistake) => new($"{mistake} {Listing}");

    protected abstract MaterialMap PlaneMap(double[] coefficients);

    protected abstract MaterialMap3D SpaceMap(double[] coefficients);

    private double[] CountFractions()
    {
        long[] counts = new long[Phases.Count];
        foreach (ushort phase in Voxels.Voxels)
        {
            counts[phase]++;
        }

        return Array.ConvertAll(counts, count => (double)count / Voxels.Voxels.Length);
    }
}
