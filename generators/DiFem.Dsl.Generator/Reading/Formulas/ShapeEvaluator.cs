using DiFem.Generator.Model;
using DiFem.Generator.Symbolic;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static DiFem.Generator.Symbolic.Expr;

namespace DiFem.Generator.Reading.Formulas;

/// <summary>
/// Reads a <c>Shape</c> or a <c>Solid</c> as a formula that is negative inside it, so that the checks can tell where it
/// is. A solve uses the shape itself.
/// </summary>
internal sealed class ShapeEvaluator(Evaluator evaluator, VariableEvaluator variables)
{
    /// <summary>A longer polygon would use up the checks' budget.</summary>
    private const int MaxCorners = 32;

    private static readonly ExprVector Position = new Space(Dimension: 3).Position;

    private static readonly Expr Z = Position[2];

    /// <summary>Null unless the operation makes or joins shapes.</summary>
    public Expr? Evaluate(IOperation operation) => operation switch
    {
        _ when !IsShape(operation.Type) => null,
        IConversionOperation { OperatorMethod: null } cast when IsShape(cast.Operand.Type) =>
            evaluator.Evaluate(cast.Operand),
        IUnaryOperation { OperatorKind: UnaryOperatorKind.BitwiseNegation } not when IsOurs(not.OperatorMethod) =>
            Apply(Op.Negate, evaluator.Evaluate(not.Operand)),
        IBinaryOperation binary when IsOurs(binary.OperatorMethod) =>
            Joined(binary.OperatorKind, binary.LeftOperand, binary.RightOperand),
        ICompoundAssignmentOperation step when IsOurs(step.OperatorMethod) =>
            variables.Store(step.Target, new(Joined(step.OperatorKind, step.Target, step.Value), step.Type)),
        IInvocationOperation call when IsOurs(call.TargetMethod) => Made(call),
        _ => null,
    };

    /// <summary>Whether the member holds a shape that no code can replace once the constructor has run.</summary>
    public static bool IsFixed(ISymbol member) => member switch
    {
        IFieldSymbol { IsReadOnly: true } field => IsShape(field.Type),
        IPropertySymbol { SetMethod: null, GetMethod: { } getter } =>
            IsShape(getter.ReturnType) && !getter.IsOverridable(),
        _ => false,
    };

    private static bool IsShape(ITypeSymbol? type) =>
        type.IsDiFem("Shape") || type.IsDiFem("LevelSetField") || type.IsDiFem("Solid");

    private static bool IsOurs(IMethodSymbol? method) => method is { IsStatic: true } && IsShape(method.ContainingType);

    private static Expr Greatest(params IEnumerable<Expr> items) => items.Aggregate((a, b) => Apply(Op.Max, a, b));

    private static Expr Cylinder(ExprVector from, ExprVector to, Expr radius)
    {
        var axis = to - from;
        var height = Apply(Op.Sqrt, axis.Dot(axis));
        var direction = new ExprVector(axis.Components.Select(part => part / height));
        var offset = Position - from;
        var along = offset.Dot(direction);
        return Greatest((offset - along * direction).Length() - radius, -along, along - height);
    }

    private static Expr? Polygon(IReadOnlyList<Expr> corners)
    {
        if (corners.Count > MaxCorners || corners.Any(corner => corner.Op != Op.Tuple))
        {
            return null;
        }

        var edges = corners.Select((from, k) => new Edge(from, corners[(k + 1) % corners.Count]))
            .Where(edge => !edge.From.Equals(edge.To)).ToList();
        if (edges.Count < 3)
        {
            return null;
        }

        // Intervals enclose the half-planes of a convex polygon far better than a count of crossings.
        foreach (int sign in (int[])[1, -1])
        {
            bool IsBehind(Edge edge, Expr corner) => sign * edge.Across(corner) is { IsConstant: true, Value: <= 0 };
            if (edges.TrueForAll(edge => corners.All(corner => IsBehind(edge, corner))))
            {
                return Greatest(edges.Select(edge => sign * edge.Across(Tuple(X, Y)) / edge.Length));
            }
        }

        var distance = edges.Select(edge => edge.Distance()).Aggregate((a, b) => Apply(Op.Min, a, b));
        var side = edges.Aggregate(One, (sign, edge) => sign * Select(edge.PassesRight(), -1, 1));
        return side * distance;
    }

