using DiFem.Hosting.Arguments;
using DiFem.Hosting.Report.Pictures;
using DiFem.Hosting.Running;
using DiFem.Hosting.Solutions;
using DiFem.Runtime;

namespace DiFem.Hosting.Report;

/// <summary>The parts of a report that need the solutions themselves, and so are written while those exist.</summary>
internal sealed class Chapters
{
    private readonly Request request;
    private readonly IReadOnlyList<Load> loads;
    private readonly ModelTables tables;
    private readonly ModelFigures figures;
    private readonly SurveyTables[] surveys;

    // The plane, or the three slices, of the first field.
    private readonly View[] views;

    /// <param name="request">What was asked for.</param>
    /// <param name="model">The problem of the first field. The others have the same materials.</param>
    /// <param name="loads">The fields.</param>
    public Chapters(Request request, Model model, IReadOnlyList<Load> loads)
    {
        this.request = request;
        this.loads = loads;
        ISolved first = loads[0].Solution;
        tables = new(model, first);
        IEnumerable<BoundaryCondition> drawn = HasConditions ? model.Statement.Conditions : [];
        figures = new(first.Regions, [.. drawn.Select(each => (each.Data.Member, tables.BoundariesOf(each)))]);
        surveys = [.. loads.Select(load => new SurveyTables(load, request.Probes))];
        views = [.. first.Sections.Select(Whole)];
    }

    /// <summary>Whether the problem's boundary conditions are those of every field.</summary>
    private bool HasConditions => loads is [{ IsPeriodic: false }];

    private bool ShowsMesh => request.Options.Accuracy is not null || request.MeshPath is not null;

    private string MeshTitle => request.Options.Accuracy is null ? "Mesh" : "Refined mesh";

    public IEnumerable<string> All()
    {
        Box? window = views is [var plane] ? Detail.Find(plane.Pixels) : null;
        string conditions = HasConditions ? tables.Conditions() : "";
        yield return Chapter("Model",
        [
            .. views.Select(view => figures.Materials(view, "Materials", window)),
            ShowsMesh ? figures.Mesh(views[0], MeshTitle) : "",
            tables.Materials(),
            conditions,
            tables.Contacts(loads[0].IsPeriodic),
        ]);
        yield return Chapter("Solution", [.. Fields(), .. surveys.SelectMany(survey => survey.Tables())]);
        if (window is { } part)
        {
            View view = new(views[0].Section, part);
            string mesh = ShowsMesh ? figures.Mesh(view, MeshTitle) : "";
            yield return Chapter("Enlarged", [figures.Materials(view, "Materials"), mesh, .. Fields([(0, view)])]);
        }
    }

    private static string Chapter(string title, IEnumerable<string> html) =>
        Html.Element("h3", title) + Html.Block(html);

    private static View Whole(ISection section) => new(section, section.Bounds);

    /// <summary>One field is shown on every section, and each of several on one that holds its axis.</summary>
    private IEnumerable<string> Fields()
    {
        if (loads.Count == 1)
        {
            return Fields([.. views.Select(view => (0, view))]);
        }

        return Fields([.. loads.Select((load, index) => (index, ViewAlong(load, index)))]);

        View ViewAlong(Load load, int index)
        {
            int section = (load.Axis!.Value + 2) % views.Length;
            return index == 0 ? views[section] : Whole(load.Solution.Sections[section]);
        }
    }

    /// <summary>The views of one field share their colours.</summary>
    private IEnumerable<string> Fields((int Load, View View)[] shown)
    {
        var scales = shown.GroupBy(each => each.Load, each => each.View.Pixels).ToDictionary(
            same => same.Key,
            same => (
                U: ColourScale.OfPotential(same.SelectMany(pixels => pixels.U)),
                Flux: ColourScale.OfFlux(same.SelectMany(pixels => pixels.Flux))));
        foreach ((int load, View view) in shown)
        {
            yield return FieldFigures.Potential(view, scales[load].U, surveys[load].Marks, $"u{loads[load].Phrase}");
        }

        foreach ((int load, View view) in shown)
        {
            yield return FieldFigures.Flux(view, scales[load].Flux, $"Flux |β∇u|{loads[load].Phrase}");
        }
    }
}
