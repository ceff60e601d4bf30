using System.ComponentModel;
using System.Globalization;
using System.Text;

namespace Avo.Core;

/// <summary>A value whose <see cref="object.ToString"/> is all that an interactive prompt should show of it.</summary>
public interface IPrintable;

/// <summary>An interpolated string with a decimal point under any locale, and seven digits unless a format is given.</summary>
[InterpolatedStringHandler]
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct InvariantText(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + 8 * formattedCount);

    /// <summary>Appends fixed text.</summary>
    public void AppendLiteral(string text) => _text.Append(text);

    /// <summary>Appends a value.</summary>
    public void AppendFormatted<T>(T value, string? format = null) =>
        _text.Append(
            value is IFormattable number
                ? number.ToString(format ?? (value is double ? "G7" : null), CultureInfo.InvariantCulture)
                : value?.ToString()
        );

    /// <inheritdoc/>
    public override string ToString() => _text.ToString();
}

/// <summary>Pieces of messages and printed results.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Wording
{
    /// <summary>Formats an interpolated string the same way under any locale.</summary>
    public static string Invariant(InvariantText text) => text.ToString();

    /// <summary>"1 sample" or "3 samples".</summary>
    public static string Counted(int count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few items, separated by commas, and how many more there are.</summary>
    public static string Listed(IEnumerable<string> items, int most = 8)
    {
        string[] all = [.. items];
        string head = string.Join(", ", all.Take(most));
        return all.Length > most ? Invariant($"{head} and {all.Length - most} more") : head;
    }

    /// <summary>Text from a user's file, without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));

    /// <summary>Text from a user's file in quotes, cut to a length that fits a message.</summary>
    public static string Quoted(ReadOnlySpan<char> text) =>
        "\"" + Printable(text.Length > 60 ? string.Concat(text[..60], "…") : text.ToString()) + "\"";

    /// <summary>Rows of cells as aligned columns: the first to the left, the others to the right.</summary>
    public static string Columns(IEnumerable<IReadOnlyList<string>> rows)
    {
        string[][] cells = [.. rows.Select(row => row.Select(Printable).ToArray())];
        int Width(int column) => cells.Max(row => column < row.Length ? row[column].Length : 0);
        int[] widths = [.. Enumerable.Range(0, cells.Select(row => row.Length).DefaultIfEmpty().Max()).Select(Width)];
        return string.Join(
            '\n',
            cells.Select(row =>
                string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))
                    .TrimEnd()
            )
        );
    }

    /// <summary>A text followed by its notes, one on each line.</summary>
    public static string WithNotes(string text, IEnumerable<string> notes) =>
        Printable(string.Concat(notes.Select(note => "\nNote: " + note).Prepend(text)));
}
