using System.Text;

namespace Avo.Formats;

/// <summary>The start of a file, to tell its kind before it is read.</summary>
internal static class TextStart
{
    private const int Length = 1 << 14;

    /// <summary>The ASCII text at the start of a file.</summary>
    public static string Of(string path)
    {
        using var stream = Files.OpenRead(path);
        Files.RequireSeekable(stream, path);
        byte[] bytes = new byte[Math.Min(stream.Length, Length)];
        stream.ReadExactly(bytes);
        return Of(bytes);
    }

    /// <summary>The ASCII text at the start of some bytes. Dropping the rest undoes UTF-16 and its mark.</summary>
    public static string Of(byte[] bytes) =>
        Encoding.ASCII.GetString([.. bytes.Take(Length).Where(code => code is > 0 and < 128)]).Replace('\r', '\n');
}
