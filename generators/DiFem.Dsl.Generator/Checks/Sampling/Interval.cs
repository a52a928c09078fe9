namespace DiFem.Runtime;

/// <summary>The runtime's intervals, whose arithmetic is linked into this project so that it exists once.</summary>
internal readonly partial record struct Interval(double Lower, double Upper)
{
    public static Interval Entire => new(double.NegativeInfinity, double.PositiveInfinity);

    public double Middle => Lower / 2 + Upper / 2;
}
