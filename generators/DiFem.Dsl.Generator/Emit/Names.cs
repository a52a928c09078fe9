using System.Globalization;
using DiFem.Generator.Model;
using Microsoft.CodeAnalysis.CSharp;

namespace DiFem.Generator.Emit;

/// <summary>Hands out the names of fields and variables. A name gains a number only if it is taken.</summary>
internal sealed class Names(IEnumerable<string> reserved)
{
    private readonly HashSet<string> taken = [.. reserved];
    private readonly Dictionary<string, int> counts = [];

    public Names Copy() => new(taken);

    /// <summary>The name starts in lower case, so it never hides a type or a method.</summary>
    public string Take(string wanted)
    {
        wanted = wanted.TrimStart('_');
        string stem = wanted.Length == 0 ? "t" : char.IsLetter(wanted[0]) ? char.ToLowerInvariant(wanted[0]) + wanted[1..] : "p" + wanted;
        string name = stem;
        while (name == "t" || SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || !taken.Add(name))
        {
            counts[stem] = counts.TryGetValue(stem, out int count) ? count + 1 : 1;
            name = stem + (char.IsDigit(stem[^1]) ? "_" : "") + counts[stem].ToString(CultureInfo.InvariantCulture);
        }

        return name;
    }
}

/// <summary>The names of library types: short, unless the user's code gives the short name another meaning.</summary>
internal sealed class TypeNames(Host host)
{
    public string this[string name] =>
        host.ShadowedNames.Contains(name) || host.ShadowedNames.Contains(name + "Attribute")
            ? $"global::{LibraryTypes.Namespaces[name]}.{name}"
            : name;
}
