namespace DiFem.Formats.Gmsh;

/// <summary>
/// Version 4: blocks of nodes and elements that belong to entities, which in turn belong to physical groups. The older 4.0 has
/// shorter tags and headers, names an entity before its dimension, and keeps each node's tag beside its coordinates.
/// </summary>
internal sealed class Msh4Layout(MshScanner scanner, MshContent content, bool isOlder) : IMshLayout
{
    public bool ReadSection()
    {
        Action? read = scanner.Section switch
        {
            "$Entities" => () => ReadEntities(partitioned: false),
            "$PartitionedEntities" => ReadPartitions,
            "$Nodes" => () => ReadBlocks(ReadNodes),
            "$Elements" => () => ReadBlocks(ReadElements),
            _ => null,
        };
        if (read is not null && scanner.IsBinary)
        {
            scanner.BeginData();
        }

        read?.Invoke();
        return read is not null;
    }

    private void ReadPartitions()
    {
        _ = isOlder ? scanner.Int() : scanner.Size();
        ReadInts(2 * scanner.Count());
        ReadEntities(partitioned: true);
    }

    private void ReadEntities(bool partitioned)
    {
        int[] counts = [scanner.Count(), scanner.Count(), scanner.Count(), scanner.Count()];
        for (int dimension = 0; dimension < 4; dimension++)
        {
            for (int i = 0; i < counts[dimension]; i++)
            {
                int tag = scanner.Int(), parentDimension = dimension;
                if (partitioned)
                {
                    (parentDimension, _, _) = (scanner.Int(), scanner.Int(), ReadInts(scanner.Count()));
                }

                scanner.SkipReals(dimension == 0 && !isOlder ? 3 : 6);
                int[] groups = ReadInts(scanner.Count());
                ReadInts(dimension == 0 ? 0 : scanner.Count());

                // A curve between two partitions inherits the groups of its surface, whose numbers mean something else.
                if (dimension == 1 && parentDimension == 1)
                {
                    content.CurveGroups[tag] = groups;
                }
            }
        }
    }

    private void ReadBlocks(Action<int, int, int, int> readBlock)
    {
        int blocks = scanner.Count();
        long left = scanner.Count();
        if (!isOlder)
        {
            _ = (scanner.Size(), scanner.Size());
        }

        for (; blocks > 0; blocks--)
        {
            (int first, int second, int kind, int count) = (scanner.Int(), scanner.Int(), scanner.Int(), scanner.Count());
            readBlock(isOlder ? second : first, isOlder ? first : second, kind, count);
            left -= count;
        }

        if (left != 0)
        {
            throw scanner.Fault($"The blocks of {scanner.Section} do not add up to the total that it declares.");
        }
    }

    private void ReadNodes(int dimension, int entity, int parametric, int count)
    {
        long[] tags = new long[isOlder ? 0 : count];
        for (int i = 0; i < tags.Length; i++)
        {
            tags[i] = scanner.Size();
        }

        for (int i = 0; i < count; i++)
        {
            content.ReadNode(isOlder ? scanner.ShortTag() : tags[i]);
            scanner.SkipReals(parametric != 0 ? dimension : 0);
        }
    }

    private void ReadElements(int dimension, int entity, int typeNumber, int count)
    {
        ElementType type = ElementType.Of(typeNumber, scanner);
        for (int i = 0; i < count; i++)
        {
            content.ReadElement(isOlder ? scanner.ShortTag() : scanner.Size(), type, entity, longTags: !isOlder);
        }
    }

    private int[] ReadInts(int count)
    {
        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = scanner.Int();
        }

        return values;
    }
}
