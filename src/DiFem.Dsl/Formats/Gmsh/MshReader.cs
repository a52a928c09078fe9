using DiFem.Meshes;

namespace DiFem.Formats.Gmsh;

/// <summary>Reads the sections of an MSH file, leaving those that differ between versions to a layout.</summary>
internal static class MshReader
{
    private const int MaxMebibytes = 1024;

    // An entry in a dictionary that grows by doubling, and a short string.
    private const int BytesPerName = 200;

    public static Triangulation Read(InputFile file) => new MshTriangulation(file, ReadContent(file)).Build();

    // The file's bytes are free again once this returns.
    private static MshContent ReadContent(InputFile file)
    {
        MshScanner scanner = new(file, file.ReadNarrow(MaxMebibytes));
        MshContent content = new(file);
        IMshLayout? layout = null;
        do
        {
            scanner.Section = scanner.Word();
            switch (scanner.Section)
            {
                case "$MeshFormat" when layout is null:
                    layout = ReadFormat(scanner, content);
                    break;
                case "$PhysicalNames":
                    ReadNames(scanner, content);
                    break;
                case "$NOD":
                    throw scanner.Fault("MSH version 1 cannot be read. Save the mesh as version 2.2 or 4.1.");
                case not ['$', ..]:
                    string found = InputFile.Quote(scanner.Section);
                    throw scanner.Fault(layout is null
                        ? $"This is not a Gmsh mesh: it starts with {found} rather than $MeshFormat."
                        : $"Expected the name of a section, but found {found}.");
                default:
                    if (layout?.ReadSection() != true)
                    {
                        scanner.SkipSection();
                    }

                    break;
            }

            scanner.EndSection();
        }
        while (!scanner.AtEnd);

        if (layout is null)
        {
            throw file.Fault("This is not a Gmsh mesh: it has no $MeshFormat section.");
        }

        return content;
    }

    private static IMshLayout ReadFormat(MshScanner scanner, MshContent content)
    {
        double version = scanner.Real();
        IMshLayout layout = version switch
        {
            >= 2 and < 3 => new Msh2Layout(scanner, content),
            4 or 4.1 => new Msh4Layout(scanner, content, isOlder: version == 4),
            _ => throw scanner.Fault(InvariantText.Of(
                $"MSH version {version} cannot be read. Save the mesh as 2.2 or 4.1.")),
        };
        int fileType = scanner.Int();
        int dataSize = scanner.Int();
        if (fileType == 1 && (dataSize == 8 || (dataSize == 4 && version == 4.1)))
        {
            scanner.BeginBinary(dataSize);
        }
        else if (fileType != 0)
        {
            throw scanner.Fault(
                $"File type {fileType} with data size {dataSize} is not a known kind of text or binary.");
        }

        return layout;
    }

    private static void ReadNames(MshScanner scanner, MshContent content)
    {
        int count = scanner.Count(scanner.TextInteger());
        scanner.Reserve((double)BytesPerName * count);
        for (int i = 0; i < count; i++)
        {
            long dimension = scanner.TextInteger();
            long tag = scanner.TextInteger();
            string name = scanner.RestOfLine();
            name = name is ['"', .. string quoted, '"'] ? quoted : name;
            if (dimension == 1 && name.Length > 0)
            {
                content.CurveNames[Math.Max(tag, -tag)] = name;
            }
        }
    }
}

/// <summary>The sections of one version of the format.</summary>
internal interface IMshLayout
{
    /// <summary>Reads the body of the scanner's current section, or returns false if it is of no interest.</summary>
    bool ReadSection();
}
