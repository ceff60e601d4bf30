using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>
/// What the lines above a wavelet say of its times: in the keywords of Petrel (SAMPLE-RATE, WAVELET-TFS),
/// Hampson-Russell (~SR, ~TZ, ~NS) or OpendTect (Sample Rate, Index First Sample), or in plain words.
/// </summary>
internal sealed class WaveletHeader
{
    // With no unit, an interval is in s below the first of these and in ms up to the second. More could be µs or Hz.
    private const double LeastMilliseconds = 0.05;
    private const double MostMilliseconds = 50;

    // No wavelet starts so many seconds from time zero.
    private const double MostSeconds = 3;

    private const double Millisecond = 1e-3;
    private const double Microsecond = 1e-6;

    private const string Units = "(?:m|milli|u|µ|μ|micro)?s(?:ec(?:ond)?s?)?|hz";

    private static readonly Regex s_interval = Setting(
        @"sampl(?:e|ing)[-_ ]?(?:rate|interval|period|step)|sampling|interval|sr|dt"
    );
    private static readonly Regex s_start = Setting(
        @"tfs|(?:start|first)[-_ ]?(?:sample[-_ ])?time|time of (?:the )?first sample"
    );
    private static readonly Regex s_zeroSample = Setting(@"tz|(?:time[-_ ])?zero[-_ ](?:time[-_ ])?sample(?: number)?");
    private static readonly Regex s_firstIndex = Setting("index first sample");
    private static readonly Regex s_samples = Setting("ns|number of samples");

    private readonly string _source;
    private readonly string[] _lines;

    public WaveletHeader(Table table)
    {
        _source = table.Source;

        // The last line above a lone column may have been taken for its name.
        _lines = [.. table.Comments, .. table.Columns.Select(column => column.Header)];
        Interval = Find(s_interval) is { } interval ? IntervalOf(interval) : null;
    }

    /// <summary>The sample interval in s; null if it is not given.</summary>
    public double? Interval { get; }

    /// <summary>The number of samples; null if it is not given.</summary>
    public double? Samples => Find(s_samples)?.Number;

    /// <summary>The time in s of the first sample, given the interval; null if nothing says.</summary>
    public double? Start(double dt)
    {
        if (Find(s_start) is { } start)
        {
            bool looksLikeMs = Math.Abs(start.Number) > MostSeconds || Find(s_interval)?.Number >= LeastMilliseconds;
            return start.Number * (SecondsIn(start.Unit) ?? (looksLikeMs ? Millisecond : 1));
        }

        // The sample at time zero is counted from 1.
        return Find(s_firstIndex)?.Number * dt ?? (1 - Find(s_zeroSample)?.Number) * dt;
    }

    // A keyword and its number, with a unit before or after: "dt (ms): 2" or "dt = 2 ms".
    private static Regex Setting(string keywords) =>
        new(
            $@"(?<![a-z])(?:{keywords})(?:[ _]?[(\[]?(?:in )?(?<unit>{Units})[)\]]?)?(?:\s+(?:is|of))?[\s:=,;""]+"
                + $@"(?<number>[-+−]?[0-9]*[.,]?[0-9]+(?:e[-+]?[0-9]+)?)\s*[(\[]?(?:(?<unit>{Units})\b)?",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
            TimeSpan.FromSeconds(5)
        );

    private static double? SecondsIn(string unit)
    {
        string key = Table.Key(unit);
        bool isMicro = key.StartsWith('u') || key.StartsWith("micro", StringComparison.Ordinal);
        return isMicro ? Microsecond : Dimension.Time.Find(key)?.Size;
    }

    private double IntervalOf(Value interval)
    {
        var (number, unit) = interval;
        if (number > 0 && Table.Key(unit) == "hz")
            return 1 / number;
        if (number > 0 && SecondsIn(unit) is { } size)
            return number * size;
        if (number is > 0 and <= MostMilliseconds)
            return number < LeastMilliseconds ? number : number * Millisecond;

        throw new AvoException(
            $"{_source}: the header gives a sample interval of {number}. "
                + $"Write a positive interval with its unit, such as 2 ms."
        );
    }

    private Value? Find(Regex setting)
    {
        foreach (var match in _lines.Select(line => setting.Match(line)).Where(match => match.Success))
        {
            string text = match.Groups["number"].Value.Replace(',', '.');
            if (Numbers.TryParse(text, DecimalMark.Point, out double number))
                return new(number, match.Groups["unit"].Value);
        }
        return null;
    }

    private sealed record Value(double Number, string Unit);
}
