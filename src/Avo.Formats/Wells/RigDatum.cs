using System.Text.RegularExpressions;
using static Avo.Formats.WellWords;

namespace Avo.Formats;

/// <summary>The height above sea level from which a well's MD and TVD count.</summary>
/// <param name="Height">In m.</param>
/// <param name="Origin">Where it was found, for a note: "by EKB in the header".</param>
internal sealed partial record RigDatum(double Height, string Origin)
{
    /// <summary>Heights that differ by less than this, in m, differ by rounding.</summary>
    public const double Rounding = 0.5;

    // No rig stands below the Dead Sea or above the Andes. A number outside these, in m, is a null or something else.
    private const double Lowest = -250;
    private const double Highest = 5500;

    // The mnemonics of each level's elevation, best first.
    private const string KellyBushing = "EKB KB KBE RKB ELKB KBELEV ELEVKB";
    private const string DrillFloor = "EDF DF DFE";
    private const string RotaryTable = "ERT RT RTE";
    private const string Ground = "EGL GL GLE";
    private const string PermanentDatum = "EPD EPDAT";

    /// <summary>What a file's header, comments or columns state; null if they state nothing.</summary>
    /// <param name="sheet">The file.</param>
    /// <param name="usualUnit">The unit of a height that gives none: that of the depths.</param>
    public static RigDatum? StatedIn(WellSheet sheet, Unit usualUnit) =>
        InHeader(sheet.Table, usualUnit) ?? InComments(sheet.Comments, usualUnit) ?? InColumn(sheet, usualUnit);

    /// <summary>The height that the user gave, or else the file's, with a note of which; null with neither.</summary>
    public static double? Choose(WellSheet sheet, RigDatum? inFile)
    {
        string source = sheet.Table.Source;
        if (sheet.Options.Kb is not { } given)
        {
            if (inFile is not null)
                sheet.Notes.Add($"{source}: the rig's datum is {inFile}.");
            return inFile?.Height;
        }

        Core.Numerics.Guard.Within(given, Lowest, Highest, "The height of the rig's datum (--kb)", "m");
        if (inFile is not null && Math.Abs(inFile.Height - given) > Rounding)
            sheet.Notes.Add(
                Invariant($"{source}: the rig's datum is {inFile}, but {given:0.##} m was given and used.")
            );
        return given;
    }

    public override string ToString() => Invariant($"{Height:0.##} m above sea level, {Origin}");

    private static RigDatum? InHeader(Table table, Unit usualUnit)
    {
        string Level(string mnemonics) => Table.Key(Items(table, mnemonics).FirstOrDefault()?.Value ?? "");
        RigDatum? Height(string mnemonics) =>
            Items(table, mnemonics).Select(item => HeightOf(item, table, usualUnit)).FirstOrDefault(h => h is not null);

        // The header may name the level that the logs were measured from.
        string reference = Level("LMF DREF");
        var named = MnemonicsOf(reference) is { } mnemonics ? Height(mnemonics) : null;
        if ((Height("EREF ELZ EDREF") ?? named) is { } stated)
            return stated;
        if (MnemonicsOf(reference) == Ground)
            return null;
        if (Height($"{KellyBushing} {DrillFloor} {RotaryTable}") is { } rig)
            return rig;

        // APD counts from the permanent datum, which is sea level or has an elevation of its own.
        string permanent = Level("PDAT");
        var below = Height(PermanentDatum) ?? (MnemonicsOf(permanent) == Ground ? Height(Ground) : null);
        if (Height("APD") is not { } above || (below is null && MnemonicsOf(permanent) is not null))
            return null;
        return new(above.Height + (below?.Height ?? 0), above.Origin);
    }

    private static string? MnemonicsOf(string level) =>
        level switch
        {
            "kb" or "rkb" or "kellybushing" => KellyBushing,
            "df" or "drillfloor" or "derrickfloor" or "rigfloor" => DrillFloor,
            "rt" or "rotarytable" => RotaryTable,
            "gl" or "ground" or "groundlevel" => Ground,
            _ => null,
        };

