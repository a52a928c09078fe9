namespace DiFem.Execution;

/// <summary>
/// A map from a range of integers to integers, in pages made on first use. It costs little for a thin band of a huge
/// grid, and hardly more than an array when it is full. Any number of readers, or one writer.
/// </summary>
/// <param name="range">The number of keys.</param>
/// <param name="context">The solve whose temporary memory holds the map, unless the map outlives it.</param>
internal sealed class IndexMap(int range, SolveContext? context = null)
{
    public const int Missing = int.MinValue;

    // A page is two cache lines, about what a band covers of one row. Pages are allocated a book at a time.
    private const int PageBits = 5, PageSize = 1 << PageBits, PagesPerBook = 64;

    // Each rented buffer lengthens the workspace's search for the next.
    private const int MaxRentedBooks = 64;

    // One more than the page of each run of keys, or zero if it has none.
    private readonly int[] pageOf = context?.Rent<int>((range >> PageBits) + 1) ?? new int[(range >> PageBits) + 1];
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
            if (page == 0)
            {
                page = AddPage();
            }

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

            int length = Math.Min(PagesPerBook, pageOf.Length) * PageSize;
            bool rent = context is not null && book < MaxRentedBooks;
            books[book] = rent ? context!.RentUninitialized<int>(length) : new int[length];
            Array.Fill(books[book], Missing);
        }

        pages++;
        return pages;
    }
}
