using DiFem.Hosting.Arguments;
using DiFem.Hosting.Parameters;
using DiFem.Hosting.Running;
using DiFem.Tool.Scans;

namespace DiFem.Tool.Commands;

/// <summary>The effective coefficient of a scan as a periodic cell.</summary>
/// <param name="materials">The values of <c>--material</c>.</param>
internal sealed class Homogenize(string[] materials)
{
    private readonly (string Label, double Beta)[] given = Array.ConvertAll(materials, Read);

    public void Run(Job job, Scan scan)
    {
        job.Begin("reading");
        double[] coefficients = Coefficients(scan);
        try
        {
            job.Homogenize(scan.Problem(coefficients, axis: 0));
        }
        finally
        {
            job.Warn(scan.Warnings);
            job.Warn(from material in given
                     where scan.Find(material.Label) is null
                     select $"{scan.Path} has no label {material.Label}, so its --material was not used.");
        }
    }

    private static (string, double) Read(string text)
    {
        if (text.Split('=', 2) is not [var label, var value])
        {
            throw new UsageException($"--material needs a label, '=' and a coefficient, as in 85=1.5, not '{text}'.");
        }

        double beta = ValueText.Parse<double>(value, $"--material {label}");
        return beta >= 0 && double.IsFinite(beta)
            ? (label.Trim(), beta)
            : throw new UsageException($"--material {text}: a coefficient is positive and finite, or 0 for a hole.");
    }

    private double[] Coefficients(Scan scan)
    {
        double[][] byPhase = [.. scan.Phases.Select(GivenFor)];
        if (Array.FindIndex(byPhase, betas => betas.Length > 1) is >= 0 and int repeated)
        {
            throw new UsageException($"--material gives {scan.Phases[repeated].Name} more than once.");
        }

        if (Array.FindIndex(byPhase, betas => betas.Length == 0) is >= 0 and int missing)
        {
            string name = scan.Phases[missing].Name;
            throw scan.Refusal(
                $"The label {name} has no coefficient. Give each one, as in --material {name}=1.5, or 0 for a hole.");
        }

        double[] coefficients = Array.ConvertAll(byPhase, betas => betas[0]);
        return coefficients.Max() > 0 ? coefficients : throw scan.Refusal("Every material is a hole.");

        double[] GivenFor(Phase phase) =>
            [.. given.Where(material => phase.IsCalled(material.Label)).Select(material => material.Beta)];
    }
}