    private Expr Joined(BinaryOperatorKind kind, IOperation left, IOperation right)
    {
        var a = evaluator.Evaluate(left);
        var b = evaluator.Evaluate(right);
        return kind switch
        {
            BinaryOperatorKind.Or => Apply(Op.Min, a, b),
            BinaryOperatorKind.And => Apply(Op.Max, a, b),
            BinaryOperatorKind.Subtract => Apply(Op.Max, a, Apply(Op.Negate, b)),
            _ => throw UntranslatableException.Unsupported(right),
        };
    }

    private Expr Made(IInvocationOperation call)
    {
        if (call is { TargetMethod.Name: "Polygon", Arguments: [var corners] })
        {
            return (Corners(corners.Value) is { Op: Op.Tuple } list ? Polygon(list.Operands) : null)
                ?? throw UntranslatableException.Unsupported(call);
        }

        return (call.TargetMethod.Name, evaluator.Calls.Values(call.Arguments)) switch
        {
            ("Rectangle", [var left, var right, var bottom, var top]) =>
                Greatest(left - X, X - right, bottom - Y, Y - top),
            ("Circle", [var x, var y, var radius]) => Apply(Op.Hypot, X - x, Y - y) - radius,
            ("Box", [var left, var right, var front, var back, var bottom, var top]) =>
                Greatest(left - X, X - right, front - Y, Y - back, bottom - Z, Z - top),
            ("Sphere", [var x, var y, var z, var radius]) => (Position - new ExprVector(x, y, z)).Length() - radius,
            ("Cylinder", [{ Op: Op.Tuple } from, { Op: Op.Tuple } to, var radius]) =>
                Cylinder(new(from.Operands), new(to.Operands), radius),
            ("Extrude", [var section, var bottom, var top]) => Greatest(section, bottom - Z, Z - top),
            _ => throw UntranslatableException.Unsupported(call),
        };
    }

    private Expr Corners(IOperation list) => list switch
    {
        IConversionOperation { OperatorMethod: null } cast => Corners(cast.Operand),
        ICollectionExpressionOperation items => Tuple(items.Elements.Select(evaluator.Evaluate)),
        _ => evaluator.Evaluate(list),
    };

    /// <summary>A side of a polygon, between two corners that are tuples.</summary>
    private sealed record Edge(Expr From, Expr To)
    {
        public Expr Length => Apply(Op.Sqrt, Dx * Dx + Dy * Dy);

        private Expr Dx => To[0] - From[0];

        private Expr Dy => To[1] - From[1];

        /// <summary>How far a point is to the right of the edge, times its length.</summary>
        public Expr Across(Expr point) => Dy * (point[0] - From[0]) - Dx * (point[1] - From[1]);

        /// <summary>The greater of the distances across the edge and past its ends.</summary>
        public Expr Distance()
        {
            var along = (Dx * (X - From[0]) + Dy * (Y - From[1])) / Length;
            return Greatest(Apply(Op.Abs, Across(Tuple(X, Y))) / Length, -along, along - Length);
        }

        /// <summary>Whether the edge crosses the ray from the point towards +x.</summary>
        public Expr PassesRight()
        {
            var startsAbove = Apply(Op.Less, Y, From[1]);
            var endsAbove = Apply(Op.Less, Y, To[1]);
            var across = Across(Tuple(X, Y));
            return (!startsAbove & endsAbove & Apply(Op.Less, across, 0))
                | (startsAbove & !endsAbove & Apply(Op.Less, 0, across));
        }
    }
}
