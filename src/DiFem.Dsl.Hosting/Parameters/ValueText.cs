using System.ComponentModel;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using DiFem.Hosting.Arguments;

namespace DiFem.Hosting.Parameters;

/// <summary>Values as a command line spells them, the same in every culture.</summary>
internal static class ValueText
{
    private const string Null = "null";

    public static bool IsNumber(Type type) =>
        Bare(type) is { IsEnum: false } bare && Type.GetTypeCode(bare) is >= TypeCode.SByte and <= TypeCode.Decimal;

    /// <summary>Whether a value is a list with commas in it.</summary>
    public static bool HasParts(Type type) =>
        (type.IsSZArray && IsSimple(type.GetElementType()!)) || Composite(Bare(type)) is not null;

    public static bool Supports(Type type) => IsSimple(Bare(type)) || HasParts(type) || type == typeof(LevelSetField);

    /// <summary>What a value of a type looks like.</summary>
    public static string Form(Type type) => Bare(type) switch
    {
        { IsEnum: true } bare => string.Join('|', Enum.GetNames(bare)),
        { IsArray: true } => $"{Form(type.GetElementType()!)},...",
        var bare when bare == typeof(LevelSetField) => "circles:file|polygons:file",
        var bare when Composite(bare) is { } constructor => string.Join(',', constructor.GetParameters().Select(Form)),
        var bare => Type.GetTypeCode(bare) switch
        {
            TypeCode.Boolean => "true|false",
            TypeCode.String => "text",
            >= TypeCode.SByte and <= TypeCode.UInt64 => "integer",
            >= TypeCode.Single and <= TypeCode.Decimal => "number",
            _ => bare.Name,
        },
    };

    /// <summary>Reads a value for the option of the given name.</summary>
    public static T Parse<T>(string text, string name) => (T)Parse(typeof(T), text, name)!;

    /// <summary>Reads a value for the option or parameter of the given name.</summary>
    public static object? Parse(Type type, string text, string name)
    {
        try
        {
            return Parse(type, text);
        }
        catch (Exception wrong)
            when (wrong is FormatException or ArgumentException or OverflowException or NotSupportedException)
        {
            string hint = IsNumber(type) && text.Contains(',')
                ? " Decimals take a point, and a list of a parameter's values takes --sweep."
                : "";
            throw new UsageException($"{name} takes <{Form(type)}>, not '{text}'.{hint}");
        }
    }

    public static string Print(object? value) => value switch
    {
        null => Null,
        bool flag => flag ? "true" : "false",
        Array items => string.Join(',', items.Cast<object>().Select(Print)),
        ITuple tuple => string.Join(',', Enumerable.Range(0, tuple.Length).Select(k => Print(tuple[k]))),
        LevelSetField => "(built in)",
        _ when Composite(value.GetType()) is { } constructor => PrintRecord(value, constructor),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    // A tuple's parts have no names worth showing.
    private static string? Form(ParameterInfo part) =>
        part.Member.DeclaringType!.IsGenericType ? Form(part.ParameterType) : part.Name;

    private static string PrintRecord(object value, ConstructorInfo constructor)
    {
        object? Part(ParameterInfo part) => value.GetType().GetProperty(part.Name!)!.GetValue(value);
        return string.Join(',', constructor.GetParameters().Select(Part).Select(Print));
    }

    private static object? Parse(Type type, string text)
    {
        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return text == Null ? null : Parse(underlying, text);
        }

        if (HasParts(type))
        {
            return ParseParts(type, text.Trim('(', ')').Split(',', StringSplitOptions.TrimEntries));
        }

        if (type == typeof(LevelSetField))
        {
            return text.Split(':', 2) switch
            {
                ["circles", var path] => LevelSetField.ReadCircles(path),
                ["polygons", var path] => LevelSetField.ReadPolygons(path),
                _ => throw new FormatException(),
            };
        }

        object? value = TypeDescriptor.GetConverter(type).ConvertFromInvariantString(text);

        // An enum's converter also takes any number, named or not, and a list of names.
        bool needsName = type.IsEnum && !type.IsDefined(typeof(FlagsAttribute));
        bool unnamed = needsName && !Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase);
        if (unnamed || value is double.NaN or float.NaN)
        {
            throw new FormatException();
        }

        return value;
    }

    private static object ParseParts(Type type, string[] parts)
    {
        if (Composite(type) is { } constructor)
        {
            ParameterInfo[] expected = constructor.GetParameters();
            if (parts.Length != expected.Length)
            {
                throw new FormatException();
            }

            return constructor.Invoke([.. expected.Zip(parts, (part, text) => Parse(part.ParameterType, text))]);
        }

        var items = Array.CreateInstanceFromArrayType(type, parts is [""] ? 0 : parts.Length);
        for (int k = 0; k < items.Length; k++)
        {
            items.SetValue(Parse(type.GetElementType()!, parts[k]), k);
        }

        return items;
    }

    private static Type Bare(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    private static bool IsSimple(Type type) =>
        !type.IsInterface && TypeDescriptor.GetConverter(type).CanConvertFrom(typeof(string));

    /// <summary>
    /// The constructor of a tuple or a positional record of simple values, such as <see cref="Box"/>.
    /// </summary>
    private static ConstructorInfo? Composite(Type type)
    {
        if (type.IsArray || IsSimple(type) || type.GetConstructors() is not [var only])
        {
            return null;
        }

        bool isTuple = type.IsAssignableTo(typeof(ITuple));
        bool CanBeReadBack(ParameterInfo part) => isTuple || type.GetProperty(part.Name!) is not null;
        ParameterInfo[] parts = only.GetParameters();
        return parts.Length > 0 && parts.All(part => IsSimple(part.ParameterType) && CanBeReadBack(part)) ? only : null;
    }
}
