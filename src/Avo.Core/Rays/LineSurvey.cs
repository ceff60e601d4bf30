using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Rays;

/// <summary>A 2-D line along x: the same offsets at each shot or at each midpoint.</summary>
/// <param name="Stations">The x of each shot or midpoint in m, in the order of the gathers.</param>
/// <param name="Offsets">Receiver x less source x in m, in the order of the traces.</param>
/// <param name="ByShot">Whether the stations are shots.</param>
/// <param name="Recording">How the traces are made.</param>
public sealed record LineSurvey(
    IReadOnlyList<double> Stations,
    IReadOnlyList<double> Offsets,
    bool ByShot,
    Recording Recording
) : IPrintable
{
    /// <summary>The depth of the ground in m, negative above the datum; by default the top of the model.</summary>
    public Spline? Topography { get; init; }

    /// <summary>The x in m of the source and the receiver of one trace of one gather, both counted from 0.</summary>
    public (double Source, double Receiver) Ends(int gather, int trace) =>
        ByShot
            ? (Stations[gather], Stations[gather] + Offsets[trace])
            : (Stations[gather] - Offsets[trace] / 2, Stations[gather] + Offsets[trace] / 2);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Counted(Stations.Count, ByShot ? "shot" : "midpoint")} from {Stations.Min()} to {Stations.Max()} m "
                + $"× {Counted(Offsets.Count, "offset")} from {Offsets.Min()} to {Offsets.Max()} m"
        );
}
