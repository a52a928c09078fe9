using DiFem.Tests.Problems;

namespace DiFem.Tests.Solving;

public class MemoryTests
{
    [Theory]
    [InlineData("10 256 1", "solved")]
    [InlineData("4 200 2", "solved")]
    [InlineData("100 1000 1", "refused")]
    [InlineData("60 150 3", "refused")]
    public void A_solve_under_a_heap_limit_fits_or_is_refused(string sizes, string outcome) =>
        Assert.Equal(outcome, HeapLimit.Run(256, Solve, sizes).Trim());

    /// <summary>Takes the discs along a side, the cells and the order.</summary>
    private static string Solve(string sizes)
    {
        int[] numbers = Array.ConvertAll(sizes.Split(' '), int.Parse);
        try
        {
            Crowd.Lattice(numbers[0], 10).Solve(numbers[1], new() { Order = numbers[2] });
            return "solved";
        }
        catch (ArgumentOutOfRangeException refusal) when (refusal.Message.Contains("Use fewer cells"))
        {
            return "refused";
        }
    }
}
