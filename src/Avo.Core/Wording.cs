using System.ComponentModel;
using System.Globalization;
using System.Text;

namespace Avo.Core;

/// <summary>A value whose <see cref="object.ToString"/> is all that an interactive prompt should show of it.</summary>
public interface IPrintable;

/// <summary>
/// An interpolated string with a decimal point under any locale, and seven digits unless a format is given. Where such
/// a string is split with +, every part must start with $, or the whole is formatted as an ordinary string.
/// </summary>
[InterpolatedStringHandler]
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct InvariantText(int literalLength, int formattedCount)
{
    private const int ExpectedValueLength = 8;

    private readonly StringBuilder _text = new(literalLength + ExpectedValueLength * formattedCount);

    /// <summary>Appends fixed text.</summary>
    public void AppendLiteral(string text) => _text.Append(text);

    /// <summary>Appends a value.</summary>
    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is double)
            format ??= "G7";

        if (value is IFormattable formattable)
            _text.Append(formattable.ToString(format, CultureInfo.InvariantCulture));
        else
            _text.Append(value?.ToString());
    }

    /// <inheritdoc/>
    public override string ToString() => _text.ToString();
}

/// <summary>Pieces of messages and printed results.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Wording
{
    // A damaged file can make a cell of any length.
    private const int LongestQuotation = 60;

    /// <summary>Formats an interpolated string the same way under any locale.</summary>
    public static string Invariant(InvariantText text) => text.ToString();

    /// <summary>A count with its noun: "1 sample" or "3 samples".</summary>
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
    public static string Quoted(ReadOnlySpan<char> text)
    {
        string shown = text.Length > LongestQuotation ? string.Concat(text[..LongestQuotation], "…") : text.ToString();
        return "\"" + Printable(shown) + "\"";
    }

    /// <summary>Rows of cells as aligned columns: the first to the left, the others to the right.</summary>
    public static string Columns(IEnumerable<IReadOnlyList<string>> rows)
    {
        string[][] cells = [.. rows.Select(row => row.Select(Printable).ToArray())];
        int[] widths = ColumnWidths(cells);

        string Padded(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
        string Line(string[] row) => string.Join("  ", row.Select(Padded)).TrimEnd();
        return string.Join('\n', cells.Select(Line));
    }

    /// <summary>A text followed by its notes, one on each line.</summary>
    public static string WithNotes(string text, IEnumerable<string> notes) =>
        Printable(text + string.Concat(notes.Select(note => "\nNote: " + note)));

    /// <summary>The candidate that a mistyped word most likely stands for; null if none is near.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        // One slip is allowed in a short word, and one more for every four letters.
        string typed = word.ToLowerInvariant();
        int mostSlips = 1 + typed.Length / 4;
        bool IsNear(string candidate) =>
            Slips(typed, candidate) <= mostSlips
            || (typed.Length > 2 && candidate.StartsWith(typed, StringComparison.Ordinal));
        return candidates.Where(IsNear).MinBy(candidate => Slips(typed, candidate));
    }

    // The fewest letters to add, drop, change or swap with a neighbour, to turn one word into another.
    private static int Slips(string from, string to)
    {
        int[,] slips = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    slips[i, j] = i + j;
                    continue;
                }

                int changed = slips[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                int addedOrDropped = Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1;
                slips[i, j] = Math.Min(changed, addedOrDropped);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
            }
        }
        return slips[from.Length, to.Length];
    }

    private static int[] ColumnWidths(string[][] rows)
    {
        int columns = rows.Length == 0 ? 0 : rows.Max(row => row.Length);
        int[] widths = new int[columns];
        foreach (string[] row in rows)
        {
            for (int column = 0; column < row.Length; column++)
                widths[column] = Math.Max(widths[column], row[column].Length);
        }
        return widths;
    }
}
