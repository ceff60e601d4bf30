using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// Works out where a file keeps the fields that are not at their standard bytes. The options come first, then a layout
/// stanza, then the standard bytes, the text header and other common bytes. Each choice is noted.
/// </summary>
internal sealed class FieldFinder(SeismicLayout layout, HeaderSample sample, List<string> notes)
{
    // Further than round the Earth, in metres or in feet.
    private const double LargestCoordinate = 2e8;

    // Where programs put inline and crossline before revision 1 gave them a place, the commonest first.
    private static readonly BinFields[] s_common =
    [
        BinFields.At(9, 21),
        BinFields.At(9, 13),
        BinFields.At(5, 21),
        BinFields.At(17, 13),
        BinFields.At(17, 21),
        BinFields.At(17, 25),
        BinFields.At(181, 185),
        BinFields.At(221, 21),
        BinFields.At(221, 225),
    ];

    private readonly List<HeaderField> _moved = [];
    private readonly List<StatedField> _stated = TextPositions.Read(layout.Text);

    // Revision 0 left bytes 181–240 to any use.
    private bool HasPrivateBytes => layout.Revision is "0";

    /// <summary>The given fields and those that were found. Of two with one name, the first counts.</summary>
    public IReadOnlyList<HeaderField> Find(IReadOnlyList<HeaderField> given)
    {
        _moved.AddRange(given);
        if (given.Contains(HeaderField.Inline.Absent()))
            _moved.Add(HeaderField.Crossline.Absent());
        _moved.AddRange(LayoutStanza.Read(layout.ExtendedText, notes));
        if (layout.IsSu && sample.Live.All(SpareBytes.HasBin))
            _moved.AddRange(SpareBytes.BinInSu);

        if (!IsMoved(HeaderField.Inline) && !IsMoved(HeaderField.Crossline))
            FindBins();
        if (!IsMoved(HeaderField.CdpX) && !IsMoved(HeaderField.CdpY))
            FindBinCoordinates();
        if (!IsMoved(HeaderField.Weight))
            JudgeWeights();
        return _moved;
    }

    private bool IsMoved(HeaderField standard) => _moved.Exists(field => field.Name == standard.Name);

    private TraceHeader[] Decoded(params HeaderField[] trial)
    {
        var codec = new HeaderCodec(layout, [.. _moved, .. trial]);
        return [.. sample.Live.Select(trace => codec.Decode(trace.Bytes))];
    }

    private void FindBins()
    {
        var evidence = new BinEvidence(sample, Decoded());
        var standard = BinFields.Standard;
        bool isUsed = !layout.IsSu && !(sample.IsEmpty(standard.Inline) && sample.IsEmpty(standard.Crossline));
        bool isSmall = evidence.IsSmall(standard.Inline) && evidence.IsSmall(standard.Crossline);
        bool isSound = isUsed && isSmall && !(HasPrivateBytes && evidence.CutsGathers(standard));

        var stated = StatedBins(explicitOnly: true).FirstOrDefault(evidence.AreFilled);
        if (stated is not null && stated != standard && !(isSound && evidence.Agree(stated, standard)))
        {
            if (isSound && !HasPrivateBytes)
                NoteUnheeded(stated);
            else
                Adopt(stated, "as the text header says");
            return;
        }
        if (isSound)
            return;

        if (FindGrid() is { } found)
        {
            Adopt(found, "which number a grid there and not at the standard bytes");
        }
        else if (isUsed)
        {
            _moved.AddRange([standard.Inline.Absent(), standard.Crossline.Absent()]);
            notes.Add(
                "Bytes 189–196 hold something other than inline and crossline numbers, and were passed over. "
                    + $"To use them, give --fields {standard.Option}, with :ieee after each if they are floats."
            );
        }
    }

    private IEnumerable<BinFields> StatedBins(bool explicitOnly)
    {
        IEnumerable<HeaderField> Stated(HeaderField standard) =>
            _stated
                .Where(one => one.Field.Name == standard.Name && (one.IsExplicit || !explicitOnly))
                .Select(one => one.Field);

        return Stated(HeaderField.Inline)
            .SelectMany(_ => Stated(HeaderField.Crossline), (inline, crossline) => new BinFields(inline, crossline))
            .Where(fields => !fields.Inline.Overlaps(fields.Crossline));
    }

