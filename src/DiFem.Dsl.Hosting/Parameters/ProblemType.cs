using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using DiFem.Hosting.Arguments;
using DiFem.Runtime;

namespace DiFem.Hosting.Parameters;

/// <summary>Finds the parameters of a problem class, and makes instances of it.</summary>
internal sealed class ProblemType
{
    public const DynamicallyAccessedMemberTypes Members = DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.PublicFields;

    private readonly ConstructorInfo[] constructors;
    private readonly List<Parameter> all;

    public ProblemType([DynamicallyAccessedMembers(Members)] Type type)
    {
        Name = type.Name;
        Dimension = type.IsAssignableTo(typeof(IInterfaceProblem3D)) ? 3 : 2;
        if (Dimension == 2 && !type.IsAssignableTo(typeof(IInterfaceProblem)))
        {
            throw new InvalidProblemException(
                $"{Name} is not a problem. Make it partial, and mark it [InterfaceProblem].");
        }

        constructors = type.GetConstructors();
        IEnumerable<PropertyInfo> properties = type.GetProperties().Where(IsSettable);
        IEnumerable<FieldInfo> fields = type.GetFields().Where(field => !field.IsStatic && !field.IsInitOnly);
        all =
        [
            .. properties.Select(property => new Parameter(property.Name, property.PropertyType, property)),
            .. fields.Select(field => new Parameter(field.Name, field.FieldType, field)),
        ];
        foreach (ParameterInfo argument in constructors.SelectMany(constructor => constructor.GetParameters()))
        {
            Parameter? parameter = all.Find(candidate => StandsFor(argument, candidate));
            if (parameter is null)
            {
                parameter = new(argument.Name!, argument.ParameterType, null);
                all.Add(parameter);
            }

            parameter.Arguments.Add(argument);
        }

        Parameters = all.FindAll(parameter => ValueText.Supports(parameter.Type));
    }

    public string Name { get; }

    public int Dimension { get; }

