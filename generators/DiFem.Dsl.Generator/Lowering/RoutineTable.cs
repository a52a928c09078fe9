using DiFem.Generator.Symbolic;

namespace DiFem.Generator.Lowering;

/// <summary>The routines of a problem. Each has its own name, and those made from the same formulas are one.</summary>
internal sealed class RoutineTable
{
    private readonly Dictionary<(string Job, Expr Formulas), Routine> known = [];
    private readonly HashSet<string> names = [];
    private readonly List<Routine> routines = [];

    public IReadOnlyList<Routine> All => routines;

    /// <param name="job">What the routine does, which starts its name.</param>
    /// <param name="owner">The material or member that it is first made for, which ends its name.</param>
    /// <param name="formulas">All that it depends on.</param>
    /// <param name="build">Makes it, if it is new.</param>
    public Routine Get(string job, string owner, Expr formulas, Func<Routine> build)
    {
        if (!known.TryGetValue((job, formulas), out var routine))
        {
            routine = build() with { Name = FreeName(job, owner) };
            known.Add((job, formulas), routine);
            routines.Add(routine);
        }

        return routine;
    }

    /// <summary>A map's names may be any text.</summary>
    private string FreeName(string job, string owner)
    {
        string letters = string.Concat(owner.Where(char.IsLetterOrDigit));
        string stem = letters.Length == 0 ? job : job + char.ToUpperInvariant(letters[0]) + letters[1..];
        string name = stem;
        for (int number = 2; !names.Add(name); number++)
        {
            name = FormattableString.Invariant($"{stem}_{number}");
        }

        return name;
    }
}
