namespace DiFem.Formats;

/// <summary>
/// A file that is written beside its target and then renamed, so that a failure leaves the old one whole.
/// </summary>
internal static class OutputFile
{
    public static void Write(string path, Action<FileStream> write) => WithDraft(path, (draft, target) =>
    {
        write(draft);
        draft.Dispose();
        File.Move(draft.Name, target, overwrite: true);
    });

    /// <summary>Throws what <see cref="Write"/> would for a path that cannot be written, and changes nothing.</summary>
    public static void Probe(string path) => WithDraft(path, (_, _) => { });

    /// <summary>The file that a path leads to. Renaming over a link would replace the link instead.</summary>
    public static string Target(string path)
    {
        FileInfo file = new(path);
        return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
    }

    private static void WithDraft(string path, Action<FileStream, string> use)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        string target = Target(path), folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target) || Path.EndsInDirectorySeparator(target) || folder == "/dev")
        {
            throw new IOException($"Cannot write {path}: it names a folder or a device, not a file.");
        }

        if (!Directory.Exists(folder))
        {
            throw new DirectoryNotFoundException($"Cannot write {path}: there is no folder {folder}.");
        }

        if (new FileInfo(target) is { Exists: true, IsReadOnly: true })
        {
            throw new UnauthorizedAccessException($"Cannot write {path}: the file is read-only.");
        }

        FileStream draft = Create(Path.Combine(folder, $".{Path.GetRandomFileName()}.part"), path);
        try
        {
            using (draft)
            {
                use(draft, target);
            }
        }
        finally
        {
            File.Delete(draft.Name);
        }
    }

    private static FileStream Create(string draft, string path)
    {
        try
        {
            return new(draft, FileMode.CreateNew, FileAccess.Write);
        }
        catch (UnauthorizedAccessException denied)
        {
            throw new UnauthorizedAccessException($"Cannot write {path}: access to its folder is denied.", denied);
        }
        catch (IOException failure)
        {
            throw new IOException($"Cannot write {path}: {failure.Message}", failure);
        }
    }
}
