using System.Text;

namespace DiFem.Hosting.Report.Pictures;

/// <summary>
/// The text and marks on a picture. They keep their size when it shrinks, so those that would then collide are shown
/// only on a wide screen. Places are in pixels from the top left.
/// </summary>
internal sealed class Lettering(Frame frame)
{
    // The room that a character and a line of text take, in pixels.
    public const double Glyph = 7, Line = 16;

    // The least width of a picture on a screen that the style sheet counts as wide, and on a phone.
    private const double OnWideScreen = 640, OnPhone = 270;

    private readonly StringBuilder elements = new();
    private readonly List<Note> notes = [];

    /// <summary>How far a picture of some width may shrink on a wide screen, and on a phone.</summary>
    public static (double Wide, double Narrow) Shrinkage(double width) =>
        (Math.Min(1, OnWideScreen / width), Math.Min(1, OnPhone / width));

    /// <summary>The distance of a label from all others and from the edges. At 1 they touch.</summary>
    public double Room(Point place, string text)
    {
        Note note = new(place, default, Glyph * text.Length);
        double scale = Shrinkage(frame.Width).Wide;
        return Math.Min(RoomToEdges(note, scale), RoomAmong(notes, note, scale));
    }

    public void Label(Point place, string text) => Add(new(place, default, Glyph * text.Length), text, "level");

    /// <summary>A shape with a name that shows under the pointer.</summary>
    public void Mark(Point place, string shape, string name)
    {
        string path = $"<path d=\"{shape}\">{Html.Element("title", name)}</path>";
        elements.Append("<svg class=\"mark\" ").Append(frame.Attributes(place)).Append('>').Append(path);
        elements.Append("</svg>");
        notes.Add(new(place, default, Glyph));
    }

    /// <summary>Writes beside a mark, on the side that has most room.</summary>
    public void Name(Point place, string text)
    {
        double width = Glyph * text.Length;
        IEnumerable<Note> choices =
            from across in (int[])[1, -1]
            from down in (int[])[0, -1, 1]
            select new Note(place, new(across * (width / 2 + 2 * Glyph), down * 0.7 * Line), width);
        double scale = Shrinkage(frame.Width).Narrow;
        Add(choices.MaxBy(note => Math.Min(RoomToEdges(note, scale), RoomAmong(notes, note, scale)))!, text, "name");
    }

    public override string ToString() => elements.ToString();

    private static double RoomAmong(IEnumerable<Note> others, Note note, double scale)
    {
        double Distance(Note other)
        {
            Point apart = other.Centre(scale) - note.Centre(scale);
            return Math.Max(Math.Abs(apart.X) / ((other.Width + note.Width + Glyph) / 2), Math.Abs(apart.Y) / Line);
        }

        return others.Select(Distance).DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private double RoomToEdges(Note note, double scale)
    {
        Point centre = note.Centre(scale);
        double across = Math.Min(centre.X, scale * frame.Width - centre.X) / (note.Width / 2);
        double down = Math.Min(centre.Y, scale * frame.Height - centre.Y) / (Line / 2);
        return Math.Min(across, down);
    }

    private void Add(Note note, string text, string kind)
    {
        double scale = Shrinkage(frame.Width).Narrow;
        double room = Math.Min(RoomToEdges(note, scale), RoomAmong(notes.Where(other => other.Stays), note, scale));
        bool stays = room >= 1 || kind == "name";
        notes.Add(note with { Stays = stays });
        string shift = note.Shift == default ? "" : $" dx=\"{note.Shift.X:0}\" dy=\"{note.Shift.Y:0}\"";
        string attributes = $"class=\"{kind}{(stays ? "" : " wide")}\" {frame.Attributes(note.Place)}{shift}";
        elements.Append("<text ").Append(attributes).Append('>').Append(Html.Encode(text)).Append("</text>");
    }

    /// <summary>Something written at a place of the picture, shifted by a distance that does not shrink.</summary>
    private sealed record Note(Point Place, Point Shift, double Width, bool Stays = true)
    {
        public Point Centre(double scale) => scale * Place + Shift;
    }
}
