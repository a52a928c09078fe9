using Microsoft.CodeAnalysis;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace DiFem.Generator.Diagnostics;

/// <summary>Every diagnostic. An id keeps its meaning for good.</summary>
internal static class Rules
{
    /// <summary>The property of a diagnostic that tells its code fix what to add.</summary>
    public const string Remedy = "Remedy";

    private const string HelpPage = "docs/diagnostics.md";

    private static readonly List<DiagnosticDescriptor> Defined = [];

    public static readonly DiagnosticDescriptor NotPartial = Shape(
        1,
        "A problem and the types around it must be partial",
        "Make '{0}' partial, so that the solver of '{1}' can be generated in it");

    public static readonly DiagnosticDescriptor UnsuitableClass = Shape(
        2,
        "The class cannot hold a solver",
        "No solver can be generated in '{0}': {1}");

    public static readonly DiagnosticDescriptor MissingRole = Shape(
        3,
        "A role is missing",
        "'{0}' has no {1}; add a member marked [{2}]");

    public static readonly DiagnosticDescriptor DoubledRole = Shape(
        4,
        "A role is given twice",
        "{0} is already given by '{1}'; remove one of the two");

    public static readonly DiagnosticDescriptor WrongSignature = Shape(
        5,
        "A role has the wrong signature or type",
        "'{0}' cannot be a [{1}]; make it {2}");

    public static readonly DiagnosticDescriptor StrayRole = Shape(
        6,
        "A role is outside any problem",
        "[{0}] has no effect in '{1}'; move it to a class marked [InterfaceProblem], or mark this one");

    public static readonly DiagnosticDescriptor BadDomain = Shape(
        7,
        "The domain is not a rectangle",
        "The domain is not a rectangle: {0}");

    public static readonly DiagnosticDescriptor BadPolygon = Shape(
        8,
        "The domain is not a simple polygon",
        "The domain is not a simple polygon: {0}; list each corner once, in order, as x, y");

    public static readonly DiagnosticDescriptor OverlappingConditions = Shape(
        9,
        "A boundary has two conditions",
        "{0} already has a condition from '{1}'; give the two different boundary names or sides");

    public static readonly DiagnosticDescriptor UnknownBoundary = Shape(
        10,
        "The domain has no boundary of this name",
        "The domain has no boundary {0}; {1}");

    public static readonly DiagnosticDescriptor NothingToDeriveFrom = Shape(
        11,
        "There is no exact solution to derive from",
        "[{0}] on the class takes its data from [Exact]; add one, or move [{0}] to a member");

    public static readonly DiagnosticDescriptor BadArgument = Shape(
        12,
        "An attribute has a wrong argument",
        "[{0}] {1}");

    public static readonly DiagnosticDescriptor NotDifferentiable = Shape(
        13,
        "A formula cannot be differentiated",
        "'{0}' must be differentiated, but {1}; {2}");

    public static readonly DiagnosticDescriptor UnknownMaterial = Shape(
        14,
        "The class has no material of this name",
        "'{0}' has no material {1}; {2}");

    public static readonly DiagnosticDescriptor SidesAndMaterials = Shape(
        15,
        "A class has both sides and materials",
        "[{0}] {1}");

    public static readonly DiagnosticDescriptor OpenOrder = Shape(
        16,
        "The order of painting is not defined",
        "'{0}' and '{1}' are in different files, so neither is painted first; "
            + "move the materials and holes to one file");

    public static readonly DiagnosticDescriptor NotPositive = Mathematics(
        20,
        "The coefficient is not positive",
        "β must be positive definite {0}, but at {1} '{2}' is {3}{4}");

    public static readonly DiagnosticDescriptor NoInterface = Rule(
        21, "Mathematics", Warning,
        "The interface misses the domain",
        "'{0}' is {1} all over the domain, so there is no Side.{2}; move the interface or enlarge the domain{3}");

    public static readonly DiagnosticDescriptor BrokenValueCondition = Mathematics(
        22,
        "The exact solution breaks the value condition",
        "At {0} the exact solution jumps by {1}, not {2}; {3}{4}");

    public static readonly DiagnosticDescriptor BrokenFluxCondition = Mathematics(
        23,
        "The exact solution breaks the flux condition",
        "At {0} the flux jumps by {1}, not {2}; {3}{4}");

