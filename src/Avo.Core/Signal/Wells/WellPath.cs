using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>
/// The course of a well: east, north and true vertical depth against measured depth, all in m. Both depths count from
/// the rig's datum. Above its first station the well is vertical, and below its last it goes on straight.
/// </summary>
public sealed class WellPath : IPrintable
{
    // Depths in files are rounded, so a vertical step may seem a little longer than its step along the hole.
    private const double LongestVerticalShare = 1.05;
    private const double RoundingOfDepths = 0.02;

    // A path ends near the bottom of its logs. One that does so only if its numbers are feet is not in metres.
    private const double Foot = 0.3048;
    private const double LeastReachInFeet = 0.9;
    private const double MostReachInFeet = 1.5;

    // Logs often pass the last station by a stand or two of pipe. More than this, in m, is noted.
    private const double UsualOverrun = 60;

    // Halving the longest hole so many times leaves less than a nanometre.
    private const int Bisections = 50;

    private readonly double[] _measured;

    // X is east and Y north of the well head, and Z is vertical depth.
    private readonly Vector3D[] _places;

    // The hole's direction at each station; null if the stations are joined by straight lines.
    private readonly Vector3D[]? _directions;

    /// <summary>A path from the measured and the vertical depth in m at each station.</summary>
    public WellPath(double[] measured, double[] vertical)
        : this(measured, Array.ConvertAll(vertical, z => new Vector3D(0, 0, z)), directions: null) =>
        HasPlan = measured.Zip(vertical).All(depths => Math.Abs(depths.First - depths.Second) <= RoundingOfDepths);

    private WellPath(double[] measured, Vector3D[] places, Vector3D[]? directions)
    {
        Guard.Length(places.Length, measured.Length, "The list of vertical depths");
        Guard.Within(measured.Length, 2, int.MaxValue, "The number of stations in the well path");
        for (int i = 1; i < measured.Length; i++)
        {
            double along = measured[i] - measured[i - 1];
            double down = Math.Abs(places[i].Z - places[i - 1].Z);
            if (!(along > 0 && down <= LongestVerticalShare * along + RoundingOfDepths))
                throw new AvoException(
                    $"The well path goes from {measured[i - 1]} m to {measured[i]} m measured, "
                        + $"and from {places[i - 1].Z} m to {places[i].Z} m vertical. "
                        + $"Measured depth must increase, and by no less than vertical depth."
                );
        }
        _measured = measured;
        _places = places;
        _directions = directions;
    }

    /// <summary>What was assumed or passed over in reading the path.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The measured depth of each station in m.</summary>
    public IReadOnlyList<double> Measured => _measured;

    /// <summary>Whether the path gives x and y. One of measured and vertical depths alone does not.</summary>
    public bool HasPlan { get; private init; } = true;

    /// <summary>Whether the stations have directions, and so are joined by arcs.</summary>
    public bool HasDirections => _directions is not null;

    /// <summary>The height in m above sea level from which its depths count; null if it is not known.</summary>
    public double? Kb { get; private init; }

    /// <summary>The map coordinates of the well head in m; null if they are not known.</summary>
    public (double X, double Y)? Head { get; private init; }

    private bool MetresAssumed { get; init; }

    /// <summary>
    /// A path by minimum curvature, from measured depth in m, and inclination and azimuth (clockwise from north) in
    /// radians. Above the first station the well is vertical.
    /// </summary>
    public static WellPath FromSurvey(
        double[] measured,
        double[] inclination,
        double[] azimuth,
        IReadOnlyList<string>? notes = null
    )
    {
        Guard.Length(inclination.Length, measured.Length, "The list of inclinations");
        Guard.Length(azimuth.Length, measured.Length, "The list of azimuths");
        Vector3D[] directions = [.. inclination.Zip(azimuth, MinimumCurvature.Direction)];
        var places = Array.ConvertAll(measured, depth => new Vector3D(0, 0, depth));
        for (int i = 1; i < measured.Length; i++)
        {
            double along = measured[i] - measured[i - 1];
            places[i] = places[i - 1] + MinimumCurvature.Step(directions[i - 1], directions[i], along);
        }
        return new(measured, places, directions) { Notes = notes ?? [] };
    }

    /// <summary>
    /// The path moved to pass through a place at each station: east and north of the well head, and vertical depth, in
    /// m. Between the stations it keeps its arcs.
    /// </summary>
    public WellPath Through(Vector3D[] places) =>
        new(_measured, places, _directions)
        {
            Notes = Notes,
            Kb = Kb,
            Head = Head,
            MetresAssumed = MetresAssumed,
        };

    /// <summary>A copy of the path with some of what is known about it replaced.</summary>
    /// <param name="kb">The height in m of its datum above sea level.</param>
    /// <param name="head">The map coordinates of the well head in m.</param>
    /// <param name="notes">What was assumed.</param>
    /// <param name="metresAssumed">Whether its file gave no unit, so that logs may show it to be in feet.</param>
    public WellPath With(
        double? kb = null,
        (double X, double Y)? head = null,
        IReadOnlyList<string>? notes = null,
        bool? metresAssumed = null
    ) =>
        new(_measured, _places, _directions)
        {
            HasPlan = HasPlan,
            Notes = notes ?? Notes,
            Kb = kb is { } height ? Guard.Finite(height, "The height of the datum") : Kb,
            Head = head ?? Head,
            MetresAssumed = metresAssumed ?? MetresAssumed,
        };

    /// <summary>The path with its well head at map coordinates in m.</summary>
    public WellPath WithHead(double x, double y) =>
        With(head: (Guard.Finite(x, "The well's x"), Guard.Finite(y, "The well's y")));

