using System.Text.RegularExpressions;
using RegexMatch = System.Text.RegularExpressions.Match;

namespace Avo.Formats;

/// <summary>
/// The layout stanza of revision 2.1: XML in the extended text headers that says where each field is.
/// </summary>
internal static class LayoutStanza
{
    private static readonly Dictionary<string, HeaderField> s_movable = new(StringComparer.Ordinal)
    {
        ["ffid"] = HeaderField.FieldRecord,
        ["chan"] = HeaderField.Channel,
        ["trctype"] = HeaderField.Kind,
        ["relev"] = HeaderField.ReceiverElevation,
        ["selev"] = HeaderField.SourceElevation,
        ["rdatum"] = HeaderField.ReceiverDatum,
        ["sdatum"] = HeaderField.SourceDatum,
        ["shtx"] = HeaderField.SourceX,
        ["shty"] = HeaderField.SourceY,
        ["recx"] = HeaderField.ReceiverX,
        ["recy"] = HeaderField.ReceiverY,
        ["stapply"] = HeaderField.AppliedStatic,
        ["lagtimea"] = HeaderField.LagA,
        ["lagtimeb"] = HeaderField.LagB,
        ["iline"] = HeaderField.Inline,
        ["xline"] = HeaderField.Crossline,
    };

    // These are always read from their standard bytes.
    private static readonly Dictionary<string, HeaderField> s_fixed = new(StringComparer.Ordinal)
    {
        ["edscal"] = HeaderField.ElevationScalar,
        ["coscal"] = HeaderField.CoordinateScalar,
        ["coorunit"] = HeaderField.CoordinateUnits,
        ["nsamps"] = HeaderField.Samples,
        ["dt"] = HeaderField.Interval,
        ["tmscal"] = HeaderField.TimeScalar,
    };

    // To other types the header's scalars do not apply.
    private static readonly string[] s_scaledTypes = ["coor4", "elev4", "time2"];

    /// <summary>
    /// The fields that a stanza in some text moves or retypes. The notes say which, and what is left.
    /// </summary>
    public static List<HeaderField> Read(string text, List<string> notes)
    {
        string letters = Table.Key(text);
        if (
            !letters.Contains("seglayout", StringComparison.Ordinal)
            && !text.Contains("<segy-layout", StringComparison.Ordinal)
        )
            return [];

        List<HeaderField> moved = [];
        List<string> unheeded = [];
        string? extension = null;
        var tags = Xml.Tag.Matches(Xml.Comment.Replace(text, ""));
        foreach (RegexMatch tag in tags)
        {
            string name = AttributeOf(tag, "name");
            string kind = tag.Groups["tag"].Value;
            bool opens = kind is "extension" && !tag.Value.EndsWith("/>", StringComparison.Ordinal);
            if (kind is not "entry")
                extension = opens ? name : null;
            else if (!TryEntry(tag, extension, moved))
                unheeded.Add(name);
        }

        if (moved.Count > 0)
            notes.Add($"The file's layout stanza was followed: {Listed(moved.Select(field => field.Described), 20)}.");
        if (unheeded.Count > 0 || tags.Count == 0)
        {
            string what = tags.Count == 0 ? "any field" : Listed(unheeded.Select(name => Quoted(name)));
            notes.Add($"The file's layout stanza could not be followed for {what}. The standard bytes were read.");
        }
        return moved;
    }

    // False if the entry moves a field that we read, in a way that we cannot follow.
    private static bool TryEntry(RegexMatch entry, string? extension, List<HeaderField> moved)
    {
        string key = Table.Key(AttributeOf(entry, "name"));
        bool hasPosition = int.TryParse(AttributeOf(entry, "byte"), CultureInfo.InvariantCulture, out int position);
        if (s_fixed.TryGetValue(key, out var unmoved))
            return extension is not null || position == unmoved.Position;

        var standard = s_movable.GetValueOrDefault(key)
            ?? HeaderField.Movable.FirstOrDefault(field => Table.Key(field.Name) == key);
        if (standard is null || extension is "SEG00001")
            return true;

        string type = AttributeOf(entry, "type").ToLowerInvariant();
        var field = HeaderFieldText.WithType(standard with { Position = position }, type);
        if (extension is not null || !hasPosition || field is not { FitsHeader: true })
            return false;

        if (field != standard)
            moved.Add(s_scaledTypes.Contains(type, StringComparer.Ordinal) ? field : field with { Scale = 1 });
        return true;
    }

    private static string AttributeOf(RegexMatch tag, string name) =>
        Xml.Attribute.Matches(tag.Value)
            .FirstOrDefault(attribute => attribute.Groups["name"].Value == name)
            ?.Groups["value"]
            .Value.Trim()
        ?? "";

    // The text may be long and damaged, so it is matched in linear time.
    private static Regex Pattern(string pattern) =>
        new(pattern, RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking);

    // Apart, so that they are built only for a file that has a stanza.
    private static class Xml
    {
        public static Regex Comment { get; } = Pattern(@"<!--[\s\S]*?-->");
        public static Regex Tag { get; } = Pattern(@"<(?<tag>entry|extension|/extension)\b[^<>]*>");
        public static Regex Attribute { get; } = Pattern(@"(?<name>[\w-]+)\s*=\s*[""'](?<value>[^""']*)");
    }
}
