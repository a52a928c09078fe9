using System.Text;
using System.Text.Unicode;

namespace Inclusion;

/// <summary>Text in a buffer that the C caller owns.</summary>
internal static unsafe class CString
{
    /// <summary>
    /// Writes as many whole characters as fit before a closing zero, and returns the bytes in the full text.
    /// </summary>
    public static nuint Copy(string text, byte* buffer, nuint size)
    {
        if (buffer != null && size > 0)
        {
            Utf8.FromUtf16(text, new Span<byte>(buffer, (int)Math.Min(size - 1, int.MaxValue)), out _, out int written);
            buffer[written] = 0;
        }

        return (nuint)Encoding.UTF8.GetByteCount(text);
    }
}
