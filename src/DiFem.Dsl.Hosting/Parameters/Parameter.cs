using System.ComponentModel;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace DiFem.Hosting.Parameters;

/// <summary>
/// Something of a problem that can be set: a property or field, a constructor's parameter, or both under one name.
/// </summary>
internal sealed class Parameter(string name, Type type, MemberInfo? member)
{
    public string Name => name;

    public Type Type => type;

    public MemberInfo? Member => member;

    /// <summary>The constructors' parameters that stand for it.</summary>
    public List<ParameterInfo> Arguments { get; } = [];

    public bool IsRequiredMember => member?.IsDefined(typeof(RequiredMemberAttribute)) == true;

    public string Description
    {
        get
        {
            DescriptionAttribute? onMember = member?.GetCustomAttribute<DescriptionAttribute>();
            DescriptionAttribute? onArgument = Arguments.FirstOrDefault()?.GetCustomAttribute<DescriptionAttribute>();
            return (onMember ?? onArgument)?.Description ?? "";
        }
    }

    public Setting Read(string text) => new(this, text, ValueText.Parse(type, text, name));

    public object? Get(object problem) => member switch
    {
        FieldInfo field => field.GetValue(problem),
        PropertyInfo property => property.GetValue(problem),
        _ => null,
    };

    public void Set(object problem, object? value)
    {
        if (member is FieldInfo field)
        {
            field.SetValue(problem, value);
        }
        else if (member is PropertyInfo property)
        {
            property.SetValue(problem, value);
        }
    }
}

/// <summary>A value for a parameter, with the text that stands for it.</summary>
internal sealed record Setting(Parameter Parameter, string Text, object? Value)
{
    /// <summary>The file that the value may name.</summary>
    public string? File => Value is LevelSetField ? Text.Split(':', 2)[1] : Value as string;

    public override string ToString() => $"{Parameter.Name} = {Text}";
}
