using System.Collections.Immutable;
using DiFem.Generator.Checks.Mathematics;
using DiFem.Generator.Diagnostics;
using DiFem.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace DiFem.Generator.Analyzers;

/// <summary>Reports what is wrong with a problem: its shape, the traps in its formulas, and its mathematics.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class ProblemAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [.. Rules.All];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(
            GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!Mark.IsProblem(type))
        {
            if (Mark.In(type) is [var stray, ..])
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.StrayRole, stray.Place, stray.Role, type.Name));
            }

            return;
        }

        var reader = new ProblemReader(type, context.Compilation, context.CancellationToken);

        // Before the traps are sought, so that they are sought in the initializers too.
        var initialValues = reader.Translator.InitialValues();
        Traps.Find(reader);

        // A trap changes the mathematics, so whatever else the checks found would only follow from it.
        bool isSound = reader.Findings.All.All(found => found.Severity < DiagnosticSeverity.Warning);
        if (isSound && reader.Result.Problem is { } problem)
        {
            SteppedLookups.Find(problem, reader);
            MathematicsCheck.Run(problem, type, reader, initialValues);
        }

        foreach (var diagnostic in reader.Findings.All)
        {
            context.ReportDiagnostic(diagnostic);
        }
    }
}
