using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>The quality check of a seismic file: what one pass through all its traces finds.</summary>
/// <param name="MeanAbs">The mean absolute amplitude of the finite samples; NaN if there are none.</param>
/// <param name="MaxAbs">The largest absolute amplitude of a finite sample.</param>
/// <param name="Warnings">What looks wrong.</param>
public sealed record SeismicSurvey(double MeanAbs, double MaxAbs, IReadOnlyList<string> Warnings)
{
    // Traces are read in blocks of about so many samples (4 MB), so that memory stays flat.
    private const int SamplesPerBlock = 1 << 20;

    private static readonly (string Name, Func<TraceHeader, double> Value)[] s_columns =
    [
        ("cdp", h => h.Cdp),
        ("offset", h => h.Offset),
        ("source_x", h => h.SourceX),
        ("source_y", h => h.SourceY),
        ("receiver_x", h => h.ReceiverX),
        ("receiver_y", h => h.ReceiverY),
        ("cdp_x", h => h.CdpX),
        ("cdp_y", h => h.CdpY),
        ("inline", h => h.Inline),
        ("crossline", h => h.Crossline),
        ("field_record", h => h.FieldRecord),
        ("channel", h => h.Channel),
        ("source_elevation", h => h.SourceElevation),
        ("receiver_elevation", h => h.ReceiverElevation),
        ("delay_s", h => h.Delay),
        ("dead", h => h.IsDead ? 1 : 0),
    ];

    /// <summary>Reads every trace once, in constant memory, and writes each header as a row of a CSV file.</summary>
    public static SeismicSurvey Of(SeismicFile file, string headersCsv, Work? work = null)
    {
        int perBlock = Math.Clamp(SamplesPerBlock / file.Samples, 1, file.Count);
        int blocks = (file.Count + perBlock - 1) / perBlock;
        var headers = new TraceHeader[perBlock];
        float[] samples = new float[perBlock * file.Samples];
        var tally = new Tally(file);

        void SurveyBlock(int block, TextWriter csv)
        {
            int first = block * perBlock;
            int count = Math.Min(perBlock, file.Count - first);
            file.Read(first, headers.AsSpan(0, count), samples.AsSpan(0, count * file.Samples));
            for (int i = 0; i < count; i++)
            {
                tally.Add(first + i + 1, headers[i], samples.AsSpan(i * file.Samples, file.Samples));
                csv.WriteLine(CsvRow(headers[i]));
            }
        }

        // One thread, as the blocks share their buffers and their rows must stay in order.
        var inTurn = (work ?? Work.OneCore) with { Threads = 1 };
        Files.WriteText(headersCsv, csv =>
        {
            csv.WriteLine(string.Join(',', s_columns.Select(column => column.Name)));
            inTurn.For("traces", blocks, block => SurveyBlock(block, csv));
        });
        return tally.Result();
    }

    private static string CsvRow(TraceHeader header) =>
        string.Join(',', s_columns.Select(column => Numbers.Write(column.Value(header))));

    /// <summary>Something that can be wrong with a trace, and how often it was found.</summary>
    private sealed class Fault(string description)
    {
        public int Count { get; set; }

        /// <summary>The first trace that has it, counted from 1.</summary>
        public int FirstTrace { get; set; }

        public string Warning => Invariant($"{description} in {Counted(Count, "trace")}, first in trace {FirstTrace}.");
    }

    /// <summary>The running sums of the samples, and the faults found so far.</summary>
    private sealed class Tally(SeismicFile file)
    {
        private readonly Fault _notFinite = new("Samples are NaN or infinite");
        private readonly Fault _dead = new("The header marks the trace as dead");
        private readonly Fault _auxiliary = new("The header marks the trace as auxiliary");
        private readonly Fault _allZero = new("All samples are zero");
        private readonly Fault _otherDelay = new("The delay differs from that of the first trace");
        private readonly Fault _wrongOffset = new("The offset is not the distance between the coordinates");
        private readonly List<Fault> _found = [];

        private readonly double[] _trace = new double[file.Samples];
        private double _sumOfAbs;
        private double _maxAbs;
        private long _finiteCount;

        /// <summary>Takes in one trace, whose number is counted from 1.</summary>
        public void Add(int number, TraceHeader header, ReadOnlySpan<float> samples)
        {
            TensorPrimitives.ConvertChecked<float, double>(samples, _trace);
            // Doubles cannot overflow on floats, so the sum is finite exactly if every sample is.
            bool allFinite = double.IsFinite(TensorPrimitives.Sum<double>(_trace));
            double[] finite = allFinite ? _trace : Array.FindAll(_trace, double.IsFinite);

            double sumOfAbs = TensorPrimitives.SumOfMagnitudes<double>(finite);
            _sumOfAbs += sumOfAbs;
            _finiteCount += finite.Length;
            if (sumOfAbs > 0)
                _maxAbs = Math.Max(_maxAbs, Math.Abs(TensorPrimitives.MaxMagnitude<double>(finite)));

            if (!allFinite)
                Note(_notFinite, number);
            if (header.IsDead)
                Note(TraceKind.IsAuxiliary(header.Code) ? _auxiliary : _dead, number);
            if (sumOfAbs == 0 && !header.IsDead && allFinite)
                Note(_allZero, number);
            if (!header.IsDead && header.Delay != file.StartTime)
                Note(_otherDelay, number);
            if (!header.IsDead && ContentNotes.OffsetMissesDistance(header))
                Note(_wrongOffset, number);
        }

        public SeismicSurvey Result() =>
            new(_sumOfAbs / _finiteCount, _maxAbs, [.. _found.Select(fault => fault.Warning)]);

        private void Note(Fault fault, int trace)
        {
            if (fault.Count == 0)
            {
                fault.FirstTrace = trace;
                _found.Add(fault);
            }
            fault.Count++;
        }
    }
}
