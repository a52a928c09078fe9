using System.Text.Json.Nodes;

// The console is shared by the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace DiFem.Hosting.Tests;

/// <summary>What a command line returned and printed.</summary>
internal sealed record Invocation(int Code, string Output, string Error)
{
    public JsonArray Results
    {
        get
        {
            Assert.True(Output != "", Error);
            return JsonNode.Parse(Output)!["results"]!.AsArray();
        }
    }

    public static Invocation Of<TProblem>(string words, params string[] more)
    {
        string[] args = [.. words.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more];
        return Of(() => ProblemHost.Run<TProblem>(args));
    }

    public static Invocation Of(Func<int> program)
    {
        TextWriter oldOutput = Console.Out, oldError = Console.Error;
        using StringWriter output = new(), error = new();
        Console.SetOut(output);
        Console.SetError(error);
        try
        {
            return new(program(), output.ToString(), error.ToString());
        }
        finally
        {
            Console.SetOut(oldOutput);
            Console.SetError(oldError);
        }
    }

    public double Number(string group, string name, int row = 0) => (double)Results[row]![group]![name]!;
}
