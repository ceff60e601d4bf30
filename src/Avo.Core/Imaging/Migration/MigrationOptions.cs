using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>The settings of a depth migration, in SI and radians. What is left null comes from the line and the model.</summary>
public sealed record MigrationOptions
{
    /// <summary>The step in depth; by default a round number that gives about twelve samples to a wavelength.</summary>
    public double? Dz { get; init; }

    /// <summary>The last depth; by default that of the end of the traces.</summary>
    public double? Depth { get; init; }

    /// <summary>How far a midpoint may be from the image point; by default 0.7 of the depth.</summary>
    public double? Aperture { get; init; }

    /// <summary>The steepest dip that is imaged.</summary>
    public double SteepestDip { get; init; } = Math.PI / 3;

    /// <summary>Wider angles of reflection are muted, for their stretch.</summary>
    public double WidestAngle { get; init; } = Math.PI / 4;

    /// <summary>The sd of the Gaussian that smooths slowness; by default half a wavelength.</summary>
    public double? Smoothing { get; init; }

    /// <summary>Whether to weight the traces so that image gathers show Rpp times the source's strength. The thesis does not.</summary>
    public bool Weighted { get; init; }

    /// <summary>The x at which image gathers are kept.</summary>
    public IReadOnlyList<double> Gathers { get; init; } = [];
}

/// <summary>The options, with what they leave open worked out.</summary>
internal sealed class MigrationPlan
{
    /// <summary>Travel times are traced at every so many depths.</summary>
    public const int Coarsening = 4;

    private const double TableBytes = 16e6;

    public MigrationPlan(PrestackLine line, RayModel model, MigrationOptions options)
    {
        (Line, Options) = (line, options);
        double middle = line.X[line.Count / 2],
            wavelength = line.V0 * line.Period,
            depth = 0;
        // A step in depth must not pass more than 1.8 samples, or the sum takes its slow path.
        double perSample = 0.9 * line.Time.Dt * line.V0,
            thinning = Math.Min(
                Math.Round(line.Period / (10 * line.Time.Dt)),
                Math.Ceiling((options.Dz ?? 60) / perSample)
            );
        Thinning = thinning > 1 ? (int)Math.Min(thinning, LineTrace.Margin / Interpolation.SincRadius) : 1;
        Samples = (line.Time.Count + Thinning - 1) / Thinning;
        double finest = Math.Min(wavelength / 12, Thinning * perSample);
        Dz = Guard.Within(
            options.Dz
                ?? ((double[])[25, 20, 10, 5, 4, 2.5, 2, 1, 0.5, 0.2]).FirstOrDefault(step => step <= finest, 0.1),
            0.01,
            60,
            "The step in depth",
            "m"
        );
        for (double time = 0; options.Depth is null && time < line.Time.End; depth += Dz)
            time += 2 * Dz / Guard.Positive(model.VelocityAt(middle, depth), "The model's velocity", "m/s");
        Depths = (int)
            Guard.Within(Math.Floor((options.Depth ?? depth) / Dz + 1e-9) + 1, 2, 30_000, "The number of depths");
        Aperture = Guard.Within(
            options.Aperture ?? Math.Max(0.7 * Depths * Dz, 5 * line.Spacing),
            line.Spacing,
            1e5,
            "The aperture",
            "m"
        );
        Guard.Within(double.RadiansToDegrees(options.SteepestDip), 5, 80, "The steepest dip", "degrees");
        Guard.Within(double.RadiansToDegrees(options.WidestAngle), 5, 80, "The widest angle", "degrees");
        (Smoothing, Step) = (Guard.Positive(options.Smoothing ?? wavelength / 2, "The smoothing", "m"), wavelength / 2);
        HalfRows = (int)Math.Ceiling((Aperture + line.LongestOffset / 2 + line.Spacing) / Step) + 2;
        Columns = (int)Math.Round((line.X[^1] - line.X[0]) / line.Spacing) + 1;
        int most = (int)Math.Clamp(TableBytes / (4.0 * Fields * Rows * Levels), 4, 64);
        Pieces = (Columns + most - 1) / most;
    }

    public PrestackLine Line { get; }

    public MigrationOptions Options { get; }

    /// <summary>Finely sampled traces are thinned by this factor, to about ten samples in a period.</summary>
    public int Thinning { get; }

    /// <summary>The sampling in s of the thinned traces.</summary>
    public double Dt => Thinning * Line.Time.Dt;

    /// <summary>No thinned trace has more samples than this.</summary>
    public int Samples { get; }

    public double Dz { get; }

    public int Depths { get; }

    /// <summary>The floats in a column of depths.</summary>
    public int Stride => Floats.Whole(Depths);

    /// <summary>The depths at which rays are stepped.</summary>
    public int Levels => Stride / Coarsening + 1;

    public double Aperture { get; }

    public double Smoothing { get; }

    /// <summary>The distance in m between the rows of a table.</summary>
    public double Step { get; }

    public int HalfRows { get; }

    public int Rows => 2 * HalfRows + 1;

    /// <summary>Time and angle; and with weights, three more.</summary>
    public int Fields => Options.Weighted ? 5 : 2;

    public int Columns { get; }

    public int Pieces { get; }

    public double X(int column) => Line.X[0] + column * Line.Spacing;

    public int[] InPiece(int piece) =>
        [.. Enumerable.Range(0, First(piece + 1) - First(piece)).Select(i => First(piece) + i)];

    private int First(int piece) => (int)((long)Columns * piece / Pieces);
}
