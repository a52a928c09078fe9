namespace DiFem;

/// <summary>What u does over one material or one boundary. Over none of either, all but the measure are NaN.</summary>
public sealed record FieldSummary
{
    internal FieldSummary(double measure, double mean, double min, double max)
    {
        Measure = measure;
        Mean = mean;
        Min = min;
        Max = max;
    }

    /// <summary>The area of a material or the length of a boundary; if axisymmetric, its volume or area.</summary>
    public double Measure { get; }

    /// <summary>The mean of u.</summary>
    public double Mean { get; }

    /// <summary>The least value of u.</summary>
    public double Min { get; }

    /// <summary>The greatest value of u.</summary>
    public double Max { get; }
}
