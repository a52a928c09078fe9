using DiFem.Hosting;

// Microstructure [file width height] [options of homogenize]
string[] sample = [.. args.TakeWhile(arg => !arg.StartsWith('-'))];
string[] options = args[sample.Length..];
if (sample.Length is not (0 or 3))
{
    Console.Error.WriteLine("error: Give an image or a fibre list and then the cell's width and height, "
        + "as in: micrograph.png 4 3. --help lists the options.");
    return 2;
}

return ProblemHost.Run<Microstructure>(
[
    "homogenize",
    .. sample.Zip(["File", "Width", "Height"], Set).SelectMany(words => words),
    .. Default("--cells", "512"),
    .. Default("--report", "microstructure.html"),

    // A real micrograph always has specks finer than the mesh. They earn a warning, not a refusal.
    .. Default("--allow-unresolved"),
    .. options,
]);

static string[] Set(string value, string name) => ["--set", $"{name}={value}"];

string[] Default(params string[] option) => options.Any(given => given.Split('=', ':')[0] == option[0]) ? [] : option;
