using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Judges whether two header fields are the inline and crossline numbers of a survey.</summary>
/// <param name="sample">Some traces of the file.</param>
/// <param name="headers">The header of each live one, read from the bytes that are known so far.</param>
internal sealed class BinEvidence(HeaderSample sample, TraceHeader[] headers)
{
    // No survey numbers its lines so high. A float that is read as an integer is higher still.
    private const int LargestLineNumber = 10_000_000;

    // Coordinates fit any three bins, so it takes four to show a grid.
    private const int LeastBins = 4;

    // The axes of a grid cross at 30° or more, its lines are at least 1 cm apart, and traces lie within their bins.
    private const double LeastSineOfAxes = 0.5;
    private const double LeastStep = 0.01;
    private const double MostMissInSteps = 0.5;

    // In gathers of two, half of all neighbours share a bin. These shares leave room for gathers that were sampled
    // badly.
    private const double LeastShareInOneBin = 0.3;
    private const double MostShareInTwoBins = 0.75;

    /// <summary>Whether a field holds numbers of a size that lines can have, or is empty.</summary>
    public bool IsSmall(HeaderField field) =>
        sample.Values(field).All(value => value is > -LargestLineNumber and < LargestLineNumber);

    /// <summary>Whether both fields hold numbers that lines can have.</summary>
    public bool AreFilled(BinFields fields) =>
        !sample.IsEmpty(fields.Inline)
        && !sample.IsEmpty(fields.Crossline)
        && IsSmall(fields.Inline)
        && IsSmall(fields.Crossline);

    /// <summary>Whether two pairs of fields hold the same numbers.</summary>
    public bool Agree(BinFields one, BinFields other) => BinsOf(one).SequenceEqual(BinsOf(other));

    /// <summary>Whether the fields change from trace to trace within the CDP gathers, as no bin does.</summary>
    public bool CutsGathers(BinFields fields)
    {
        if (!Varies(headers.Select(header => header.Cdp)))
            return false;

        var bins = BinsOf(fields);
        List<bool> cuts = [];
        foreach (var gather in Enumerable.Range(0, headers.Length).GroupBy(i => headers[i].Cdp))
        {
            foreach (var (i, next) in gather.Zip(gather.Skip(1)))
            {
                bool neighbours = sample.Live[next].Number == sample.Live[i].Number + 1;
                bool oneMidpoint = Midpoint(headers[i]) != (0, 0) && Midpoint(headers[i]) == Midpoint(headers[next]);
                if ((neighbours || oneMidpoint) && headers[i].Offset != headers[next].Offset)
                    cuts.Add(bins[i] != bins[next]);
            }
        }
        return cuts.Count(isCut => isCut) > MostShareInTwoBins * cuts.Count;
    }

    /// <summary>
    /// Whether the fields number a grid. Shot and channel numbers look like one too, so the coordinates must bear it
    /// out; with none, the order of the traces must.
    /// </summary>
    /// <param name="fields">The fields to judge.</param>
    /// <param name="mayBeStack">Whether single traces with no coordinates can be taken for a stacked cube.</param>
    public bool ShowGrid(BinFields fields, bool mayBeStack)
    {
        var bins = BinsOf(fields);
        bool lineHasTwoBins = bins.Distinct().CountBy(bin => bin.Inline).Any(line => line.Value > 1);
        if (!AreFilled(fields) || !lineHasTwoBins || bins.Distinct().Count() < LeastBins)
            return false;

        bool hasSpread = headers.Any(header => HasReceiver(header) && Source(header) != Receiver(header));
        var places = Array.ConvertAll(headers, Place);
        if (Varies(places))
            return (!hasSpread || HasGathers(bins)) && FitGrid(bins, places);
        if (hasSpread)
            return false;

        int[] inlines = Array.ConvertAll(bins, bin => bin.Inline);
        int[] crosslines = Array.ConvertAll(bins, bin => bin.Crossline);
        if (Varies(headers.Select(header => header.Offset)))
            return (IsRaster(inlines, crosslines) || IsRaster(crosslines, inlines))
                && HasGathers(bins)
                && OffsetsRestart(bins);
        return mayBeStack && IsRaster(inlines, crosslines);
    }

    private static bool Varies<T>(IEnumerable<T> values) => values.Distinct().Skip(1).Any();

