using System.Runtime.Loader;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Tests.Released;

/// <summary>What version 0.1.0 of the generator wrote still compiles, and solves rightly on today's runtime.</summary>
public class ReleasedCodeTests
{
    private static readonly Lazy<Type> Lining = new(Compile);

    [Fact]
    public void A_problem_with_every_role_converges_at_the_optimal_rates()
    {
        var last = Call<ConvergenceStudy>("Study", new[] { 24, 48 }).Rows[^1];
        Assert.True(last.L2Rate > 1.8, $"The L² rate is {last.L2Rate}.");
        Assert.True(last.GradientRate > 0.9, $"The gradient's rate is {last.GradientRate}.");
    }

    [Fact]
    public void Order_two_gives_the_quadratic_of_each_side()
    {
        var u = Call<Solution>("Solve", 32, new SolveOptions { Order = 2 }, CancellationToken.None);
        Assert.Equal(0.2 * 0.2 - 0.1, u.Value(0.2, 0.1), 1e-6);
        Assert.Equal(0.8 * -0.7, u.Value(0.8, -0.7), 1e-6);
        Assert.Equal(Math.PI * 0.36, u.Area(Side.Minus), 1e-5);
    }

    private static T Call<T>(string method, params object[] arguments)
    {
        Type[] signature = [.. arguments.Select(argument => argument.GetType())];
        return (T)Lining.Value.GetMethod(method, signature)!.Invoke(Activator.CreateInstance(Lining.Value), arguments)!;
    }

    /// <summary>No generator runs here: the class and its generated part both come from files.</summary>
    private static Type Compile()
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "Released", "Version0.1");
        var trees = Directory.GetFiles(folder).Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path)));
        using var image = new MemoryStream();
        var result = CSharpCompilation.Create("Released", trees, Build.References, Build.Options).Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image).GetType("Released.Lining", throwOnError: true)!;
    }
}