    /// <summary>The vertical depth at a measured one, in m. Beyond the stations the path goes on straight.</summary>
    public double VerticalAt(double measured) => PlaceAt(measured).Z;

    /// <summary>
    /// X (east), Y (north) and vertical depth in m at a measured depth in m. X and Y are map coordinates if the well
    /// head's are known, and otherwise count from the head.
    /// </summary>
    public Vector3D PositionAt(double measured)
    {
        if (!HasPlan)
            throw new AvoException(
                "The well path has only MD and vertical depth. For x and y it needs those, or inclination and azimuth."
            );
        var (x, y) = Head ?? (0, 0);
        return PlaceAt(measured) + new Vector3D(x, y, 0);
    }

    /// <summary>The inclination, and the azimuth clockwise from north, in radians at a measured depth in m.</summary>
    public (double Inclination, double Azimuth) DirectionAt(double measured)
    {
        if (_directions is null)
            throw new AvoException("The well path has no inclinations and azimuths.");
        var (above, share) = Leg(Math.Clamp(measured, _measured[0], _measured[^1]));
        var direction = MinimumCurvature.Turned(_directions[above], _directions[above + 1], share);
        double azimuth = Math.Atan2(direction.X, direction.Y);
        return (direction.Polar, azimuth < 0 ? azimuth + Math.Tau : azimuth);
    }

    /// <summary>The measured depth in m at which the well first reaches a vertical depth in m.</summary>
    public double MeasuredAt(double vertical)
    {
        int below = Array.FindIndex(_places, place => place.Z >= vertical);
        if (below == 0)
            return _measured[0] + vertical - _places[0].Z;
        if (below < 0)
        {
            // A level hole's direction is zero only to rounding.
            double descent = LastDirection().Z;
            return descent > 1e-9
                ? _measured[^1] + (vertical - _places[^1].Z) / descent
                : throw new AvoException($"The well path never reaches a vertical depth of {vertical:0.##} m.");
        }

        double low = _measured[below - 1];
        double high = _measured[below];
        for (int i = 0; i < Bisections; i++)
        {
            double middle = (low + high) / 2;
            if (VerticalAt(middle) < vertical)
                low = middle;
            else
                high = middle;
        }
        return high;
    }

    /// <summary>A well put against vertical depth. One that is against TVD or TVDSS already keeps its depths.</summary>
    public WellLog ToVertical(WellLog log)
    {
        if (log.DepthKind != DepthKind.Measured)
            return log.Against(log.DepthKind, [.. log.Depth], z => z, log.Kb ?? Kb, Notes);

        RefuseFeet(log);
        double[] depth = [.. log.Depth.Select(VerticalAt)];
        for (int i = 1; i < depth.Length; i++)
        {
            if (depth[i] < depth[i - 1] - WellLog.DepthRounding)
                throw new AvoException(
                    $"{log.Name} climbs at {log.Depth[i]} m measured depth, so its logs are not one function of "
                        + $"vertical depth. Take the part above with Well.between."
                );
            depth[i] = Math.Max(depth[i], depth[i - 1]);
        }

        List<string> notes = [.. Notes, "Depth is vertical, from the well path."];
        if (log.Count > 0 && log.Depth[^1] > _measured[^1] + UsualOverrun)
            notes.Add(
                Invariant($"The path ends at {_measured[^1]:0.#} m, above the last logs; it was run on straight.")
            );
        if (Math.Abs(Kb - log.Kb ?? 0) > DepthConversion.SameDatum)
            notes.Add(Invariant($"The datum is at {log.Kb:0.##} m in the logs; the path's, {Kb:0.##} m, was used."));
        return log.Against(DepthKind.Vertical, depth, VerticalAt, Kb ?? log.Kb, notes);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string stations = Counted(_measured.Length, "station");
        return WithNotes(
            Invariant($"well path: {stations} to {_measured[^1]:F1} m, which is {_places[^1].Z:F1} m vertical"),
            Notes
        );
    }

    private void RefuseFeet(WellLog log)
    {
        double reachInFeet = _measured[^1] * Foot / log.LoggedTo;
        if (MetresAssumed && reachInFeet is > LeastReachInFeet and < MostReachInFeet)
            throw new AvoException(
                $"The well path gives no unit, and ends at {_measured[^1]:0.#}, but the logs of {log.Name} end at "
                    + $"{log.LoggedTo:0.#} m, which is {log.LoggedTo / Foot:0} ft. So the path seems to be in feet. "
                    + $"Give its unit in a heading, as MD (ft) or MD (m), or in a first line \"# depths in ft\"."
            );
    }

    private Vector3D PlaceAt(double measured)
    {
        if (measured <= _measured[0])
            return _places[0] + (measured - _measured[0]) * Vector3D.UnitZ;
        if (measured >= _measured[^1])
            return _places[^1] + (measured - _measured[^1]) * LastDirection();

        var (above, share) = Leg(measured);
        var onChord = _places[above] + share * Chord(above);
        if (_directions is null)
            return onChord;

        double length = _measured[above + 1] - _measured[above];
        return onChord + MinimumCurvature.Bulge(_directions[above], _directions[above + 1], length, share);
    }

    // The station above a depth that lies within the path, and the share of the way from it to the next.
    private (int Above, double Share) Leg(double measured)
    {
        int above = Math.Max(Interpolation.FirstAtOrAbove(_measured, measured) - 1, 0);
        return (above, (measured - _measured[above]) / (_measured[above + 1] - _measured[above]));
    }

    private Vector3D Chord(int above) => _places[above + 1] + -1 * _places[above];

    private Vector3D LastDirection() =>
        _directions?[^1] ?? 1 / (_measured[^1] - _measured[^2]) * Chord(_measured.Length - 2);
}
