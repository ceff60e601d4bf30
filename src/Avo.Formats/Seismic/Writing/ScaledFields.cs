namespace Avo.Formats;

/// <summary>Fields of a big-endian trace header that share a scalar, and so can only be written together.</summary>
internal sealed class ScaledFields(params HeaderField[] fields)
{
    // Values this near each other differ only by the rounding of a change of unit.
    private const double SameTolerance = 1e-7;

    /// <summary>Those of bytes 71–72.</summary>
    public static ScaledFields Coordinates { get; } =
        new(
            HeaderField.SourceX,
            HeaderField.SourceY,
            HeaderField.ReceiverX,
            HeaderField.ReceiverY,
            HeaderField.CdpX,
            HeaderField.CdpY
        );

    /// <summary>Those of bytes 69–70. A <see cref="Avo.Core.Signal.TraceHeader"/> has the first four.</summary>
    public static ScaledFields Elevations { get; } =
        new(
            HeaderField.ReceiverElevation,
            HeaderField.SourceElevation,
            HeaderField.ReceiverDatum,
            HeaderField.SourceDatum,
            new("source depth", 49),
            new("water depth at the source", 61),
            new("water depth at the receiver", 65)
        );

    /// <summary>Those of bytes 215–216. A <see cref="Avo.Core.Signal.TraceHeader"/> has the first four.</summary>
    public static ScaledFields Times { get; } =
        new(
            HeaderField.Delay,
            HeaderField.AppliedStatic,
            HeaderField.LagA,
            HeaderField.LagB,
            new("uphole time at the source", 95, 2),
            new("uphole time at the receiver", 97, 2),
            HeaderField.SourceStatic,
            HeaderField.ReceiverStatic,
            new("start of the mute", 111, 2),
            new("end of the mute", 113, 2)
        );

    /// <summary>Whether the first fields hold some values already, under a scalar.</summary>
    public bool Hold(ReadOnlySpan<byte> header, int scalar, ReadOnlySpan<double> values)
    {
        bool same = true;
        for (int i = 0; i < values.Length; i++)
            same &= Math.Abs(Value(header, i, scalar) - values[i]) < SameTolerance;
        return same;
    }

    /// <summary>The values of all the fields: those given for the first, and the header's own, times a unit.</summary>
    public double[] Completed(ReadOnlySpan<double> given, ReadOnlySpan<byte> header, int scalar, double unit = 1)
    {
        double[] values = new double[fields.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = i < given.Length ? given[i] : unit * Value(header, i, scalar);
        return values;
    }

    /// <summary>
    /// The coarsest factor that keeps a value for each field; or else the finest that they fit under.
    /// </summary>
    public double FactorFor(ReadOnlySpan<double> values) =>
        HeaderScalar.FactorFor(values, fields[0].Size == sizeof(short) ? short.MaxValue : int.MaxValue);

    /// <summary>
    /// Writes every field times a factor. A value that rounding moves by over a tolerance is refused.
    /// </summary>
    public void Write(Span<byte> header, ReadOnlySpan<double> values, double factor, double tolerance, string advice)
    {
        for (int i = 0; i < fields.Length; i++)
        {
            double scaled = factor * values[i];
            if (Math.Abs(scaled - Math.Round(scaled)) > factor * tolerance)
            {
                throw new AvoException(
                    $"The value {values[i]:G12} does not fit the header field {fields[i].Name} ({fields[i].Bytes}), "
                        + $"which would round it to {Math.Round(scaled) / factor:G12}. {advice}"
                );
            }
            fields[i].Write(header, scaled);
        }
    }

    private double Value(ReadOnlySpan<byte> header, int index, int scalar) =>
        HeaderScalar.Apply(fields[index].Read(header, bigEndian: true), scalar);
}
