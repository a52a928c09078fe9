using System.CommandLine;
using System.CommandLine.Invocation;
using DiFem.Hosting.Parameters;

namespace DiFem.Hosting.Arguments;

/// <summary>
/// Makes and reads options. Values are taken as text, so that they obey the same rules as a problem's parameters.
/// </summary>
internal static class Flags
{
    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.ExactlyOne };

    public static Option<string> FileOrPipe(string name, string description) =>
        new(name) { HelpName = "file", Description = description, Arity = ArgumentArity.ZeroOrOne };

    public static Option<string[]> List(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, Arity = ArgumentArity.OneOrMore };

    public static void Add(this Command root, string name, string description, params Symbol[] symbols)
    {
        var command = new Command(name, description);
        symbols.OfType<Argument>().ToList().ForEach(command.Add);
        symbols.OfType<Option>().ToList().ForEach(command.Add);
        root.Add(command);
    }

    /// <summary>Parses the arguments, and refuses any mistake. It answers --help and --version itself.</summary>
    public static ParseResult Read(this Command root, string[] args)
    {
        ParseResult parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        Command command = parsed.CommandResult.Command;
        if (parsed.IsAnswered())
        {
            parsed.Invoke(new() { Output = Console.Out, Error = Console.Error });
            return parsed;
        }

        if (command == root)
        {
            string unknown = parsed.UnmatchedTokens is [string first, ..] ? $"'{first}' is not a command. " : "";
            string[] names = [.. root.Subcommands.Select(known => known.Name)];
            string choice = $"{string.Join(", ", names[..^1])} or {names[^1]}";
            throw new UsageException($"{unknown}Start with {choice}; --help lists the options.");
        }

        return parsed.Errors is [var error, ..]
            ? throw new UsageException($"{error.Message} '{command.Name} --help' lists the options.")
            : parsed;
    }

    /// <summary>Whether the arguments ask for the help or the version, and for no work.</summary>
    public static bool IsAnswered(this ParseResult parsed) => parsed.Action is not (null or ParseErrorAction);

    public static T Value<T>(this ParseResult parsed, Option<string> option, T absent) =>
        parsed.GetValue(option) is { } text ? ValueText.Parse<T>(text, option.Name) : absent;

    public static string? PathOf(this ParseResult parsed, Option<string> option)
    {
        if (parsed.GetResult(option) is null)
        {
            return null;
        }

        string path = parsed.GetValue(option) ?? Destinations.StandardOutput;
        if (path.StartsWith("--", StringComparison.Ordinal) || string.IsNullOrWhiteSpace(path))
        {
            throw new UsageException($"{option.Name} needs the name of a file, not '{path}'.");
        }

        return path;
    }
}
