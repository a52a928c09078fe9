namespace DiFem.Formats.Gmsh;

/// <summary>Version 2: flat lists, in which an element is written once for each of its physical groups.</summary>
internal sealed class Msh2Layout(MshScanner scanner, MshContent content) : IMshLayout
{
    private readonly Dictionary<int, int> surfaceGroups = [];

    public bool ReadSection()
    {
        switch (scanner.Section)
        {
            case "$Nodes" or "$ParametricNodes":
                ReadNodes(parametric: scanner.Section != "$Nodes");
                return true;
            case "$Elements":
                ReadElements();
                return true;
            default:
                return false;
        }
    }

    private int ReadCount()
    {
        int count = scanner.Count(scanner.TextInteger());
        if (scanner.IsBinary)
        {
            scanner.BeginData();
        }

        return count;
    }

    private void ReadNodes(bool parametric)
    {
        for (int count = ReadCount(); count > 0; count--)
        {
            content.ReadNode(scanner.ShortTag());
            if (parametric)
            {
                (int dimension, _) = (scanner.Int(), scanner.Int());
                scanner.SkipReals(dimension < 3 ? dimension : 0);
            }
        }
    }

    // Text gives each element its own type and number of tags; binary gives them once for a run of elements.
    private void ReadElements()
    {
        for (int left = ReadCount(); left > 0;)
        {
            long textTag = scanner.IsBinary ? 0 : scanner.TextInteger();
            ElementType type = ElementType.Of(scanner.Int(), scanner);
            int run = scanner.IsBinary ? scanner.Count(scanner.Int()) : 1, tags = scanner.Count(scanner.Int());
            left -= run <= left ? run : throw scanner.Fault("There are more elements than $Elements declares.");
            for (; run > 0; run--)
            {
                ReadElement(scanner.IsBinary ? scanner.Int() : textTag, type, tags);
            }
        }
    }

    private void ReadElement(long tag, ElementType type, int tags)
    {
        int group = tags > 0 ? scanner.Int() : 0, entity = tags > 1 ? scanner.Int() : 0;
        for (int k = 2; k < tags; k++)
        {
            scanner.Int();
        }

        if (type.Corners > 2 && !surfaceGroups.TryAdd(entity, group) && surfaceGroups[entity] != group)
        {
            content.RepeatsFaces = true;
        }

        content.ReadElement(tag, type, group, longTags: false);
        if (type.Corners == 2 && group != 0)
        {
            content.CurveGroups.TryAdd(group, [group]);
        }
    }
}