    public static readonly DiagnosticDescriptor WrongSource = Mathematics(
        24,
        "The source disagrees with the exact solution",
        "At {0} '{1}' is {2}, but −∇·(β∇u) is {3}; {4}{5}");

    public static readonly DiagnosticDescriptor WrongBoundaryData = Mathematics(
        25,
        "Boundary data disagree with the exact solution",
        "At {0} '{1}' is {2}, but the exact solution needs {3}; {4}{5}");

    public static readonly DiagnosticDescriptor NotFinite = Mathematics(
        26,
        "A formula is not finite where it is needed",
        "'{0}' is {1} at and around {2}; define it wherever it is used{3}");

    public static readonly DiagnosticDescriptor Unbalanced = Mathematics(
        27,
        "Pure Neumann data do not balance",
        "There is no solution: ∫f ≈ {0} and ∮g ≈ {1} must sum to zero; "
            + "balance them, or add a [Dirichlet] or [Robin] condition{2}");

    public static readonly DiagnosticDescriptor Negative = Mathematics(
        28,
        "A resistance or a transfer coefficient is negative",
        "{0} must not be negative, but at {1} '{2}' is {3}{4}");

    public static readonly DiagnosticDescriptor KinkOnInterface = Rule(
        29, "Mathematics", Warning,
        "The exact solution branches on the interface",
        "'{0}' changes branch on the interface at {1}, where each side needs its own limit; "
            + "give each side a smooth [Exact] of its own{2}");

    public static readonly DiagnosticDescriptor IntegerDivision = Rule(
        30, "Formulas", Warning,
        "Integer division truncates in a formula",
        "'{0}' divides integers, so {1}; make one of them a double, or cast the quotient to int if that is meant");

    public static readonly DiagnosticDescriptor CaretAsPower = Rule(
        31, "Formulas", Warning,
        "^ is not a power",
        "In C# '^' is exclusive or; for a power write x * x or Math.Pow(x, 2)");

    public static readonly DiagnosticDescriptor OffVectorPath = Rule(
        32, "Formulas", Info,
        "A formula runs as written",
        "'{0}' runs as written, one point at a time, because {1}");

    public static readonly DiagnosticDescriptor SteppedCoefficient = Rule(
        33, "Formulas", Info,
        "The coefficient steps inside a material",
        "'{0}' steps{1} inside one material, where the mesh is not cut and a thin layer can be missed; "
            + "give each part a [Material] of its own{2}");

    public static readonly DiagnosticDescriptor UnseenMaterial = Rule(
        40, "Layout", Warning,
        "A material shows nowhere",
        "'{0}' shows nowhere: {1}{2}");

    public static readonly DiagnosticDescriptor BareBackground = Rule(
        41, "Layout", Error,
        "The background shows, and has no coefficient",
        "No material covers {0}, and the background has no coefficient; "
            + "add a member marked [Coefficient], or cover the whole domain{1}");

    public static readonly DiagnosticDescriptor NegativeRadius = Rule(
        42, "Layout", Error,
        "An axisymmetric domain crosses the axis",
        "With [Axisymmetric] x is the radius, but the domain reaches x = {0}; give only the half with x ≥ 0{1}");

    public static IReadOnlyList<DiagnosticDescriptor> All => Defined;

    /// <summary>No solver is generated after one of these, so they cannot be turned off.</summary>
    private static DiagnosticDescriptor Shape(int number, string title, string message) =>
        Rule(number, "Shape", Error, title, message, WellKnownDiagnosticTags.NotConfigurable);

    /// <summary>These are lowered to warnings when they rest on the initial values of parameters.</summary>
    private static DiagnosticDescriptor Mathematics(int number, string title, string message) =>
        Rule(number, "Mathematics", Error, title, message);

    private static DiagnosticDescriptor Rule(
        int number, string category, DiagnosticSeverity severity, string title, string message, params string[] tags)
    {
        string id = FormattableString.Invariant($"DIFEM{number:000}");
        string help = FormattableString.Invariant($"{HelpPage}#difem{number:000}");
        var rule = new DiagnosticDescriptor(id, title, message, "DiFem." + category, severity, true, null, help, tags);
        Defined.Add(rule);
        return rule;
    }
}
