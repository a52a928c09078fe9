namespace DiFem.Estimation.Fitted;

/// <summary>Refuses given values of u that jump along a wall or an interface. The energy is then infinite.</summary>
internal sealed class JumpCheck(FittedProblem problem, LoadCase prescribed)
{
    // A jump counts if it is over this share of all the data, and this share of their largest change along one face.
    private const double OfData = 1e-6, OfChange = 0.25;

    // A step keeps its height through so many halvings; r^0.1 keeps a sixteenth of it.
    private const int Halvings = 40;

    private readonly FittedMesh mesh = problem.Mesh;

    /// <param name="lifted">Values at the corners that meet as many ties as can be met.</param>
    /// <exception cref="DiFemException">The data jump.</exception>
    public void Run(double[] lifted)
    {
        int[] tied = [.. Enumerable.Range(0, mesh.Faces.Length).Where(face => mesh.Faces[face].Kind == FaceKind.Tied)];
        double least = OfData * prescribed.Offsets.Select(Math.Abs).DefaultIfEmpty().Max();
        double steepest = tied.Select(Change).DefaultIfEmpty().Max();
        foreach (int index in tied)
        {
            Face face = mesh.Faces[index];
            ReadOnlySpan<double> offsets = prescribed.OffsetsOn(index);
            foreach (int q in (ReadOnlySpan<int>)[FaceRule.Start, FaceRule.End])
            {
                double t = FaceRule.Points[q];
                Require(Math.Abs(face.Corners.Rise(lifted, t) - offsets[q]) <= least + OfChange * steepest, face, t);
            }

            double bend = offsets[FaceRule.Middle] - (offsets[FaceRule.Start] + offsets[FaceRule.End]) / 2;
            if (Math.Abs(bend) > least + OfChange * Change(index))
            {
                SeekStep(face, Change(index));
            }
        }
    }

    private double Change(int face)
    {
        ReadOnlySpan<double> offsets = prescribed.OffsetsOn(face);
        double middle = offsets[FaceRule.Middle];
        return Math.Abs(offsets[FaceRule.Start] - middle) + Math.Abs(offsets[FaceRule.End] - middle);
    }

    private void SeekStep(Face face, double change)
    {
        double low = FaceRule.Points[FaceRule.Start];
        double high = FaceRule.Points[FaceRule.End];
        for (int step = 0; step < Halvings; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Rise(low, middle) > Rise(middle, high) ? (low, middle) : (middle, high);
        }

        Require(Rise(low, high) < OfChange * change, face, low);

        double Rise(double from, double to) =>
            Math.Abs(FaceData.At(mesh, face, to).Offset - FaceData.At(mesh, face, from).Offset);
    }

    private void Require(bool isContinuous, Face face, double t)
    {
        if (!isContinuous)
        {
            throw Uncovered.Because(
                mesh.Formulas,
                $"The given values of u jump near {face.Arc.At(Math.Round(t, 8))}, so the true energy and the flux",
                $"there are infinite. Ramp them, leave an insulated gap, or use a Robin condition.");
        }
    }
}
