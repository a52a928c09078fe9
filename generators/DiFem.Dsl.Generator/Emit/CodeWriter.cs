using System.Text;

namespace DiFem.Generator.Emit;

/// <summary>Indented text with one kind of line ending.</summary>
internal sealed class CodeWriter
{
    private readonly StringBuilder text = new();
    private int depth;
    private bool opened = true;

    public void Line(string line)
    {
        text.Append(' ', 4 * depth).Append(line).Append('\n');
        opened = line == "{";
    }

    public void Lines(IEnumerable<string> lines) => lines.ToList().ForEach(Line);

    /// <summary>A blank line, unless a block has just been opened.</summary>
    public void Gap()
    {
        text.Append(opened ? "" : "\n");
        opened = true;
    }

    public void Summary(string summary)
    {
        Gap();
        Line($"/// <summary>{Literals.Xml(summary)}</summary>");
    }

    public Scope Block(string header, string closer = "}")
    {
        Line(header);
        Line("{");
        depth++;
        return new(this, closer);
    }

    /// <summary>Indents without braces.</summary>
    public Scope Indent()
    {
        depth++;
        return new(this, null);
    }

    public override string ToString() => text.ToString();

    internal readonly struct Scope(CodeWriter writer, string? closer) : IDisposable
    {
        public void Dispose()
        {
            writer.depth--;
            if (closer is not null)
            {
                writer.Line(closer);
            }
        }
    }
}
