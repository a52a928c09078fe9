namespace DiFem.Formats.Gmsh;

/// <summary>
/// Version 4: blocks of nodes and elements that belong to entities, which in turn belong to physical groups. The older
/// 4.0 has shorter tags and headers, names an entity before its dimension, and keeps each node's tag beside its
/// coordinates.
/// </summary>
internal sealed class Msh4Layout(MshScanner scanner, MshContent content, bool isOlder) : IMshLayout
{
    // An entry in a dictionary that grows by doubling, and a short array.
    private const int BytesPerCurve = 120;

    private delegate void BlockReader(int dimension, int entity, int kind, int count);

    public bool ReadSection()
    {
        Action? read = scanner.Section switch
        {
            "$Entities" => () => ReadEntities(partitioned: false),
            "$PartitionedEntities" => ReadPartitions,
            "$Nodes" => () => ReadBlocks(ReadNodes, content.ExpectNodes),
            "$Elements" => () => ReadBlocks(ReadElements),
            _ => null,
        };
        if (read is null)
        {
            return false;
        }

        if (scanner.IsBinary)
        {
            scanner.BeginData();
        }

        read();
        return true;
    }

    private long Tag() => isOlder ? scanner.ShortTag() : scanner.Size();

    private void ReadPartitions()
    {
        // The number of partitions, and then the ghost entities, each with its partition.
        _ = Tag();
        scanner.SkipInts(2 * scanner.Count());
        ReadEntities(partitioned: true);
    }

    private void ReadEntities(bool partitioned)
    {
        int[] counts = [scanner.Count(), scanner.Count(), scanner.Count(), scanner.Count()];
        scanner.Reserve((double)BytesPerCurve * counts[1]);
        for (int dimension = 0; dimension < 4; dimension++)
        {
            for (int i = 0; i < counts[dimension]; i++)
            {
                ReadEntity(dimension, partitioned);
            }
        }
    }

    private void ReadEntity(int dimension, bool partitioned)
    {
        int tag = scanner.Int();
        int parentDimension = dimension;
        if (partitioned)
        {
            // The parent's tag and the list of partitions follow.
            parentDimension = scanner.Int();
            scanner.SkipInts(1);
            scanner.SkipInts(scanner.Count());
        }

        // A point's place or a bounding box, the groups, and the entities that bound this one.
        scanner.SkipReals(dimension == 0 && !isOlder ? 3 : 6);
        int[] groups = ReadInts(scanner.Count());
        scanner.SkipInts(dimension == 0 ? 0 : scanner.Count());

        // A curve between two partitions inherits the groups of its surface, whose numbers mean something else.
        if (dimension == 1 && parentDimension == 1)
        {
            content.CurveGroups[tag] = groups;
        }
    }

    private void ReadBlocks(BlockReader readBlock, Action<int>? expect = null)
    {
        int blocks = scanner.Count();
        int left = scanner.Count();
        if (!isOlder)
        {
            // The least and the greatest tag.
            _ = scanner.Size();
            _ = scanner.Size();
        }

        expect?.Invoke(left);
        for (int block = 0; block < blocks; block++)
        {
            int first = scanner.Int();
            int second = scanner.Int();
            int kind = scanner.Int();
            int count = scanner.Count();
            left -= count;
            if (left < 0)
            {
                break;
            }

            readBlock(isOlder ? second : first, isOlder ? first : second, kind, count);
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
            content.ReadNode(scanner, isOlder ? scanner.ShortTag() : tags[i]);
            scanner.SkipReals(parametric != 0 ? dimension : 0);
        }
    }

    private void ReadElements(int dimension, int entity, int typeNumber, int count)
    {
        ElementType type = ElementType.Of(typeNumber, scanner);
        for (int i = 0; i < count; i++)
        {
            content.ReadElement(scanner, Tag(), type, entity, longTags: !isOlder);
        }
    }

    private int[] ReadInts(int count)
    {
        scanner.Reserve((double)sizeof(int) * count);
        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = scanner.Int();
        }

        return values;
    }
}
