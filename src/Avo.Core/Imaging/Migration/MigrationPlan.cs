using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>The options of a migration, checked, with what they leave open worked out. Lengths are in m.</summary>
internal sealed class MigrationPlan
{
    /// <summary>Travel times are traced at every so many depths.</summary>
    public const int Coarsening = 4;

    // A step in depth must not pass more than this many samples of two-way time, or the sum takes its slow path.
    private const double MostSamplesPerStep = 1.8;

    // The sampling that is aimed at: of a dominant period in time, and of a wavelength in depth.
    private const int SamplesInPeriod = 10;
    private const int StepsInWavelength = 12;

    // No model is slower on average than this share of the velocity at its surface.
    private const double LeastShareOfV0 = 0.8;

    private const double LargestDz = 60;
    private const double SmallestDefaultDz = 0.1;

    // The default aperture: a share of the depth, and at least so many bins.
    private const double ApertureShareOfDepth = 0.7;
    private const int LeastApertureBins = 5;

    // In steps. It keeps the last depth where rounding puts that just short of a whole step.
    private const double RoundingSlack = 1e-9;

    // Rows on each side of a table beyond the furthest source, for interpolation to read.
    private const int SpareRows = 2;

    // A piece of work has as many columns as have their tables in this much memory, within bounds.
    private const double TableBytes = 16e6;
    private const int FewestColumnsInPiece = 4;
    private const int MostColumnsInPiece = 64;

    private static readonly double[] s_roundSteps = [25, 20, 10, 5, 4, 2.5, 2, 1, 0.5, 0.2];

    /// <summary>With no model, the plan serves only to check the options.</summary>
    public MigrationPlan(PrestackLine line, RayModel? model, MigrationOptions options)
    {
        Line = line;
        Options = options;
        double wavelength = line.V0 * line.Period;
        double depthPerSample = MostSamplesPerStep / 2 * line.Time.Dt * line.V0;

        Thinning = ThinningFor(options.Dz ?? LargestDz, depthPerSample);
        Samples = (line.Time.Count + Thinning - 1) / Thinning;

        double wantedDz = Math.Min(wavelength / StepsInWavelength, Thinning * depthPerSample);
        double dz = options.Dz ?? s_roundSteps.FirstOrDefault(step => step <= wantedDz, SmallestDefaultDz);
        Dz = Guard.Within(dz, 0.01, LargestDz, "The step in depth", "m");
        double depth = options.Depth ?? (model is null ? LeastDepth() : DepthOfLastTime(model));
        Depths = (int)Guard.Within(Math.Floor(depth / Dz + RoundingSlack) + 1, 2, 30_000, "The number of depths");

        double defaultAperture = Math.Max(ApertureShareOfDepth * Depths * Dz, LeastApertureBins * line.Spacing);
        Aperture = Guard.Within(options.Aperture ?? defaultAperture, line.Spacing, 1e5, "The aperture", "m");
        Guard.Within(double.RadiansToDegrees(options.SteepestDip), 5, 80, "The steepest dip", "degrees");
        Guard.Within(double.RadiansToDegrees(options.WidestAngle), 5, 80, "The widest angle", "degrees");
        Smoothing = Guard.Positive(options.Smoothing ?? wavelength / 2, "The smoothing", "m");

        Step = wavelength / 2;
        HalfRows = (int)Math.Ceiling((Aperture + line.LongestOffset / 2 + line.Spacing) / Step) + SpareRows;
        Columns = (int)Math.Round((line.X[^1] - line.X[0]) / line.Spacing) + 1;
        Pieces = CountPieces();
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

    /// <summary>The number of depths at which rays are stepped.</summary>
    public int Levels => Stride / Coarsening + 1;

    public double Aperture { get; }

    public double Smoothing { get; }

    /// <summary>The distance in m between the rows of a table.</summary>
    public double Step { get; }

    /// <summary>The rows of a table on each side of that for a source straight above the image point.</summary>
    public int HalfRows { get; }

    public int Rows => 2 * HalfRows + 1;

    /// <summary>The number of fields in a table: time and angle, and with weights three more.</summary>
    public int Fields => 1 + (Options.Weighted ? TravelTimes.CosOverRootQ : TravelTimes.Angle);

    /// <summary>The number of traces of the image.</summary>
    public int Columns { get; }

    public int Pieces { get; }

    public double X(int column) => Line.X[0] + column * Line.Spacing;

    /// <summary>The columns of a piece of work.</summary>
    public int[] InPiece(int piece) => [.. Enumerable.Range(First(piece), First(piece + 1) - First(piece))];

    private int First(int piece) => (int)((long)Columns * piece / Pieces);

    // No more than a step in depth needs, nor than lets the low-pass fit in a trace's margin.
    private int ThinningFor(double dz, double depthPerSample)
    {
        double byPeriod = Math.Round(Line.Period / (SamplesInPeriod * Line.Time.Dt));
        double thinning = Math.Min(byPeriod, Math.Ceiling(dz / depthPerSample));
        return thinning > 1 ? (int)Math.Min(thinning, LineTrace.Margin / Interpolation.SincRadius) : 1;
    }

    private double LeastDepth() => Math.Max(Dz, LeastShareOfV0 * Line.V0 * Line.Time.End / 2);

    // Along a vertical ray under the middle of the line.
    private double DepthOfLastTime(RayModel model)
    {
        double middle = Line.X[Line.Count / 2];
        double depth = 0;
        double time = 0;
        while (time < Line.Time.End)
        {
            time += 2 * Dz / Guard.Positive(model.VelocityAt(middle, depth), "The model's velocity", "m/s");
            depth += Dz;
        }
        return depth;
    }

    private int CountPieces()
    {
        double bytesPerColumn = (double)sizeof(float) * Fields * Rows * Levels;
        int most = (int)Math.Clamp(TableBytes / bytesPerColumn, FewestColumnsInPiece, MostColumnsInPiece);
        return (Columns + most - 1) / most;
    }
}
