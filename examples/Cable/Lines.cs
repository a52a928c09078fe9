using DiFem;

/// <summary>A round core in a round screen. Its capacitance is 2π / ln(b / a).</summary>
[InterfaceProblem, Domain(-1, 1, -1, 1)]
internal sealed partial class Coaxial
{
    public const double Inner = 0.3, Outer = 0.9;

    [Coefficient] const double Air = 1;
    [Hole] static Shape Live => Shape.Circle(0, 0, Inner);
    [Hole] static Shape Screen => ~Shape.Circle(0, 0, Outer);

    [Dirichlet(nameof(Live))] const double Volt = 1;
    [Dirichlet(nameof(Screen))] const double Earth = 0;
}

/// <summary>A strip of no thickness midway between two earthed planes, as wide as makes it a 50 ohm line.</summary>
[InterfaceProblem, Domain(-2.5, 2.5, -0.5, 0.5)]
internal sealed partial class Stripline
{
    const double Width = 290.0 / 201;

    [Coefficient] const double Air = 1;
    [Hole] static Shape Live => Shape.Rectangle(-Width / 2, Width / 2, 0, 0);

    [Dirichlet(nameof(Live))] const double Volt = 1;
    [Dirichlet(Boundary.Top, Boundary.Bottom)] const double Earth = 0;
}
