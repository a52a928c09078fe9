namespace DiFem.Runtime;

/// <summary>A material with its generated code.</summary>
/// <param name="Medium">Its name and roles.</param>
/// <param name="Code">Its kernels, or null for a hole.</param>
/// <param name="Scale">The β that a map gives to kernels written for β = 1, and otherwise 1.</param>
internal sealed record BoundMaterial(Medium Medium, CompiledMaterial? Code, double Scale = 1)
{
    /// <summary>A source that is derived from the exact solution is in proportion to β.</summary>
    public double SourceScale { get; } = Medium.Source?.Is(RoleTraits.Derived) == true ? Scale : 1;
}

/// <summary>Gathers the materials of a class and of its run-time maps, and matches them by name.</summary>
internal sealed class MaterialTable(string problem)
{
    /// <summary>A message lists no more names than this.</summary>
    private const int MaxListed = 12;

    private readonly List<BoundMaterial> materials = [];
    private readonly Dictionary<string, int> indices = [];
    private readonly Dictionary<string, (string Member, CompiledMaterial Code)> expected = [];
    private readonly Dictionary<string, (string Member, double Coefficient)> mapped = [];

    /// <summary>The kernels of those materials in maps that no attribute names.</summary>
    public CompiledMaterial? Unnamed { get; set; }

    public IEnumerable<string> Holes =>
        materials.Where(material => material.Medium.IsHole).Select(material => material.Medium.Name);

    public int this[string name] => indices[name];

    /// <summary>Adds a material of the class, or with no code a hole.</summary>
    public void Declare(string name, CompiledMaterial? code)
    {
        indices.Add(name, materials.Count);
        materials.Add(new(MediumOf(name, code, code?.Coefficient?.Role), code));
    }

    /// <summary>Notes a name that a member uses, and that some map must therefore have.</summary>
    public void Expect(string name, string member, CompiledMaterial code) => expected.Add(name, (member, code));

    /// <summary>Adds a material of a map, unless it is known already, and returns its index.</summary>
    public int Map(string name, double coefficient, Role map)
    {
        if (mapped.TryGetValue(name, out var earlier) && earlier.Coefficient != coefficient)
        {
            throw Conflict(name, map, coefficient, $"'{earlier.Member}'");
        }

        mapped[name] = (map.Member, coefficient);
        if (indices.TryGetValue(name, out int index))
        {
            materials[index] = earlier.Member is null ? Merged(materials[index], coefficient, map) : materials[index];
            return index;
        }

        CompiledMaterial? code = expected.TryGetValue(name, out var named) ? named.Code : Unnamed;
        indices.Add(name, materials.Count);
        materials.Add(FromMap(name, coefficient == 0 ? null : code, coefficient, map));
        return materials.Count - 1;
    }

    /// <summary>The materials, once every name that the class uses is found among them.</summary>
    public BoundMaterial[] Checked()
    {
        foreach ((string name, (string member, _)) in expected)
        {
            string use = $"'{member}' of {problem} names the material \"{name}\"";
            if (!indices.TryGetValue(name, out int index))
            {
                throw new InvalidProblemException($"{use}, which no map has. {KnownNames()}");
            }

            if (materials[index].Medium.IsHole)
            {
                throw new InvalidProblemException(
                    $"{use}, which is a hole. Give it a coefficient above 0 in '{mapped[name].Member}'.");
            }
        }

        RequireExactInAllOrNone();
        return [.. materials];
    }

    private static Medium MediumOf(string name, CompiledMaterial? code, Role? coefficient) =>
        new(name, IsHole: code is null, coefficient, code?.Source?.Role, code?.Exact?.Role);

    /// <summary>A coefficient that names the material replaces the map's number.</summary>
    private static BoundMaterial FromMap(string name, CompiledMaterial? code, double coefficient, Role map) =>
        code is { Coefficient: null }
            ? new(MediumOf(name, code, map), code, coefficient)
            : new(MediumOf(name, code, code?.Coefficient?.Role), code);

    private static bool IsEverywhere(CompiledRole coefficient, double value)
    {
        if (!coefficient.Role.Is(RoleTraits.Uniform))
        {
            return false;
        }

        // A plane tensor fills only the first three.
        Span<double> tensor = stackalloc double[6];
        tensor.Clear();
        coefficient.Values!(new([0, 0, 0], 1, 1), new(tensor, 1, 1));
        return tensor.SequenceEqual([value, 0, value, 0, 0, 0]) || tensor.SequenceEqual([value, 0, 0, value, 0, value]);
    }

    /// <summary>A material that both the class and a map paint. The two must agree on what it is.</summary>
    private BoundMaterial Merged(BoundMaterial declared, double coefficient, Role map)
    {
        string name = declared.Medium.Name;
        CompiledRole? own = declared.Code?.Coefficient;
        if (declared.Medium.IsHole != (coefficient == 0))
        {
            throw Conflict(name, map, coefficient, "the class");
        }

        if (own is not null && !IsEverywhere(own, coefficient))
        {
            throw Conflict(name, map, coefficient, $"'{own.Role.Member}'");
        }

        return FromMap(name, declared.Code, coefficient, map);
    }

    private InvalidProblemException Conflict(string name, Role map, double coefficient, string other) =>
        new(InvariantText.Of(
            $"The map '{map.Member}' of {problem} gives \"{name}\" the coefficient {coefficient},",
            $"but {other} gives it another. Make the two agree, or give them different names."));

    private void RequireExactInAllOrNone()
    {
        var media = materials.Select(material => material.Medium).ToList();
        Medium? known = media.Find(medium => medium.Exact is not null);
        Medium? lacking = media.Find(medium => medium is { Exact: null, Coefficient: not null });
        if (known is not null && lacking is not null)
        {
            throw new InvalidProblemException(
                $"{problem} has an exact solution in \"{known.Name}\" but none in \"{lacking.Name}\". "
                + $"Add an [Exact(\"{lacking.Name}\")], or an [Exact] with no name for all the rest.");
        }
    }

    private string KnownNames()
    {
        var names = materials.Take(MaxListed).Select(material => $"\"{material.Medium.Name}\"");
        string rest = materials.Count > MaxListed ? InvariantText.Of($" and {materials.Count - MaxListed} more") : "";
        return $"The materials are {string.Join(", ", names)}{rest}.";
    }
}
