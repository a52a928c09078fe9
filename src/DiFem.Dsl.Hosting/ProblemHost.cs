using System.Diagnostics.CodeAnalysis;
using DiFem.Hosting.Arguments;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;
using DiFem.Runtime;

namespace DiFem.Hosting;

/// <summary>Gives a problem a command line.</summary>
public static class ProblemHost
{
    /// <summary>
    /// Runs <c>solve</c>, <c>study</c> or <c>homogenize</c>, in the invariant culture. Results go to
    /// <see cref="Console.Out"/> and to the files asked for; warnings, errors and progress go to
    /// <see cref="Console.Error"/>.
    /// </summary>
    /// <typeparam name="TProblem">
    /// A class marked <c>[InterfaceProblem]</c>, in two dimensions or in three. <c>--set</c> reaches its public
    /// properties, fields and constructor parameters.
    /// </typeparam>
    /// <param name="args">The program's arguments; <c>--help</c> lists them.</param>
    /// <returns>
    /// 0 on success, 1 if a solve or a write failed, 2 if the arguments were refused, and 130 after Ctrl+C.
    /// </returns>
    public static int Run<[DynamicallyAccessedMembers(ProblemType.Members)] TProblem>(string[] args)
    {
        ArgumentNullException.ThrowIfNull(args);
        return Runner.Guard(() => Run(new ProblemType(typeof(TProblem)), args));
    }

    private static int Run(ProblemType problem, string[] args)
    {
        if (new Grammar(problem).Read(args) is not { } request)
        {
            return Runner.Success;
        }

        Mesh? mesh = request.MeshPath is null ? null : Mesh.ReadGmsh(request.MeshPath);
        return Runner.Run(request, job => Work(job, problem, mesh));
    }

    private static void Work(Job job, ProblemType problem, Mesh? mesh)
    {
        (object instance, job.Outcome.Settings) = problem.Create(job.Outcome.Settings);
        var model = Model.Of(instance, mesh);
        RequireSuitable(job.Request, model.Statement);
        switch (job.Request.Command)
        {
            case Request.Solve:
                job.Solve(model, mesh);
                break;
            case Request.Study:
                job.Study(model);
                break;
            default:
                job.Homogenize(model);
                break;
        }
    }

    private static void RequireSuitable(Request request, ProblemStatement problem)
    {
        string? fault = problem switch
        {
            { Dimension: 3 } or { Box: not null } => null,
            _ when request.Command == Request.Homogenize => "has no rectangular [Domain] to serve as a periodic cell.",
            { Polygon: null } when request.MeshPath is null =>
                "declares no domain. Give it a [Domain], or use solve --mesh.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException($"{problem.Name} {fault}");
        }
    }
}
