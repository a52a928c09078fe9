using DiFem.Fields.Voxels;
using DiFem.Imaging.Volumes;

namespace DiFem.Tool.Scans;

/// <summary>A segmented image or volume, whose pixels or voxels are each wholly one material.</summary>
internal sealed class LabelScan(VolumeFile file, Lattice lattice, string[] notes) : Scan(file.File.Path, lattice, notes)
{
    private (Phase[] Phases, LabelVolume Voxels)? content;

    /// <summary>A cell to a voxel. In space the longest count means that, whatever the voxels' shape.</summary>
    public override int Cells => Lattice.Dimension == 3 ? Lattice.Counts.Max() : Lattice.AlongLongest;

    public override IReadOnlyList<Phase> Phases => Content.Phases;

    public override LabelVolume Voxels => Content.Voxels;

    public override bool IsWholeVoxels => true;

    public override IReadOnlyList<string> Warnings => Phases.Count > MostLabels
        ? [.. file.Warnings, $"{Path} has {Phases.Count} labels. If they are greys, give --threshold."]
        : file.Warnings;

    private (Phase[] Phases, LabelVolume Voxels) Content => content ??= Read();

    protected override MaterialMap PlaneMap(double[] coefficients)
    {
        int[,] labels = new int[file.Ny, file.Nx];
        ReadOnlySpan<ushort> pixels = Voxels.Voxels;
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            labels[pixel / file.Nx, pixel % file.Nx] = Content.Phases[pixels[pixel]].Label;
        }

        var byLabel = Phases.Zip(coefficients).ToDictionary(pair => pair.First.Label, pair => pair.Second);
        return MaterialMap.FromLabels(labels, Lattice.Plane, byLabel);
    }

    protected override MaterialMap3D SpaceMap(double[] coefficients) =>
        MaterialMap3D.Of([.. Phases.Zip(coefficients, (phase, beta) => (phase.Name, beta))], Voxels);

    /// <summary>The labels are not known beforehand, so they are numbered as they come and then put in order.</summary>
    private (Phase[], LabelVolume) Read()
    {
        if (Lattice.Dimension == 3)
        {
            file.Admit(Lattice.Box, bytesPerVoxel: sizeof(ushort));
        }

        Dictionary<int, ushort> seen = [];
        ushort[] voxels = new ushort[file.Voxels];
        VolumeLabels.Read(file, 0, file.Nz, (row, labels) => Number(labels, seen, voxels.AsSpan((int)row * file.Nx)));

        int[] sorted = [.. seen.Keys.Order()];
        ushort[] ranks = [.. seen.OrderBy(each => each.Value).Select(each => (ushort)sorted.BinarySearch(each.Key))];
        foreach (ref ushort voxel in voxels.AsSpan())
        {
            voxel = ranks[voxel];
        }

        return ([.. sorted.Select(label => new Phase(label, $"{label}"))], new(voxels, file.Nx, file.Ny, Lattice.Box));
    }

    private static void Number(int[] labels, Dictionary<int, ushort> seen, Span<ushort> numbers)
    {
        for (int i = 0; i < labels.Length; i++)
        {
            if (i > 0 && labels[i] == labels[i - 1])
            {
                numbers[i] = numbers[i - 1];
            }
            else if (!seen.TryGetValue(labels[i], out numbers[i]))
            {
                numbers[i] = seen[labels[i]] = (ushort)seen.Count;
            }
        }
    }
}
