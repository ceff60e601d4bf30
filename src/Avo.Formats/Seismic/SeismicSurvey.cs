using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>What one pass through a seismic file finds.</summary>
/// <param name="MeanAbs">The mean size of the finite samples.</param>
/// <param name="MaxAbs">The largest.</param>
/// <param name="Warnings">What looks wrong.</param>
public sealed record SeismicSurvey(double MeanAbs, double MaxAbs, IReadOnlyList<string> Warnings)
{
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
        int block = Math.Clamp((1 << 20) / file.Samples, 1, file.Count);
        var (headers, samples, tally) = (new TraceHeader[block], new float[block * file.Samples], new Tally(file));
        Files.WriteText(headersCsv, csv =>
        {
            csv.WriteLine(string.Join(',', s_columns.Select(column => column.Name)));
            ((work ?? Work.OneCore) with { Threads = 1 }).For("traces", (file.Count + block - 1) / block, index =>
            {
                int count = Math.Min(block, file.Count - index * block);
                file.Read(index * block, headers.AsSpan(0, count), samples.AsSpan(0, count * file.Samples));
                foreach (var (i, header) in headers.Take(count).Index())
                {
                    tally.Add(index * block + i + 1, header, samples.AsSpan(i * file.Samples, file.Samples));
                    csv.WriteLine(string.Join(',', s_columns.Select(column => Numbers.Write(column.Value(header)))));
                }
            });
        });
        return tally.Result();
    }

    private sealed class Tally(SeismicFile file)
    {
        private readonly Dictionary<string, (int Count, int First)> _faults = new(StringComparer.Ordinal);
        private readonly double[] _wide = new double[file.Samples];
        private double _sum,
            _largest;
        private long _finite;

        public void Add(int number, TraceHeader h, ReadOnlySpan<float> samples)
        {
            void Note(bool found, string fault)
            {
                if (found)
                    _faults[fault] = _faults.TryGetValue(fault, out var seen)
                        ? (seen.Count + 1, seen.First)
                        : (1, number);
            }
            TensorPrimitives.ConvertChecked<float, double>(samples, _wide);
            bool broken = !double.IsFinite(TensorPrimitives.Sum<double>(_wide));
            double[] finite = broken ? Array.FindAll(_wide, double.IsFinite) : _wide;
            double size = TensorPrimitives.SumOfMagnitudes<double>(finite),
                distance = double.Hypot(h.ReceiverX - h.SourceX, h.ReceiverY - h.SourceY);
            (_sum, _finite, _largest) = (
                _sum + size,
                _finite + finite.Length,
                size > 0 ? Math.Max(_largest, Math.Abs(TensorPrimitives.MaxMagnitude<double>(finite))) : _largest
            );
            Note(broken, "Samples are NaN or infinite");
            Note(h.IsDead, "The header marks the trace as dead");
            Note(size == 0 && !h.IsDead && !broken, "All samples are zero");
            Note(h.Delay != file.StartTime, "The delay differs from that of the first trace");
            Note(
                !file.IsGeographic
                    && h.Offset != 0
                    && (h.ReceiverX, h.ReceiverY) != (0, 0)
                    && distance > 0
                    && Math.Abs(distance - Math.Abs(h.Offset)) > 5 + 0.05 * distance,
                "The offset is not the distance between the coordinates"
            );
        }

        public SeismicSurvey Result() =>
            new(
                _sum / _finite,
                _largest,
                [
                    .. _faults.Select(fault =>
                        Invariant(
                            $"{fault.Key} in {Counted(fault.Value.Count, "trace")}, first in trace {fault.Value.First}."
                        )
                    ),
                ]
            );
    }
}
