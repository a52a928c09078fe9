using DiFem.Hosting;

// `dotnet run` solves the problem and writes report.html. `dotnet run -- --help` lists the other commands.
return ProblemHost.Run<Cylinder>(args.Length > 0 ? args : ["solve", "--report", "report.html"]);
