namespace Avo.Core.Signal;

/// <summary>What one part of a well's data says of its depths.</summary>
/// <param name="Name">The part, for messages: "the logs".</param>
/// <param name="Kind">What its depths are.</param>
/// <param name="Kb">The height in m of the rig's datum above sea level, if the part knows it.</param>
internal sealed record DepthFrame(string Name, DepthKind Kind, double? Kb);

/// <summary>Takes depths from one kind to another: TVD = path(MD), and TVDSS = TVD − KB.</summary>
internal static class DepthConversion
{
    /// <summary>Heights of the datum that differ by less than this, in m, differ by rounding.</summary>
    public const double SameDatum = 0.5;

    /// <summary>Depths in m of one part, as another counts them. With no path the well is vertical.</summary>
    public static double[] Convert(
        IReadOnlyList<double> depths,
        DepthFrame from,
        DepthFrame to,
        WellPath? path,
        ICollection<string> notes
    )
    {
        double datumChange = DatumChange(from, to, path, notes);
        if (from.Kind == to.Kind)
            return [.. depths];

        double Converted(double depth)
        {
            bool leavesHole = from.Kind == DepthKind.Measured && path is not null;
            bool entersHole = to.Kind == DepthKind.Measured && path is not null;
            double vertical = (leavesHole ? path!.VerticalAt(depth) : depth) + datumChange;
            return entersHole ? path!.MeasuredAt(vertical) : vertical;
        }

        return [.. depths.Select(Converted)];
    }

    /// <summary>Whether the vertical depths beside a file's MD are the better way to a wanted kind.</summary>
    public static bool PrefersVertical(DepthKind? beside, DepthKind wanted, WellPath? path) =>
        beside is not null && wanted != DepthKind.Measured && (beside == wanted || path is null);

    /// <summary>Notes that the well was taken to be vertical, if that matters to these kinds of depth.</summary>
    public static void NoteMissingPath(WellPath? path, ICollection<string> notes, params DepthKind[] kinds)
    {
        if (path is null && kinds.Contains(DepthKind.Measured))
            notes.Add("With no path (--path), the well was taken to be vertical.");
    }

    // What is added to a vertical depth of one part to give that of the other.
    private static double DatumChange(DepthFrame from, DepthFrame to, WellPath? path, ICollection<string> notes)
    {
        bool fromSea = from.Kind == DepthKind.Subsea;
        bool toSea = to.Kind == DepthKind.Subsea;
        var (onRig, other) = fromSea ? (to, from) : (from, to);

        // A path that was given below sea level holds only with its own datum.
        DepthFrame ofPath = new("the path", DepthKind.Vertical, path?.Kb);
        DepthFrame[] bestFirst = onRig.Kind == DepthKind.Measured ? [ofPath, onRig, other] : [onRig, ofPath, other];
        var known = Array.FindAll(bestFirst, part => part.Kb is not null);
        if (!(fromSea && toSea))
            NoteDisagreement(known, notes);
        if (fromSea == toSea)
            return 0;

        if (known is not [{ Kb: double kb } source, ..])
            throw new AvoException(
                $"Depths are below sea level in {other.Name}, but below the rig's datum in {onRig.Name}, "
                    + $"and no file gives the height of that datum above sea level. "
                    + $"Give it in metres with --kb, or with Well.withKb."
            );
        notes.Add(Invariant($"TVD is TVDSS + {kb:0.##} m, by the datum of {source.Name}."));
        return fromSea ? kb : -kb;
    }

    private static void NoteDisagreement(DepthFrame[] known, ICollection<string> notes)
    {
        if (!(known.Max(part => part.Kb) - known.Min(part => part.Kb) > SameDatum))
            return;
        string heights = Listed(known.Select(part => Invariant($"{part.Kb:0.##} m in {part.Name}")));
        notes.Add($"The files disagree on the height of the rig's datum: {heights}. MD and TVD were not shifted.");
    }
}
