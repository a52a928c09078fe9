using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Inverse;

/// <summary>
/// Finds the disc whose readings are nearest to the measured ones. The mesh stays put while the disc moves.
/// </summary>
public static class Recovery
{
    private static readonly double[] Start = [0.5, 0.5, 0.15];

    // These bounds keep every trial disc inside the square, and large enough for the mesh to see.
    private static readonly double[] Lower = [0.25, 0.25, 0.05], Upper = [0.75, 0.75, 0.24];

    /// <summary>The best disc, and the root mean square of what it leaves unexplained.</summary>
    public static (Disc Disc, double Misfit) Fit(Experiment model, double[] measured)
    {
        IObjectiveModel objective = ObjectiveFunction.NonlinearModel(
            (parameters, _) => CreateVector.Dense(model.Read(AsDisc(parameters))),
            CreateVector.Dense<double>(measured.Length, index => index),
            CreateVector.Dense(measured));

        // It stops when the disc moves by far less than a cell. The other tolerances are set not to stop it sooner.
        var minimizer = new LevenbergMarquardtMinimizer(
            gradientTolerance: 1e-12, stepTolerance: 1e-6, functionTolerance: 1e-20, maximumIterations: 50);
        NonlinearMinimizationResult result = minimizer.FindMinimum(objective, Start, Lower, Upper);
        if (result.ReasonForExit is ExitCondition.ExceedIterations or ExitCondition.InvalidValues)
        {
            throw new InvalidOperationException($"The fit did not converge: {result.ReasonForExit}.");
        }

        return (AsDisc(result.MinimizingPoint), Math.Sqrt(result.ModelInfoAtMinimum.Value / measured.Length));
    }

    private static Disc AsDisc(Vector<double> parameters) => new(parameters[0], parameters[1], parameters[2]);
}
