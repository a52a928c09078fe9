namespace DiFem;

/// <summary>A result.</summary>
public sealed class Solution;
