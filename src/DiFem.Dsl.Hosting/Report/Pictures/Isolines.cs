using DiFem.Geometry;
using DiFem.Hosting.Solutions;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>Lines of constant u, by marching squares on a view's samples.</summary>
internal static class Isolines
{
    // A label is tried at about this many places along its line.
    private const int Candidates = 300;

    // Room beyond this many labels' sizes makes a place no better.
    private const double AmpleRoom = 2.5;

    /// <summary>Draws a line at each level, and labels those that have room.</summary>
    public static void Draw(Picture picture, View view, ColourScale scale)
    {
        ILookup<double, Piece> pieces = Find(view.Pixels, [.. scale.Levels]).ToLookup(piece => piece.Level);
        picture.Draw("isoline", view.Trace(pieces.SelectMany(line => line).Select(piece => piece.Line)));
        double step = scale.Top - scale.Levels.LastOrDefault();
        foreach (IGrouping<double, Piece> line in pieces.OrderBy(line => line.Key))
        {
            string text = Numerals.Round(line.Key);
            int stride = 1 + line.Count() / Candidates;
            Piece best = line.Where((_, k) => k % stride == 0).MaxBy(Merit);
            if (Merit(best) > 0)
            {
                picture.Lettering.Label(Place(best), text);
            }

            // A label is clearest where the next lines are far from it, and means nothing at a jump, where they meet.
            double Merit(Piece piece)
            {
                double spacing = step / piece.Slope / Lettering.Line;
                double room = picture.Lettering.Room(Place(piece), text);
                bool fits = room >= 1 && piece.Slope < step;
                return fits ? Math.Min(room, AmpleRoom) + Math.Min(spacing, AmpleRoom) : 0;
            }
        }

        Point Place(Piece piece) => view.Frame.Place(piece.Line.Midpoint);
    }

    /// <summary>The squares are a pixel of the page wide, and those that reach outside the domain are left.</summary>
    private static IEnumerable<Piece> Find(Pixels pixels, double[] levels)
    {
        const int Side = View.Density;
        (int Right, int Down)[] corners = [(0, 0), (Side, 0), (Side, Side), (0, Side)];
        double[] values = new double[4];
        for (int row = 0; row + Side < pixels.Height; row += Side)
        {
            for (int column = 0; column + Side < pixels.Width; column += Side)
            {
                for (int k = 0; k < 4; k++)
                {
                    values[k] = pixels.U[column + corners[k].Right + (row + corners[k].Down) * pixels.Width];
                }

                // NaN is the least of numbers, and fails every comparison.
                (double min, double max) = (values.Min(), values.Max());
                foreach (double level in levels)
                {
                    for (int k = 0; k < 4 && min < level && level <= max; k++)
                    {
                        if (values[k] < level && values[(k + 1) % 4] >= level)
                        {
                            yield return new(level, Join(column, row, k, level), max - min);
                        }
                    }
                }
            }
        }

        // From a side along which u rises through the level, to the next along which it falls.
        Segment Join(int column, int row, int rising, double level)
        {
            int falling = (rising + 1) % 4;
            while (values[(falling + 1) % 4] >= level)
            {
                falling = (falling + 1) % 4;
            }

            return new(Crossing(rising, (rising + 1) % 4), Crossing((falling + 1) % 4, falling));

            Point Crossing(int below, int above)
            {
                double share = (level - values[below]) / (values[above] - values[below]);
                return pixels.At(
                    column + double.Lerp(corners[below].Right, corners[above].Right, share),
                    row + double.Lerp(corners[below].Down, corners[above].Down, share));
            }
        }
    }

    /// <summary>A short part of a line, and the change of u over a pixel there.</summary>
    private readonly record struct Piece(double Level, Segment Line, double Slope);
}
