using DiFem.Runtime;

namespace DiFem.Fields;

/// <summary>
/// The range of a function over blocks of 2 × 2 cells, 4 × 4 cells and so on, up to the whole lattice.
/// </summary>
internal sealed class RangePyramid
{
    // More blocks give a tighter range for more time: 6 × 6 overhang a box by about a third.
    private const int MostBlocks = 36;

    private readonly List<(Interval[] Blocks, int Columns)> levels = [];

    public RangePyramid(int columns, int rows, Func<int, int, Interval> cellRange)
    {
        do
        {
            int width = (columns + 1) / 2, height = (rows + 1) / 2;
            Interval[] blocks = new Interval[width * height];
            Array.Fill(blocks, Nothing);
            for (int j = 0; j < rows; j++)
            {
                for (int i = 0; i < columns; i++)
                {
                    ref Interval block = ref blocks[i / 2 + j / 2 * width];
                    block = Hull(block, cellRange(i, j));
                }
            }

            levels.Add((blocks, width));
            columns = width;
            rows = height;
            cellRange = (i, j) => blocks[i + j * width];
        }
        while (columns > 1 || rows > 1);
    }

    public static Interval Nothing => new(double.PositiveInfinity, double.NegativeInfinity);

    public static Interval Hull(Interval a, Interval b) =>
        new(double.MinNative(a.Lower, b.Lower), double.MaxNative(a.Upper, b.Upper));

    /// <summary>
    /// Encloses the cells from (i0, j0) to (i1, j1) inclusive, by the smallest blocks of which a few will do.
    /// </summary>
    public Interval Over(int i0, int i1, int j0, int j1)
    {
        int shift = 1;
        while (((i1 >> shift) - (i0 >> shift) + 1) * ((j1 >> shift) - (j0 >> shift) + 1) > MostBlocks)
        {
            shift++;
        }

        (Interval[] blocks, int columns) = levels[shift - 1];
        Interval range = Nothing;
        for (int j = j0 >> shift; j <= j1 >> shift; j++)
        {
            for (int i = i0 >> shift; i <= i1 >> shift; i++)
            {
                range = Hull(range, blocks[i + j * columns]);
            }
        }

        return range;
    }
}
