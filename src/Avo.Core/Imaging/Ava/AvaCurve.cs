using Avo.Core.Inversion;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>The amplitude of one reflection point at one offset.</summary>
/// <param name="Offset">The offset in m.</param>
/// <param name="Angle">The angle of incidence in radians.</param>
/// <param name="Amplitude">
/// The peak of the reflection times its spreading in m: Rpp times the source's strength and the losses in transmission.
/// </param>
/// <param name="Sd">The sd of the amplitude, from the scatter of the traces.</param>
public readonly record struct AvaSample(double Offset, double Angle, double Amplitude, double Sd);

/// <summary>
/// Amplitude against offset and angle at one point of an interface. All curves of a line share one scale.
/// </summary>
/// <param name="Interface">The interface, counted from 1.</param>
/// <param name="X">The point's x in m.</param>
/// <param name="Z">The point's depth in m.</param>
/// <param name="Samples">The amplitudes, by increasing offset.</param>
/// <param name="Gather">
/// The common-reflection-point gather: a trace for each sample, with the reflection at time zero.
/// </param>
public sealed record AvaCurve(int Interface, double X, double Z, IReadOnlyList<AvaSample> Samples, Gather Gather)
    : IPrintable
{
    /// <summary>
    /// The least-squares line, amplitude = intercept + gradient × sin² angle, for angles up to one in radians; NaN with
    /// under two samples.
    /// </summary>
    public (double Intercept, double Gradient) Line(double widest = Math.PI / 6)
    {
        AvaSample[] near = [.. Samples.Where(sample => sample.Angle <= widest)];
        if (near.Length < 2)
            return (double.NaN, double.NaN);

        double[] squaredSines = Array.ConvertAll(near, sample => Math.Pow(Math.Sin(sample.Angle), 2));
        return MathNet.Numerics.Fit.Line(squaredSines, Array.ConvertAll(near, sample => sample.Amplitude));
    }

    /// <summary>
    /// The curve as picks for an inversion, up to an angle in radians. The scale is the amplitude that a coefficient of
    /// 1 would have.
    /// </summary>
    public Amplitudes ToAmplitudes(double scale, double widest)
    {
        Pick Scaled(AvaSample sample) =>
            new(Wave.PP, sample.Angle, sample.Amplitude / scale)
            {
                Sd = sample.Sd / Guard.Positive(Math.Abs(scale), "The size of the scale"),
            };

        string note =
            Invariant($"Amplitudes were divided by a scale of {scale:G4}. ")
            + "Losses in transmission above the interface are not corrected.";
        return new(Samples.Where(sample => sample.Angle <= widest).Select(Scaled)) { Notes = [note] };
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        var (intercept, gradient) = Line();
        double widest = double.RadiansToDegrees(Samples[^1].Angle);
        return Invariant($"interface {Interface} at x = {X:F0} m, depth {Z:F0} m: ")
            + Invariant($"{Counted(Samples.Count, "offset")} to {widest:F0}°; ")
            + Invariant($"intercept {intercept:G4}, gradient {gradient:G3}");
    }
}
