namespace DiFem.LinearAlgebra;

/// <summary>Roughly where an unknown lies. It steers the order of elimination, so it affects only the cost.</summary>
internal readonly record struct Position(double X, double Y);
