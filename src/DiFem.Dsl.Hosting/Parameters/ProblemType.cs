using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using DiFem.Hosting.Arguments;
using DiFem.Runtime;

namespace DiFem.Hosting.Parameters;

/// <summary>Finds the parameters of a problem class, and makes instances of it.</summary>
internal sealed class ProblemType
{
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    private readonly ConstructorInfo[] constructors;
    private readonly List<Parameter> all;

    public ProblemType([DynamicallyAccessedMembers(Members)] Type type)
    {
        (Name, constructors) = (type.Name, type.GetConstructors());
        all =
        [
            .. from property in type.GetProperties()
               where property.SetMethod is { IsPublic: true, IsStatic: false } && property.CanRead && property.GetIndexParameters().Length == 0
               select new Parameter(property.Name, property.PropertyType, property),
            .. from field in type.GetFields()
               where field is { IsStatic: false, IsInitOnly: false }
               select new Parameter(field.Name, field.FieldType, field),
        ];
        foreach (ParameterInfo argument in constructors.SelectMany(constructor => constructor.GetParameters()))
        {
            if (!all.Exists(parameter => StandsFor(argument, parameter)))
            {
                all.Add(new(argument.Name!, argument.ParameterType, null));
            }

            all.First(parameter => StandsFor(argument, parameter)).Arguments.Add(argument);
        }

        Parameters = all.FindAll(parameter => ValueText.Supports(parameter.Type));
    }

    public string Name { get; }

    /// <summary>Those that text can give.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public Parameter Find(string name)
    {
        Parameter[] alike = [.. all.Where(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
        Parameter found = Array.Find(alike, parameter => parameter.Name == name) ?? (alike is [var only] ? only : throw new UsageException(
            $"{Name} has no parameter '{name}' that can be set. " + (Parameters.Count > 0
                ? $"Its parameters are {string.Join(", ", Parameters.Select(parameter => parameter.Name))}."
                : "A parameter is a public property with init or set, a public field, or a parameter of the constructor.")));
        return Parameters.Contains(found) ? found : throw new UsageException($"{found.Name} is a {found.Type.Name}, which a command line cannot give.");
    }

    public void RequireComplete(Parameter[] given)
    {
        if (Missing(Constructor(given), given) is [Parameter first, ..] missing)
        {
            string names = string.Join(", ", missing.Select(parameter => parameter.Name));
            throw new UsageException($"{Name} has no default for {names}. " + (missing.All(Parameters.Contains)
                ? $"Give each with --set, as in --set {first.Name}=<{ValueText.Form(first.Type)}>."
                : "A command line cannot give them all, so give them defaults in the class."));
        }
    }

    /// <summary>A problem with the settings applied, and the value of each parameter that can be known.</summary>
    public (IInterfaceProblem Problem, Setting[] Values) Create(IEnumerable<Setting> settings)
    {
        Dictionary<Parameter, Setting> known = settings.ToDictionary(setting => setting.Parameter);
        ConstructorInfo constructor = Constructor([.. known.Keys]);
        ParameterInfo[] arguments = constructor.GetParameters();
        object problem = constructor.Invoke([.. arguments.Select(argument => known.TryGetValue(Of(argument), out Setting? s) ? s.Value : Type.Missing)]);
        foreach (Setting setting in known.Values.Where(setting => setting.Parameter.IsRequiredMember || !Takes(constructor, setting.Parameter)))
        {
            setting.Parameter.Set(problem, setting.Value);
        }

        return ((IInterfaceProblem)problem, [.. Parameters.Select(parameter => known.GetValueOrDefault(parameter) ?? Default(parameter)).OfType<Setting>()]);

        Setting? Default(Parameter parameter) => parameter.Member is not null ? Shown(parameter, parameter.Get(problem))
            : parameter.Arguments.Intersect(arguments).FirstOrDefault() is { } argument ? Shown(parameter, argument.DefaultValue) : null;
    }

    /// <summary>The defaults, for the help. They are read off an instance; what it must be given is given as 1.</summary>
    public IEnumerable<(Parameter Parameter, string Default)> Defaults()
    {
        Parameter[] required = constructors.Length == 0 ? [] : Missing(Constructor([]), []);
        Setting[] values;
        try
        {
            values = Create(required.Select(parameter => ValueText.IsNumber(parameter.Type) ? parameter.Read("1") : new(parameter, "", null))).Values;
        }
        catch (Exception refusal) when (refusal is TargetInvocationException or UsageException)
        {
            values = [];
        }

        return Parameters.Select(parameter => (parameter,
            required.Contains(parameter) ? "(required)" : Array.Find(values, value => value.Parameter == parameter)?.Text ?? "(optional)"));
    }

    private static Setting Shown(Parameter parameter, object? value) => new(parameter, ValueText.Print(value), value);

    /// <summary>A constructor's <c>radius</c> is the property <c>Radius</c>, but in mathematics <c>r</c> is not <c>R</c>.</summary>
    private static bool StandsFor(ParameterInfo argument, Parameter parameter) => argument.ParameterType == parameter.Type
        && (parameter.Name == argument.Name || parameter is { Member: not null, Name.Length: > 1 }
            && parameter.Name.Equals(argument.Name, StringComparison.OrdinalIgnoreCase)
            && ((MethodBase)argument.Member).GetParameters().All(other => other.Name != parameter.Name));

    private Parameter Of(ParameterInfo argument) => all.First(parameter => parameter.Arguments.Contains(argument));

    /// <summary>Of the constructors that take everything that only a constructor can take, the one that lacks least and uses most.</summary>
    private ConstructorInfo Constructor(Parameter[] given) => constructors
        .Where(constructor => given.All(parameter => parameter.Member is not null || Takes(constructor, parameter)))
        .OrderBy(constructor => Missing(constructor, given).Length)
        .ThenByDescending(constructor => given.Count(parameter => Takes(constructor, parameter)))
        .ThenBy(constructor => constructor.GetParameters().Length)
        .FirstOrDefault() ?? throw new UsageException($"{Name} has no public constructor that takes the parameters given.");

    private static bool Takes(ConstructorInfo constructor, Parameter parameter) => parameter.Arguments.Exists(argument => argument.Member == constructor);

    private Parameter[] Missing(ConstructorInfo constructor, Parameter[] given) =>
    [
        .. constructor.GetParameters().Where(argument => !argument.HasDefaultValue).Select(Of)
            .Concat(all.Where(parameter => parameter.IsRequiredMember && !constructor.IsDefined(typeof(SetsRequiredMembersAttribute))))
            .Except(given),
    ];
}
