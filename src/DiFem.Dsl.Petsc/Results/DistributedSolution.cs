using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using DiFem.Petsc.Ranks;

namespace DiFem.Petsc;

/// <summary>
/// A solution of which each rank holds a strip. Its totals are over the whole domain, and any rank may read them by
/// itself. Values at points and <see cref="WritePvtu"/> are collective: every rank must make the call, with the same
/// arguments.
/// </summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = "The released overloads have priority, so no call changes.")]
public sealed class DistributedSolution
{
    private readonly Solution local;
    private readonly World world;
    private readonly DiFemException? errorFailure;

    internal DistributedSolution(Solution local, World world)
    {
        this.local = local;
        this.world = world;
        Report = new(local.Report, world.Size);
        local.EvaluateTotals();
        if (!local.HasErrors)
        {
            return;
        }

        try
        {
            world.Together($"Errors()", local.Errors);
        }
        catch (DiFemException failure)
        {
            errorFailure = failure;
        }
    }

    /// <summary>What the solve did, and its warnings.</summary>
    public DistributedReport Report { get; }

    /// <inheritdoc cref="Solution.Energy"/>
    public double Energy => local.Energy;

    /// <summary>The length of the discrete interface.</summary>
    public double InterfaceLength => local.InterfaceLength;

    /// <inheritdoc cref="Solution.Area"/>
    public double Area(Side side) => local.Area(side);

    /// <inheritdoc cref="Solution.BoundaryFlux"/>
    public double BoundaryFlux(string name) => local.BoundaryFlux(name);

    /// <inheritdoc cref="Solution.Errors"/>
    public SolutionErrors Errors()
    {
        if (errorFailure is not null)
        {
            throw errorFailure;
        }

        return local.Errors();
    }

    /// <summary>u at a point. Collective.</summary>
    /// <param name="x">The point's x.</param>
    /// <param name="y">Its y.</param>
    /// <param name="side">For a point on the interface, the side to take the limit from.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The point is outside the domain, or over a cell from the given side.
    /// </exception>
    [OverloadResolutionPriority(1)]
    public double Value(double x, double y, Side? side = null) =>
        AskOwner(nameof(Value), x, y, side, () => side is { } given ? local.Value(x, y, given) : local.Value(x, y));

    /// <summary>∇u at a point. Collective.</summary>
    /// <inheritdoc cref="Value(double, double, Side?)"/>
    [OverloadResolutionPriority(1)]
    public (double X, double Y) Gradient(double x, double y, Side? side = null) => AskOwner(
        nameof(Gradient), x, y, side, () => side is { } given ? local.Gradient(x, y, given) : local.Gradient(x, y));

    /// <summary>−β∇u at a point. Collective.</summary>
    /// <inheritdoc cref="Value(double, double, Side?)"/>
    [OverloadResolutionPriority(1)]
    public (double X, double Y) Flux(double x, double y, Side? side = null) =>
        AskOwner(nameof(Flux), x, y, side, () => side is { } given ? local.Flux(x, y, given) : local.Flux(x, y));

    /// <summary>u at a point, as the limit from inside a material. Collective.</summary>
    public double Value(double x, double y, string material) =>
        AskOwner(nameof(Value), x, y, material, () => local.Value(x, y, material));

    /// <summary>∇u at a point, as the limit from inside a material. Collective.</summary>
    public (double X, double Y) Gradient(double x, double y, string material) =>
        AskOwner(nameof(Gradient), x, y, material, () => local.Gradient(x, y, material));

    /// <summary>−β∇u at a point, as the limit from inside a material. Collective.</summary>
    public (double X, double Y) Flux(double x, double y, string material) =>
        AskOwner(nameof(Flux), x, y, material, () => local.Flux(x, y, material));

    /// <summary>The name of the material at a point. Collective.</summary>
    public string MaterialAt(double x, double y)
    {
        int index = AskOwner(nameof(MaterialAt), x, y, null, () => local.IndexOf(local.MaterialAt(x, y)));
        return local.Discrete.Formulas[index].Name;
    }

    /// <summary>The size of a material or a boundary, and the mean and extremes of u on it. Collective.</summary>
    public FieldSummary Over(string name) => world.Together($"Over({name})", () => local.Over(name));

    /// <summary>
    /// Writes a parallel VTK file, with the arrays of <c>Solution.WriteVtu</c>. Beside <c>name.pvtu</c> each rank
    /// writes its piece, <c>name_0.vtu</c> and so on. Collective.
    /// </summary>
    /// <param name="path">The file, which must end in <c>.pvtu</c> and be in a folder that all ranks share.</param>
    /// <exception cref="IOException">A rank cannot write its file.</exception>
    public void WritePvtu(string path) =>
        world.Together($"WritePvtu({path})", () => PvtuFile.Write(path, local.Field, world));

    private T AskOwner<T>(string name, double x, double y, object? side, Func<T> ask)
        where T : unmanaged => world.Together($"{name}({x}, {y}, {side})", () =>
        {
            Meshes.Triangulation window = local.Discrete.Mesh;
            Point point = new(x, y);
            T[] answers = window.Partition.Gather<T>(window.Partition.Owns(window.Locate(point)) ? [ask()] : []);
            if (answers.Length == 0)
            {
                throw new ArgumentOutOfRangeException(null, $"The point {point} is outside the domain.");
            }

            return answers[0];
        });
}
