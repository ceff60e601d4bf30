using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>
/// From the headers of a 2-D line to each trace's bin, its place along the line, and its heights above a datum.
/// </summary>
internal sealed class LineGeometry
{
    private const int HeadersInBlock = 512;
    private const int BlocksAtOnce = 8;

    // Fewer bins are a gather, and not a line.
    private const int LeastBins = 3;

    // Midpoints may scatter off a straight line by this share of its length. Over so many bins, it is called crooked.
    private const double MostScatter = 0.1;
    private const double CrookedBins = 2;

    // A line that is turned from the map's x by more than this, in radians, gets a note on what its x means.
    private const double NotedAzimuth = 0.01;

    // Delays that spread over more than so many trace lengths are refused, since the time axis must hold them all.
    private const double MostDelaySpread = 20;

    // In m: elevations that range over less are level, and ground that comes this near to zero has its datum there.
    private const double LevelRange = 0.1;
    private const double NearZero = 0.5;

    private readonly TraceHeader[] _headers;
    private readonly MidpointLine _line;
    private readonly List<string> _notes;
    private readonly bool _cdpNumbersAgree;
    private readonly bool _lineNumbersAgree;

    /// <summary>Reads the headers, and adds to the notes what it assumes or corrects.</summary>
    public LineGeometry(ITraceSource source, LineOptions options, Work work, List<string> notes)
    {
        _notes = notes;
        _headers = ReadHeaders(source, work);
        CheckDeadTraces(source.Name);
        HeaderPlaces.Complete(_headers, source.Name, options.Spacing, notes);

        _line = new(LiveHeaders, options.Spacing);
        CheckIsLine(source.Name);
        FirstX = _line.Centre(0).X;
        NoteShape();

        Stations = PlaceStations();
        BinOf = Array.ConvertAll(_headers, h => h.IsDead ? -1 : (int)Math.Round(_line.Distance(h) / _line.Spacing));
        _cdpNumbersAgree = MatchBins(header => header.Cdp);
        _lineNumbersAgree = MatchBins(header => (header.Inline, header.Crossline));
        Time = CommonTimeAxis(source.Time);
        AppliedStatics.MoveToDatum(_headers, notes);
        SetHeights(options.Datum);
    }

    public Station[] Stations { get; }

    /// <summary>For each trace its bin, counted from 0; −1 if it is dead.</summary>
    public int[] BinOf { get; }

    /// <summary>The map x in m of the first bin.</summary>
    public double FirstX { get; }

    public double Spacing => _line.Spacing;

    public TimeAxis Time { get; }

    public double Datum { get; private set; }

    /// <summary>Whether the traces must be shifted to the datum.</summary>
    public bool HasRelief { get; private set; }

    private IEnumerable<TraceHeader> LiveHeaders => _headers.Where(header => !header.IsDead);

    /// <summary>The header of a section's trace at the bin of a trace.</summary>
    public TraceHeader BinHeader(int trace)
    {
        var (x, y) = _line.Centre(BinOf[trace]);
        int number = _headers[trace].Cdp != 0 && _cdpNumbersAgree ? _headers[trace].Cdp : BinOf[trace] + 1;
        var header = new TraceHeader
        {
            Cdp = number,
            SourceElevation = Datum,
            ReceiverElevation = Datum,
            Inline = _lineNumbersAgree ? _headers[trace].Inline : 0,
            Crossline = _lineNumbersAgree ? _headers[trace].Crossline : 0,
        };
        return header.AtZeroOffset(x, y).OnLine();
    }

    private static TraceHeader[] ReadHeaders(ITraceSource source, Work work)
    {
        int count = (source.Count + HeadersInBlock - 1) / HeadersInBlock;
        var blocks = (work with { Store = null }).PiecesInOrder("headers", count, BlocksAtOnce, block =>
        {
            int first = block * HeadersInBlock;
            return source.ReadHeaders(first, Math.Min(HeadersInBlock, source.Count - first));
        });

        var headers = new TraceHeader[source.Count];
        foreach (var (trace, header) in blocks.SelectMany(some => some).Index())
            headers[trace] = header;
        return headers;
    }

    private static bool IsUneven(double[] elevations) => elevations.Max() - elevations.Min() > LevelRange;

    private void CheckDeadTraces(string name)
    {
        int dead = _headers.Count(header => header.IsDead);
        if (dead == 0)
            return;
        if (dead == _headers.Length)
            throw new AvoException($"Every trace of {name} is marked as dead.");
        string marks = _headers.Any(header => header.IsDead && header.Code != 0) ? "dead, dummy or auxiliary" : "dead";
        _notes.Add($"{Counted(dead, "trace")} marked as {marks} had to be left out.");
    }

