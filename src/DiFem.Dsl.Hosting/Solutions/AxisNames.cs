namespace DiFem.Hosting.Solutions;

/// <summary>The letters of the axes, which are numbered from 0.</summary>
internal static class AxisNames
{
    public static string Of(int axis) => "xyz"[axis].ToString();

    public static string Capital(int axis) => "XYZ"[axis].ToString();
}