    private BinFields? FindGrid()
    {
        BinFields[] hinted = [.. StatedBins(explicitOnly: false).Distinct().Take(s_common.Length)];
        bool ShowsGrid(BinFields fields)
        {
            bool isSuOwn =
                layout.IsSu && Math.Max(fields.Inline.Position, fields.Crossline.Position) > Segy.LastByteSharedWithSu;
            if (isSuOwn || sample.IsEmpty(fields.Inline) || sample.IsEmpty(fields.Crossline))
                return false;

            // Raw shots have no CDP numbers, so a raster in that field is one of bins.
            bool mayBeStack = layout.IsStacked || hinted.Contains(fields) || fields.Crossline.Overlaps(HeaderField.Cdp);
            return new BinEvidence(sample, Decoded(fields.Inline, fields.Crossline)).ShowGrid(fields, mayBeStack);
        }

        return hinted.Concat(s_common).FirstOrDefault(ShowsGrid);
    }

    private void Adopt(BinFields fields, string reason)
    {
        _moved.AddRange([fields.Inline, fields.Crossline]);
        notes.Add(
            $"Inline and crossline were read from {fields.Inline.Bytes} and {fields.Crossline.Bytes}, {reason}. "
                + "If that is wrong, give --fields inline=BYTE,crossline=BYTE, or inline=none."
        );
    }

    private void NoteUnheeded(BinFields stated) =>
        notes.Add(
            $"The text header puts inline and crossline at {stated.Inline.Bytes} and {stated.Crossline.Bytes}, "
                + $"but the standard bytes hold other numbers, which were used. "
                + $"For the first, give --fields {stated.Option}."
        );

    private void FindBinCoordinates()
    {
        var headers = Decoded();
        bool isEmpty = headers.All(header => header.CdpX == 0 && header.CdpY == 0);
        bool isPrivate = HasPrivateBytes && !AreOnEarth(headers);
        if (!isEmpty && !isPrivate)
            return;

        HeaderField? Stated(HeaderField standard) =>
            _stated.Find(one => one.IsExplicit && one.Field.Name == standard.Name && one.Field != standard)?.Field;

        if (Stated(HeaderField.CdpX) is { } x && Stated(HeaderField.CdpY) is { } y && AreCoordinates(x, y))
        {
            _moved.AddRange([x, y]);
            notes.Add($"The coordinates of the bins were read from {x.Bytes} and {y.Bytes}, as the text header says.");
        }
        else if (isPrivate)
        {
            _moved.AddRange([HeaderField.CdpX.Absent(), HeaderField.CdpY.Absent()]);
            notes.Add(
                "Bytes 181–188 hold something other than the coordinates of bins, and were passed over. "
                    + "If they are floats, give --fields cdp_x=181:ieee,cdp_y=185:ieee."
            );
        }
    }

    // Whether the fields are filled, and are not those of a source that stands apart from its receiver.
    private bool AreCoordinates(HeaderField x, HeaderField y)
    {
        var headers = Decoded(x, y);
        bool hasSpread = headers.Any(header => header.ReceiverX != 0 && header.ReceiverX != header.SourceX);
        bool isOfEnd = x.Overlaps(HeaderField.SourceX) || x.Overlaps(HeaderField.ReceiverX);
        return !sample.IsEmpty(x) && !x.Overlaps(y) && AreOnEarth(headers) && !(hasSpread && isOfEnd);
    }

    private static bool AreOnEarth(TraceHeader[] headers) =>
        headers.All(header => Math.Max(Math.Abs(header.CdpX), Math.Abs(header.CdpY)) < LargestCoordinate);

    // The weight is the worth of an integer's last bit. Programs that turn integers into floats apply it and leave
    // the field as it was, so floats are not weighted again.
    private void JudgeWeights()
    {
        if (_moved.Exists(HeaderField.Weight.Overlaps))
            return;

        int[] weights = sample.Values(HeaderField.Weight);
        bool arePlausible = weights.All(weight => Math.Abs(weight) <= HeaderCodec.LargestWeight);
        bool areFloats = layout.Format is SampleFormat.Ibm or SampleFormat.Ieee or SampleFormat.Ieee64;
        if (areFloats || !arePlausible)
            _moved.Add(HeaderField.Weight.Absent());
        if (weights.All(weight => weight == 0))
            return;

        string range =
            weights.Min() == weights.Max()
                ? Invariant($"{weights[0]}")
                : Invariant($"{weights.Min()} to {weights.Max()}");
        string found = $"Bytes 169–170 give the traces weights of 2^-N, with N = {range}";
        if (!arePlausible)
            notes.Add($"{found}. No weight is so extreme, so none was applied.");
        else if (areFloats)
            notes.Add(
                $"{found}. Floats usually have them in already, so they were not applied; "
                    + "to apply them, give --fields weight=169."
            );
        else
            notes.Add($"{found}, which were applied. For the numbers as stored, give --fields weight=none.");
    }
}