    private void CheckIsLine(string name)
    {
        if (_line.Bins < LeastBins)
        {
            throw new AvoException(
                $"{name} has {Counted(_line.Bins, "midpoint")}, so it is a gather and not a line. "
                    + $"Its velocities can be had from the semblance task."
            );
        }
        if (_line.Scatter > MostScatter * _line.Spacing * _line.Bins)
        {
            throw new AvoException(
                $"The midpoints of {name} lie {_line.Scatter:F0} m rms off a straight line, so it is not a 2-D line. "
                    + $"Take one line out of it, or check the header bytes of the coordinates."
            );
        }
    }

    private void NoteShape()
    {
        if (_line.Scatter > CrookedBins * _line.Spacing)
        {
            _notes.Add(
                Invariant($"The line is crooked: its midpoints lie {_line.Scatter:F0} m rms off the straight line ")
                    + "onto which they were projected."
            );
        }
        if (Math.Abs(_line.Azimuth) > NotedAzimuth)
        {
            _notes.Add(
                Invariant($"The line runs {double.RadiansToDegrees(_line.Azimuth):F1}° from the map's x. ")
                    + Invariant($"Our x is {FirstX:F1} m at its first midpoint, and grows with distance along it.")
            );
        }
    }

    private Station[] PlaceStations()
    {
        var (sin, cos) = Math.SinCos(_line.Azimuth);
        return Array.ConvertAll(_headers, h =>
        {
            double offsetAlongLine = (h.ReceiverX - h.SourceX) * cos + (h.ReceiverY - h.SourceY) * sin;
            double halfOffset = Math.CopySign(HeaderPlaces.Separation(h) / 2, offsetAlongLine);
            return new Station(FirstX + _line.Distance(h), (float)halfOffset);
        });
    }

    // Whether each number has one bin, and each bin one number.
    private bool MatchBins<T>(Func<TraceHeader, T> number)
    {
        var pairs = LiveTraces().Select(trace => (Number: number(_headers[trace]), Bin: BinOf[trace])).ToHashSet();
        return pairs.DistinctBy(pair => pair.Number).Count() == pairs.Count
            && pairs.DistinctBy(pair => pair.Bin).Count() == pairs.Count;
    }

    private IEnumerable<int> LiveTraces() => Enumerable.Range(0, _headers.Length).Where(trace => BinOf[trace] >= 0);

    // From the start of the earliest trace to the end of the latest.
    private TimeAxis CommonTimeAxis(TimeAxis ofTraces)
    {
        double earliest = LiveHeaders.Min(header => header.Delay);
        double latest = LiveHeaders.Max(header => header.Delay);
        double spread = Math.Round((latest - earliest) / ofTraces.Dt);
        Guard.Within(spread, 0, MostDelaySpread * ofTraces.Count, "The spread of the traces' delays", "samples");
        return new(earliest, ofTraces.Dt, ofTraces.Count + (int)spread);
    }

    private void SetHeights(double? givenDatum)
    {
        int[] live = [.. LiveTraces()];
        var (sources, receivers) = Elevations(live);
        double lowest = Math.Min(sources.Min(), receivers.Min());
        double highest = Math.Max(sources.Max(), receivers.Max());
        double mean = (sources.Average() + receivers.Average()) / 2;

        HasRelief = IsUneven(sources) || IsUneven(receivers) || (givenDatum is not null && givenDatum != mean);
        bool crossesZero = lowest <= NearZero && highest >= -NearZero;
        double roundDatum = crossesZero ? 0 : Math.Round(mean);
        Datum = Guard.Finite(givenDatum ?? (HasRelief ? roundDatum : mean), "The datum");
        if (!HasRelief)
            return;

        foreach (var (k, trace) in live.Index())
        {
            Stations[trace] = Stations[trace] with
            {
                SourceHeight = (float)(sources[k] - Datum),
                ReceiverHeight = (float)(receivers[k] - Datum),
            };
        }
        _notes.Add(
            Invariant($"Elevations run from {lowest:F1} to {highest:F1} m. The traces were corrected with v0 ")
                + Invariant($"to a datum at {Datum:G5} m, from which times and depths count.")
        );
    }

    // If only one end of the traces has elevations, the other end stands on the same ground.
    private (double[] Sources, double[] Receivers) Elevations(int[] traces)
    {
        double[] sources = Array.ConvertAll(traces, i => _headers[i].SourceElevation);
        double[] receivers = Array.ConvertAll(traces, i => _headers[i].ReceiverElevation);
        double[] Ground(double[] known, Func<Station, double> knownX, Func<Station, double> wantedX)
        {
            double[] x = Array.ConvertAll(traces, i => knownX(Stations[i]));
            double[] elevations = [.. known];
            Array.Sort(x, elevations);
            return Array.ConvertAll(traces, i => Interpolation.Linear(x, elevations, wantedX(Stations[i])));
        }

        if (IsUneven(receivers) && sources.All(elevation => elevation == 0))
            sources = Ground(receivers, station => station.ReceiverX, station => station.SourceX);
        else if (IsUneven(sources) && receivers.All(elevation => elevation == 0))
            receivers = Ground(sources, station => station.SourceX, station => station.ReceiverX);
        return (sources, receivers);
    }
}