    private static IEnumerable<HeaderItem> Items(Table table, string mnemonics) =>
        mnemonics
            .Split(' ')
            .SelectMany(mnemonic => table.Header.Where(item => Table.Key(item.Mnemonic) == Table.Key(mnemonic)))
            .Where(item => item.Value.Length > 0);

    // Headers are filled with zeros where nothing was entered.
    private static RigDatum? HeightOf(HeaderItem item, Table table, Unit usualUnit)
    {
        var unit = item.Unit.Any(char.IsLetter) ? Dimension.Length.Find(item.Unit) : usualUnit;
        var found = LoneLength.Match(item.Value);
        if (unit is null || WellComments.LengthIn(found, unit) is not double height || height == 0)
            return null;

        bool isRelative =
            AbovePermanentDatum.IsMatch(item.Description)
            && Table.Key(item.Mnemonic) is not ("apd" or "epd" or "epdat");
        if (isRelative && Items(table, PermanentDatum).FirstOrDefault() is { } permanent)
            height += HeightOf(permanent, table, usualUnit)?.Height ?? 0;
        return Possible(height, $"by {item.Mnemonic} in the header");
    }

    private static RigDatum? InComments(WellComments comments, Unit usualUnit)
    {
        var heights = comments
            .Lines.Select(line => HeightInComment.Match(line))
            .Where(found => found.Success && !found.Groups["other"].Success)
            .Where(found => !found.Groups["depth"].Success || found.Groups["above"].Success)
            .Select(found => Possible(WellComments.LengthIn(found, usualUnit), "by a comment"));
        return heights.FirstOrDefault(height => height is not null);
    }

    private static RigDatum? InColumn(WellSheet sheet, Unit usualUnit)
    {
        if (sheet.Find(WellRole.Kb) is not { Column.Text: null } column)
            return null;
        var unit = Dimension.Length.Find(column.Column.Unit) ?? usualUnit;
        double[] heights = [.. column.Values.Where(double.IsFinite).Distinct()];
        return heights is [double only] ? Possible(unit.ToSi(only), $"by the column {column.Name}") : null;
    }

    private static RigDatum? Possible(double? height, string origin) =>
        height is >= Lowest and <= Highest ? new(height.Value, origin) : null;

    [GeneratedRegex(@"^\s*(?<number>-?\d+([.,]\d+)?)\s*\(?(?<unit>[a-z]*)", Plain, TimeoutMilliseconds)]
    private static partial Regex LoneLength { get; }

    [GeneratedRegex("above perm", Plain, TimeoutMilliseconds)]
    private static partial Regex AbovePermanentDatum { get; }

    // "KB = 25 m", "Well datum (KB, from MSL): 25.0 (m)", or "depths below KB (25 m above sea level)"; but neither
    // "TD below KB: 3000 m" nor "KB 8 m above ground".
    [GeneratedRegex(
        @"(?<depth>\b(below|from|md|tvd|depths?) (the )?)?"
            + @"\b([er]?kb|kbe|kelly bushing|rotary table|rte|dfe|(drill|rig|derrick) floor"
            + @"|well datum|eref|(rt|df) elev[a-z]*)\b"
            + @"(\((?<unit>m|ft)\)|\([^)\d]*\)|[\s:=,;.(]"
            + @"|\b(elev[a-z]*|height|above|from|a?msl|mean|sea|level|is|at|of)\b)*"
            + @"(?<number>-?\d+([.,]\d+)?)[\s,;]*\(?(?<unit>(m|ft|feet|met(er|re)s)\b)?\)?"
            + @"(?<other> above (the )?(ground|gl)| *(shots|levels|stations))?(?<above> above| a?msl)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture,
        TimeoutMilliseconds
    )]
    private static partial Regex HeightInComment { get; }
}
