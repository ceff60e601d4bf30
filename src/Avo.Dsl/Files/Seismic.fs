namespace Avo

open Avo.Core.Signal
open Avo.Formats

/// Recorded traces on one time axis, with their headers.
type Gather = Avo.Core.Signal.Gather

/// An open SEG-Y or SU file. Bind it with `use`.
type SeismicFile = Avo.Formats.SeismicFile

/// The gathers of a file, read one at a time.
type GatherIndex = Avo.Formats.GatherIndex

/// The angle gathers of a file, read one at a time.
type AngleVolume = Avo.Formats.AngleVolume

/// Making and reading traces, and going from offsets to angles, stacks and attributes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Gather =
    let private ofHeaders (part: TraceHeader -> 'T) (gather: Gather) : 'T[] =
        gather.Headers |> Seq.map part |> Seq.toArray

    /// Traces along x, from the time of their first sample, their interval, and a (source x, receiver x, samples) each.
    let create (start: float<s>) (dt: float<s>) (traces: (float<m> * float<m> * #seq<float>) list) : Gather =
        let header (source: float<m>, receiver: float<m>, _) =
            TraceHeader(SourceX = float source, ReceiverX = float receiver, Offset = float (receiver - source))

        let samples = [| for _, _, trace in traces -> trace |> Seq.map float32 |> Seq.toArray |]

        match samples |> Array.map _.Length |> Array.distinct with
        | [| count |] ->
            Gather(traces |> List.map header |> List.toArray, timeAxis start dt count, Array.concat samples)
        | _ -> refuse "A gather needs at least one trace, and all its traces must have the same number of samples."

    /// Gathers with the same times, as one.
    let join (gathers: Gather seq) : Gather = Gather.Join gathers

    /// The time of each sample of some traces.
    let times (gather: Gather) : float<s>[] = withUnits (gather.Time.ToArray())

    /// A copy of the amplitudes of some traces, as [trace][sample].
    let traces (gather: Gather) : float[][] =
        Array.init gather.Count (fun i -> Array.map float (gather.Trace(i).ToArray()))

    /// The signed offset of each trace.
    let offsets (gather: Gather) : float<m>[] = withUnits (ofHeaders _.Offset gather)

    /// The CDP number of each trace.
    let cdps (gather: Gather) : int[] = ofHeaders _.Cdp gather

    /// The (inline, crossline) of each trace.
    let bins (gather: Gather) : (int * int)[] = ofHeaders (fun h -> h.Inline, h.Crossline) gather

    /// The (x, y) of each trace's source.
    let sources (gather: Gather) : (float<m> * float<m>)[] =
        ofHeaders (fun h -> withUnit h.SourceX, withUnit h.SourceY) gather

    /// The (x, y) of each trace's receiver.
    let receivers (gather: Gather) : (float<m> * float<m>)[] =
        ofHeaders (fun h -> withUnit h.ReceiverX, withUnit h.ReceiverY) gather

    /// The (x, y) of the centre of each trace's bin.
    let midpoints (gather: Gather) : (float<m> * float<m>)[] =
        ofHeaders (fun h -> withUnit h.CdpX, withUnit h.CdpY) gather

    /// The static shift that each trace has had already, as its header says.
    let appliedStatics (gather: Gather) : float<s>[] = withUnits (ofHeaders _.AppliedStatic gather)

    /// The traces with the (inline, crossline) and the (x, y) of a bin in their headers, to save as part of a cube.
    let atBin (inlineNumber: int, crossline: int) (x: float<m>, y: float<m>) (gather: Gather) : Gather =
        gather.AtBin(inlineNumber, crossline, float x, float y)

    /// The angle of incidence at the base of (thickness, velocity) layers, by Snell's law.
    let angleAt (offset: float<m>) (layers: (float<m> * float<m / s>) list) : float<deg> =
        Units.ofRadians (AngleProcessing.AngleAt(float offset, pairs [ for h, v in layers -> float h, float v ]))

    /// The rms velocity of (time, velocity) intervals.
    let rmsVelocity (intervals: (float<s> * float<m / s>) list) : float<m / s> =
        AngleProcessing.RmsVelocity(pairs [ for t, v in intervals -> float t, float v ]) * 1.<m / s>

    /// A flattened gather of offsets at the given angles, by rays through a log's vp. The log must start within 50 ms of
    /// time zero; AngleGather.ofOffsets takes the velocities above one that starts later.
    let toAngles (velocity: TimeLog) (angles: float<deg> seq) (gather: Gather) : AngleGather =
        AngleProcessing.ToAngles(gather, velocity, radians angles)

    /// The traces between two angles, both included.
    let between (low: float<deg>) (high: float<deg>) (gather: AngleGather) : AngleGather =
        gather.Between(Units.toRadians low, Units.toRadians high)

    /// The mean of the live samples in each range of angles.
    let partialStacks (ranges: (float<deg> * float<deg>) list) (gather: AngleGather) : AngleGather =
        AngleProcessing.PartialStacks(
            gather,
            pairs [ for low, high in ranges -> Units.toRadians low, Units.toRadians high ]
        )

    /// The intercept and the gradient at each time.
    let interceptAndGradient (gather: AngleGather) : float[] * float[] =
        AngleProcessing.InterceptAndGradient gather |> System.TupleExtensions.ToTuple

    /// An angle gather as traces to save, under a CDP number and with degrees in the offset field.
    let ofAngles (cdp: int) (gather: AngleGather) : Gather =
        let headers = [| for angle in gather.Angles -> TraceHeader(Cdp = cdp, Offset = float (Units.ofRadians angle)) |]
        Gather(
            headers,
            gather.Time,
            [| for trace in gather.Traces do
                   yield! Array.map float32 trace |]
        )

/// SEG-Y and SU files.
[<RequireQualifiedAccess>]
module Seismic =
    /// Does some work on traces. If that is refused, their notes are added to the message, as they may be the cause.
    let explained (notes: string seq) (work: unit -> 'T) : 'T =
        try
            work ()
        with :? AvoException as error when not (Seq.isEmpty notes) ->
            raise (AvoException(Avo.Core.Wording.WithNotes(error.Message, notes), error))

    /// Opens a file with some of its headers' claims replaced.
    let openWith (options: SeismicSettings) (path: string) : SeismicFile = SeismicFile.Open(path, options)

    /// Opens a file, finding its kind, byte order and layout. Its notes say what was assumed.
    let openFile (path: string) : SeismicFile = SeismicFile.Open path

    /// The sample interval of a file, if the file or its settings give one.
    let dt (file: SeismicFile) : float<s> option = Option.ofNullable file.Dt |> Option.map withUnit

    /// The time of the first sample of a file's first trace.
    let startTime (file: SeismicFile) : float<s> = withUnit file.StartTime

    /// The time of each sample of a file's first trace.
    let times (file: SeismicFile) : float<s>[] = withUnits (file.Time.ToArray())

    /// All traces of a small file, as one gather. Its notes are the file's.
    let read (path: string) : Gather =
        use file = openFile path
        file.ReadAll()

    /// At most 1,000 traces of a file, evenly spread: enough for a figure.
    let preview (path: string) : Gather =
        use file = openFile path
        file.Read [| 0 .. 1 + (file.Count - 1) / 1000 .. file.Count - 1 |]

    /// Gathers by one or two header fields, each a name such as "cdp" or a byte position such as "181".
    let gathersBy (keys: string list) (file: SeismicFile) : GatherIndex =
        GatherIndex.By(file, [| for key in keys -> HeaderField.Parse key |])

    /// Gathers by place: by inline and crossline, or else by CDP, or else by midpoint.
    let gathers (file: SeismicFile) : GatherIndex = GatherIndex.ByPlace file

    /// Gathers of a 2-D line by midpoint, from the coordinates. With None, the geometry gives the spacing.
    let gathersByMidpoint (spacing: float<m> option) (file: SeismicFile) : GatherIndex =
        GatherIndex.ByMidpoint(file, spacing |> Option.map float |> Option.toNullable)

    /// The gathers by place of a file whose offset field holds the angle in degrees.
    let angleGathers (wave: Wave) (file: SeismicFile) : AngleVolume = AngleVolume(gathers file, wave)

    /// Refuses a file whose sample interval or start time could not be saved as SEG-Y, before any work is done on it.
    let checkSavable (file: SeismicFile) : unit = SeismicWriter.CheckTimes file.Time

    [<Literal>]
    let private Signature = "Written by Avo.Dsl."

    let private saveWith (write: TimeAxis -> (SeismicWriter -> unit) -> unit) (path: string) (gathers: Gather seq) =
        use each = gathers.GetEnumerator()
        if not (each.MoveNext()) then
            refuse $"There is no gather to write to {path}."

        write each.Current.Time (fun writer ->
            writer.Add each.Current
            while each.MoveNext() do
                writer.Add each.Current)

    /// Writes gathers one after another, as little-endian SU if the path ends in .su and otherwise as SEG-Y.
    let save (path: string) (gathers: Gather seq) : unit =
        saveWith (fun time add -> SeismicWriter.Write(path, time, Signature, add)) path gathers

    /// Writes gathers as save does, but SU too is big-endian, as Seismic Unix needs when it is built with XDR.
    let saveBigEndian (path: string) (gathers: Gather seq) : unit =
        saveWith (fun time add -> SeismicWriter.WriteBigEndian(path, time, Signature, add)) path gathers
