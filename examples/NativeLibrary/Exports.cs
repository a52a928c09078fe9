using System.Numerics;
using System.Runtime.InteropServices;
using DiFem;

namespace Inclusion;

/// <summary>
/// The functions of inclusion.h. An exception that reached C would end the process, so each becomes a status.
/// </summary>
internal static unsafe class Exports
{
    [UnmanagedCallersOnly(EntryPoint = "inclusion_solve")]
    public static Status Solve(PlateData* plate, int cells, int order, nint* solution) => Failures.Guard(() =>
    {
        ArgumentNullException.ThrowIfNull(solution);
        *solution = 0;
        ArgumentNullException.ThrowIfNull(plate);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(plate->Radius, "radius");
        (double x, double y, double radius, double inside, double outside) = *plate;
        var problem = new Plate { X = x, Y = y, Radius = radius, Inside = inside, Outside = outside };
        var handle = new GCHandle<Solution>(problem.Solve(cells, new() { Order = order }));
        *solution = GCHandle<Solution>.ToIntPtr(handle);
    });

    [UnmanagedCallersOnly(EntryPoint = "inclusion_value")]
    public static Status Value(nint solution, double x, double y, double* value) => Failures.Guard(() =>
    {
        ArgumentNullException.ThrowIfNull(value);
        *value = Behind(solution).Value(x, y);
    });

    [UnmanagedCallersOnly(EntryPoint = "inclusion_flux")]
    public static Status Flux(nint solution, double x, double y, double* flux) => Failures.Guard(() =>
    {
        ArgumentNullException.ThrowIfNull(flux);
        (flux[0], flux[1]) = Behind(solution).Flux(x, y);
    });

    [UnmanagedCallersOnly(EntryPoint = "inclusion_conductance")]
    public static Status Conductance(nint solution, double* conductance) => Failures.Guard(() =>
    {
        ArgumentNullException.ThrowIfNull(conductance);
        *conductance = Behind(solution).BoundaryFlux(Boundary.Right);
    });

    [UnmanagedCallersOnly(EntryPoint = "inclusion_warnings")]
    public static Status Warnings(nint solution, byte* buffer, nuint size, nuint* length) => Failures.Guard(() =>
    {
        ArgumentNullException.ThrowIfNull(length);
        *length = CString.Copy(string.Join('\n', Behind(solution).Report.Warnings), buffer, size);
    });

    [UnmanagedCallersOnly(EntryPoint = "inclusion_free")]
    public static void Free(nint solution) => GCHandle<Solution>.FromIntPtr(solution).Dispose();

    [UnmanagedCallersOnly(EntryPoint = "inclusion_last_error")]
    public static nuint LastError(byte* buffer, nuint size) => CString.Copy(Failures.LastMessage, buffer, size);

    [UnmanagedCallersOnly(EntryPoint = "inclusion_vector_lanes")]
    public static int VectorLanes() => Vector.IsHardwareAccelerated ? Vector<double>.Count : 1;

    private static Solution Behind(nint solution)
    {
        ArgumentNullException.ThrowIfNull((void*)solution, nameof(solution));
        return GCHandle<Solution>.FromIntPtr(solution).Target;
    }

    /// <summary>The layout of inclusion_plate.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct PlateData(double X, double Y, double Radius, double Inside, double Outside);
}
