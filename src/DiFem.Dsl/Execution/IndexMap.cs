namespace DiFem.Execution;

/// <summary>
/// A map from a range of integers to integers, in pages made on first use. It costs little for a thin band of a huge grid, and
/// hardly more than an array when it is full. Any number of readers, or one writer.
/// </summary>
internal sealed class IndexMap(int range)
{
    public const int Missing = int.MinValue;
    private const int PageBits = 5, PageSize = 1 << PageBits, PagesPerBook = 128;

    private readonly int[] pageOf = new int[(range >> PageBits) + 1];
    private int[][] books = [];
    private int pages;

    public int this[int key]
    {
        get
        {
            int page = pageOf[key >> PageBits] - 1;
            return page < 0 ? Missing : Entry(page, key);
        }

        set
        {
            ref int page = ref pageOf[key >> PageBits];
            page = page == 0 ? AddPage() : page;
            Entry(page - 1, key) = value;
        }
    }

    public bool Contains(int key) => this[key] != Missing;

    private ref int Entry(int page, int key) =>
        ref books[(uint)page / PagesPerBook][(uint)page % PagesPerBook * PageSize + (key & (PageSize - 1))];

    private int AddPage()
    {
        (int book, int page) = Math.DivRem(pages, PagesPerBook);
        if (page == 0)
        {
            if (book == books.Length)
            {
                Array.Resize(ref books, 2 * book + 1);
            }

            books[book] = new int[Math.Min(PagesPerBook, pageOf.Length) * PageSize];
            Array.Fill(books[book], Missing);
        }

        return ++pages;
    }
}