    /// <summary>Those that text can give.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    public Parameter Find(string name)
    {
        List<Parameter> alike = all.FindAll(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        Parameter? found = alike is [var only] ? only : alike.Find(parameter => parameter.Name == name);
        if (found is null)
        {
            string hint = Parameters.Count > 0
                ? $"Its parameters are {Names(Parameters)}."
                : "A parameter is a public property with init or set, a public field, "
                    + "or a parameter of the constructor.";
            throw new UsageException($"{Name} has no parameter '{name}' that can be set. {hint}");
        }

        if (!Parameters.Contains(found))
        {
            throw new UsageException($"{found.Name} is a {found.Type.Name}, which a command line cannot give.");
        }

        return found;
    }

    public void RequireComplete(Parameter[] given)
    {
        Parameter[] missing = Missing(Constructor(given), given);
        if (missing is [Parameter first, ..])
        {
            string hint = missing.All(Parameters.Contains)
                ? $"Give each with --set, as in --set {first.Name}=<{ValueText.Form(first.Type)}>."
                : "A command line cannot give them all, so give them defaults in the class.";
            throw new UsageException($"{Name} has no default for {Names(missing)}. {hint}");
        }
    }

    /// <summary>A problem with the settings applied, and the value of each parameter that can be known.</summary>
    public (object Problem, Setting[] Values) Create(IEnumerable<Setting> settings)
    {
        Dictionary<Parameter, Setting> given = settings.ToDictionary(setting => setting.Parameter);
        ConstructorInfo constructor = Constructor([.. given.Keys]);
        ParameterInfo[] arguments = constructor.GetParameters();
        object problem = constructor.Invoke([.. arguments.Select(ValueFor)]);
        foreach ((Parameter parameter, Setting setting) in given)
        {
            if (parameter.IsRequiredMember || !Takes(constructor, parameter))
            {
                parameter.Set(problem, setting.Value);
            }
        }

        Setting[] values = [.. Parameters.Select(Known).OfType<Setting>()];
        return (problem, values);

        object? ValueFor(ParameterInfo argument) =>
            given.TryGetValue(Of(argument), out Setting? setting) ? setting.Value : Type.Missing;

        Setting? Known(Parameter parameter)
        {
            if (given.TryGetValue(parameter, out Setting? setting))
            {
                return setting;
            }

            if (parameter.Member is not null)
            {
                return Shown(parameter, parameter.Get(problem));
            }

            ParameterInfo? argument = parameter.Arguments.Intersect(arguments).FirstOrDefault();
            return argument is null ? null : Shown(parameter, argument.DefaultValue);
        }
    }

    /// <summary>The defaults, for the help. They are read off an instance, whose required numbers are 1.</summary>
    public IEnumerable<(Parameter Parameter, string Default)> Defaults()
    {
        Parameter[] required = constructors.Length == 0 ? [] : Missing(Constructor([]), []);
        Setting[] values;
        try
        {
            values = Create(required.Select(Placeholder)).Values;
        }
        catch (Exception refusal) when (refusal is TargetInvocationException or UsageException)
        {
            values = [];
        }

        return Parameters.Select(parameter => (parameter, Default(parameter)));

        string Default(Parameter parameter) => required.Contains(parameter)
            ? "(required)"
            : Array.Find(values, value => value.Parameter == parameter)?.Text ?? "(optional)";
    }

    private static Setting Placeholder(Parameter parameter) =>
        ValueText.IsNumber(parameter.Type) ? parameter.Read("1") : new(parameter, "", null);

    private static Setting Shown(Parameter parameter, object? value) => new(parameter, ValueText.Print(value), value);

    private static string Names(IEnumerable<Parameter> parameters) =>
        string.Join(", ", parameters.Select(parameter => parameter.Name));

    private static bool IsSettable(PropertyInfo property) =>
        property is { CanRead: true, SetMethod: { IsPublic: true, IsStatic: false } }
        && property.GetIndexParameters().Length == 0;

    // A constructor's `radius` is the property `Radius`, but in mathematics `r` is not `R`.
    private static bool StandsFor(ParameterInfo argument, Parameter parameter)
    {
        if (argument.ParameterType != parameter.Type)
        {
            return false;
        }

        bool isWord = parameter is { Member: not null, Name.Length: > 1 };
        bool alike = parameter.Name.Equals(argument.Name, StringComparison.OrdinalIgnoreCase);
        bool hasOwnArgument = ((MethodBase)argument.Member).GetParameters().Any(other => other.Name == parameter.Name);
        return parameter.Name == argument.Name || (isWord && alike && !hasOwnArgument);
    }

    private static bool Takes(ConstructorInfo constructor, Parameter parameter) =>
        parameter.Arguments.Exists(argument => argument.Member == constructor);

    private Parameter Of(ParameterInfo argument) => all.First(parameter => parameter.Arguments.Contains(argument));

    // Of the constructors that take everything that only a constructor can take, the one that lacks least and uses
    // most.
    private ConstructorInfo Constructor(Parameter[] given)
    {
        ConstructorInfo? best = constructors
            .Where(constructor => given.All(parameter => parameter.Member is not null || Takes(constructor, parameter)))
            .OrderBy(constructor => Missing(constructor, given).Length)
            .ThenByDescending(constructor => given.Count(parameter => Takes(constructor, parameter)))
            .ThenBy(constructor => constructor.GetParameters().Length)
            .FirstOrDefault();
        return best ?? throw new UsageException($"{Name} has no public constructor that takes the parameters given.");
    }

    private Parameter[] Missing(ConstructorInfo constructor, Parameter[] given)
    {
        IEnumerable<Parameter> needed = constructor.GetParameters().Where(each => !each.HasDefaultValue).Select(Of);
        if (!constructor.IsDefined(typeof(SetsRequiredMembersAttribute)))
        {
            needed = needed.Concat(all.Where(parameter => parameter.IsRequiredMember));
        }

        return [.. needed.Except(given)];
    }
}
