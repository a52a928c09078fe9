using DiFem.Cutting;
using DiFem.Discretization.Boundaries;

namespace DiFem.Estimation.Fitted;

/// <summary>What holds on a face, in terms of its stretch: u beyond it, less u within, less a given offset.</summary>
internal enum FaceKind : byte
{
    /// <summary>The flux is given, and u is free.</summary>
    Free,

    /// <summary>The stretch is zero: a Dirichlet wall, a conductor, a perfect contact or a periodic seam.</summary>
    Tied,

    /// <summary>The flux is a conductance times the stretch: a Robin wall or a contact resistance.</summary>
    Spring,
}

/// <summary>The nodes at a face's two ends, within it and beyond it. A trace stands for both ends.</summary>
internal readonly record struct FaceNodes(int InnerStart, int InnerEnd, int OuterStart, int OuterEnd)
{
    /// <summary>How much a function rises across the face, a fraction of the way along.</summary>
    public double Rise(double[] values, double t) =>
        (1 - t) * (values[OuterStart] - values[InnerStart]) + t * (values[OuterEnd] - values[InnerEnd]);
}

/// <summary>A side of a fitted triangle across which u or the flux may do anything but simply run on.</summary>
/// <param name="Inner">The side, as three times its triangle plus its index.</param>
/// <param name="Outer">The same side as the triangle beyond has it, or −1 where the domain ends.</param>
/// <param name="Site">Where the domain ends, the wall or the hole.</param>
/// <param name="Arc">The true curve.</param>
/// <param name="Shift">Across a periodic seam, the way to the face's image.</param>
internal sealed record Face(int Inner, int Outer, Site? Site, Arc Arc, Point Shift)
{
    public FaceKind Kind { get; set; }

    public FaceNodes Corners { get; set; }

    public FaceNodes Traces { get; set; }

    /// <summary>For a spring, its conductance at each point of the <see cref="FaceRule"/>.</summary>
    public double[] Conductances { get; set; } = [];

    /// <summary>A spring's conductance for a flux that is even along it.</summary>
    public double SeriesConductance => 1 / FaceRule.Mean(Array.ConvertAll(Conductances, value => 1 / value));

    /// <summary>Whether it draws u towards a given value.</summary>
    public bool IsHeld => Kind != FaceKind.Free && Traces.OuterStart == FittedMesh.Ground;

    /// <summary>Those of its nodes that its load acts on.</summary>
    public (int Start, int End) Loaded(FaceNodes nodes) =>
        Outer < 0 && Kind == FaceKind.Free ? (nodes.InnerStart, nodes.InnerEnd) : (nodes.OuterStart, nodes.OuterEnd);
}
