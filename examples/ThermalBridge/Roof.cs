using DiFem;

/// <summary>A roof whose aluminium profile bridges the insulation. Metres, W/(m K) and °C.</summary>
[InterfaceProblem, Domain(0, 0.5, 0, 0.0475)]
internal sealed partial class Roof
{
    [Coefficient] const double Insulation = 0.029;

    [Material(1.15)] static Shape Concrete => Shape.Rectangle(0, 0.5, 0.0415, 0.0475);
    [Material(0.12)] static Shape Wood => Shape.Rectangle(0, 0.015, 0.0365, 0.0415);

    [Material(230)]
    static Shape Aluminium => Shape.Rectangle(0, 0.5, 0, 0.0015)
        | Shape.Rectangle(0, 0.0015, 0, 0.0365)
        | Shape.Rectangle(0, 0.015, 0.035, 0.0365);

    [Robin(Boundary.Top, Transfer = 1 / 0.06)] const double Outside = 0;
    [Robin(Boundary.Bottom, Transfer = 1 / 0.11)] const double Inside = 20;
}
