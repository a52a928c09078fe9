using System.Globalization;
using DiFem.Generator.Model;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Emit;

/// <summary>Hands out the names of fields and variables. A name gains a number only if it is taken.</summary>
internal sealed class Names(IEnumerable<string> reserved)
{
    /// <summary>The stem of values that have no name of their own. It always gets a number.</summary>
    private const string Temporary = "t";

    private readonly HashSet<string> taken = [.. reserved];
    private readonly Dictionary<string, int> counts = [];

    public Names Copy() => new(taken);

    /// <summary>The name starts in lower case, so it never hides a type or a method.</summary>
    public string Take(string wanted)
    {
        string stem = StemOf(wanted.TrimStart('_'));
        string separator = char.IsDigit(stem[^1]) ? "_" : "";
        string name = stem;
        while (!IsFree(name))
        {
            counts[stem] = counts.TryGetValue(stem, out int count) ? count + 1 : 1;
            name = stem + separator + counts[stem].ToString(CultureInfo.InvariantCulture);
        }

        taken.Add(name);
        return name;
    }

    private static string StemOf(string wanted) => wanted switch
    {
        "" => Temporary,
        _ when char.IsLetter(wanted[0]) => char.ToLowerInvariant(wanted[0]) + wanted[1..],
        _ => "p" + wanted,
    };

    private bool IsFree(string name) =>
        name != Temporary && SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None && !taken.Contains(name);
}

/// <summary>The names of library types: short, unless the user's code gives the short name another meaning.</summary>
internal sealed class TypeNames(Host host)
{
    public string this[string name] =>
        host.ShadowedNames.Contains(name) || host.ShadowedNames.Contains(name + "Attribute")
            ? $"global::{LibraryTypes.Namespaces[name]}.{name}"
            : name;
}
