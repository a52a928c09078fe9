namespace DiFem.Formats.Gmsh;

/// <summary>Version 2: flat lists, in which an element is written once for each of its physical groups.</summary>
internal sealed class Msh2Layout(MshScanner scanner, MshContent content) : IMshLayout
{
    // An entry in a dictionary that grows by doubling, for files that give every element an entity of its own.
    private const int BytesPerEntity = 100;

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
        int count = ReadCount();
        content.ExpectNodes(count);
        for (int i = 0; i < count; i++)
        {
            content.ReadNode(scanner, scanner.ShortTag());
            if (parametric)
            {
                int dimension = scanner.Int();
                scanner.SkipInts(1);
                scanner.SkipReals(dimension < 3 ? dimension : 0);
            }
        }
    }

    // Text gives each element its own type and number of tags; binary gives them once for a run of elements.
    private void ReadElements()
    {
        int left = ReadCount();
        while (left > 0)
        {
            long textTag = scanner.IsBinary ? 0 : scanner.TextInteger();
            ElementType type = ElementType.Of(scanner.Int(), scanner);
            int run = scanner.IsBinary ? scanner.Count(scanner.Int()) : 1;
            int tags = scanner.Count(scanner.Int());
            if (run > left)
            {
                throw scanner.Fault("There are more elements than $Elements declares.");
            }

            left -= run;
            for (int i = 0; i < run; i++)
            {
                ReadElement(scanner.IsBinary ? scanner.Int() : textTag, type, tags);
            }
        }
    }

    private void ReadElement(long tag, ElementType type, int tags)
    {
        int group = tags > 0 ? scanner.Int() : 0;
        int entity = tags > 1 ? scanner.Int() : 0;
        scanner.SkipInts(tags - 2);
        content.ReadElement(scanner, tag, type, group, longTags: false);
        if (type.IsFace && surfaceGroups.TryGetValue(entity, out int firstGroup))
        {
            content.RepeatsFaces |= firstGroup != group;
        }
        else if (type.IsFace)
        {
            Add(surfaceGroups, entity, group);
        }
        else if (type.IsLine && group != 0 && !content.CurveGroups.ContainsKey(group))
        {
            Add(content.CurveGroups, group, [group]);
        }
    }

    private void Add<TValue>(Dictionary<int, TValue> entities, int key, TValue value)
    {
        if (entities.Count == entities.Capacity)
        {
            scanner.Reserve((double)BytesPerEntity * entities.Count);
        }

        entities.Add(key, value);
    }
}
