/// <summary>
/// The runtime calls a class of this name, in no namespace, before the entry point that the test SDK supplies.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => DiFem.Testing.HeapLimit.Serve();
}