    private static bool IsMonotonic(int[] values) =>
        values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending());

    // One number only ever moves on, while the other starts again on each line.
    private static bool IsRaster(int[] slow, int[] fast) => Varies(slow) && IsMonotonic(slow) && !IsMonotonic(fast);

    private static (double X, double Y) Source(TraceHeader header) => (header.SourceX, header.SourceY);

    private static (double X, double Y) Receiver(TraceHeader header) => (header.ReceiverX, header.ReceiverY);

    private static bool HasReceiver(TraceHeader header) => Receiver(header) != (0, 0);

    // Stacks often have the place of their bin in the fields of the source alone.
    private static (double X, double Y) Midpoint(TraceHeader header) =>
        HasReceiver(header)
            ? ((header.SourceX + header.ReceiverX) / 2, (header.SourceY + header.ReceiverY) / 2)
            : Source(header);

    private static (double X, double Y) Place(TraceHeader header) =>
        header.CdpX != 0 || header.CdpY != 0 ? (header.CdpX, header.CdpY) : Midpoint(header);

    private static double[] Centred(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double mean = all.Average();
        return Array.ConvertAll(all, value => value - mean);
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (p, q) => p * q).Sum();

    // Fits place = origin + inline × one step + crossline × another by least squares.
    private static bool FitGrid((int Inline, int Crossline)[] bins, (double X, double Y)[] places)
    {
        double[] i = Centred(bins.Select(bin => (double)bin.Inline));
        double[] j = Centred(bins.Select(bin => (double)bin.Crossline));
        double determinant = Dot(i, i) * Dot(j, j) - Dot(i, j) * Dot(i, j);

        (double PerInline, double PerCrossline, double SquaredMiss) Fit(double[] v)
        {
            double a = (Dot(v, i) * Dot(j, j) - Dot(v, j) * Dot(i, j)) / determinant;
            double b = (Dot(v, j) * Dot(i, i) - Dot(v, i) * Dot(i, j)) / determinant;
            return (a, b, v.Select((value, k) => Math.Pow(value - a * i[k] - b * j[k], 2)).Average());
        }

        var x = Fit(Centred(places.Select(place => place.X)));
        var y = Fit(Centred(places.Select(place => place.Y)));
        double inlineStep = double.Hypot(x.PerInline, y.PerInline);
        double crosslineStep = double.Hypot(x.PerCrossline, y.PerCrossline);
        double area = Math.Abs(x.PerInline * y.PerCrossline - y.PerInline * x.PerCrossline);
        double step = Math.Min(inlineStep, crosslineStep);
        return step > LeastStep
            && area > LeastSineOfAxes * inlineStep * crosslineStep
            && Math.Sqrt(x.SquaredMiss + y.SquaredMiss) < MostMissInSteps * step;
    }

    private (int Inline, int Crossline)[] BinsOf(BinFields fields) =>
        [.. sample.Values(fields.Inline).Zip(sample.Values(fields.Crossline))];

    // Whether neighbouring traces often share a bin, at different offsets.
    private bool HasGathers((int, int)[] bins)
    {
        int[] followers = [.. sample.Followers()];
        int sharing = followers.Count(i => bins[i] == bins[i - 1] && headers[i].Offset != headers[i - 1].Offset);
        return sharing > LeastShareInOneBin * followers.Length;
    }

    // Whether most bins start at one offset. Along a shot, the offset goes on growing from one CDP to the next.
    private bool OffsetsRestart((int, int)[] bins)
    {
        double[] firsts = [.. sample.Followers().Where(i => bins[i] != bins[i - 1]).Select(i => headers[i].Offset)];
        return firsts.CountBy(offset => offset).Any(same => 2 * same.Value > firsts.Length);
    }
}

/// <summary>Two header fields that may be the inline and the crossline.</summary>
internal sealed record BinFields(HeaderField Inline, HeaderField Crossline)
{
    public static BinFields Standard { get; } = new(HeaderField.Inline, HeaderField.Crossline);

    /// <summary>The pair as it is written after --fields.</summary>
    public string Option => $"{Inline.Option},{Crossline.Option}";

    /// <summary>Four-byte integers at two positions.</summary>
    public static BinFields At(int inline, int crossline) =>
        new(HeaderField.Inline with { Position = inline }, HeaderField.Crossline with { Position = crossline });
}
