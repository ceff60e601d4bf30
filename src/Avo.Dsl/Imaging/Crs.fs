namespace Avo

open Avo.Core.Imaging

/// A 2-D line of traces, binned by midpoint and corrected to a datum.
type PrestackLine = Avo.Core.Imaging.PrestackLine

/// The events of a line with their CRS attributes, and the sections that they stack into.
type CrsSections = Avo.Core.Imaging.CrsSections

/// Stack, Coherence, Beta0, Knip or Kn.
type CrsSection = Avo.Core.Imaging.CrsSection

/// WholeAperture or Thesis.
type CrsRefinement = Avo.Core.Imaging.CrsRefinement

/// The settings of a CRS search; None leaves a choice to the data. Start from crs { … } or Crs.defaults.
type CrsSearch =
    {
        /// How far a midpoint may be from the central one.
        Aperture: float<m> option
        /// The longest offset that is used.
        LongestOffset: float<m> option
        /// Offsets are used until their time is this times t0.
        Stretch: float
        /// The length of the semblance window.
        Window: float<s> option
        /// The largest emergence angle.
        Steepest: float<deg>
        /// The lowest and highest NMO velocities.
        Velocities: (float<m / s> * float<m / s>) option
        /// The least semblance of an event.
        Threshold: float
        /// The most dips at one sample.
        Dips: int
        /// Whether attributes are smoothed along each event.
        Smooth: bool
        /// How attributes are refined.
        Refinement: CrsRefinement
    }

    member internal this.Core: CrsOptions =
        CrsOptions(
            Aperture = nullable this.Aperture,
            LongestOffset = nullable this.LongestOffset,
            Stretch = this.Stretch,
            Window = nullable this.Window,
            SteepestAngle = Units.toRadians this.Steepest,
            Slowest = nullable (Option.map fst this.Velocities),
            Fastest = nullable (Option.map snd this.Velocities),
            Threshold = this.Threshold,
            Dips = this.Dips,
            Smooth = this.Smooth,
            Refinement = this.Refinement
        )

/// Lines to image.
[<RequireQualifiedAccess>]
module Prestack =
    /// The line in an open file or a gather, given the velocity at the surface, with its bins or datum given.
    let lineWith
        (run: Run)
        (options: LineSettings)
        (v0: float<m / s>)
        (traces: Avo.Core.Signal.ITraceSource)
        : PrestackLine =
        match traces with
        | :? SeismicFile as file when file.IsGeographic ->
            refuse $"The coordinates of {file.Path} are longitudes and latitudes. Project them to metres first."
        | _ ->
            Seismic.explained traces.Notes (fun () ->
                Run.withWork run (fun work -> PrestackLine(traces, float v0, options, work)))

    /// The line in an open file or a gather, given the velocity at the surface. Bins and datum come from the headers.
    let line (v0: float<m / s>) (traces: Avo.Core.Signal.ITraceSource) : PrestackLine =
        lineWith { Run.defaults with Backend = Backend.AllCores.Alone } (LineSettings()) v0 traces

    /// Refuses a line whose sections could not be saved as SEG-Y, before any work is done on it.
    let checkSavable (line: PrestackLine) : unit = Avo.Formats.SeismicWriter.CheckTimes line.Time

    /// The x of each midpoint bin of a line.
    let xs (line: PrestackLine) : float<m>[] = withUnits line.X

    /// The time of each sample of a line's traces.
    let times (line: PrestackLine) : float<s>[] = withUnits (line.Time.ToArray())

    /// The distance between the midpoint bins of a line.
    let spacing (line: PrestackLine) : float<m> = withUnit line.Spacing

    /// The elevation to which a line is corrected, and from which its depths count.
    let datum (line: PrestackLine) : float<m> = withUnit line.Datum

    /// The dominant period of a line's traces.
    let period (line: PrestackLine) : float<s> = withUnit line.Period

    /// The shortest and the longest offset of a line.
    let offsets (line: PrestackLine) : float<m> * float<m> = withUnit line.ShortestOffset, withUnit line.LongestOffset

    /// The midpoint gather of a line that is nearest to x.
    let gatherAt (x: float<m>) (line: PrestackLine) : Gather = line.Gather(line.BinAt(float x))

/// The common-reflection-surface stack.
[<RequireQualifiedAccess>]
module Crs =
    /// Apertures, window and ranges from the data.
    let defaults: CrsSearch =
        let core = CrsOptions()

        { Aperture = None
          LongestOffset = None
          Stretch = core.Stretch
          Window = None
          Steepest = Units.ofRadians core.SteepestAngle
          Velocities = None
          Threshold = core.Threshold
          Dips = core.Dips
          Smooth = core.Smooth
          Refinement = core.Refinement }

    /// Finds the events of a line and their attributes.
    let search (run: Run) (settings: CrsSearch) (line: PrestackLine) : CrsSections =
        Run.withWork run (fun work -> CrsSections(line, settings.Core, work))

    /// One section, with a trace for each midpoint.
    let section (which: CrsSection) (sections: CrsSections) : Gather = sections.Section which

    /// How far a midpoint could be from the central one in the search at a time.
    let aperture (t0: float<s>) (sections: CrsSections) : float<m> = withUnit (sections.Aperture(float t0))

    /// The (pick, coherence, amplitude) of every peak and trough at the midpoint nearest to x, in order of time.
    let eventsAt (x: float<m>) (sections: CrsSections) : (CrsPick * float * float) list =
        [ for found in sections.EventsAt(sections.Line.BinAt(float x)) -> System.TupleExtensions.ToTuple found ]

    /// At most 1,000 traces of the stack, evenly spread: enough for a figure.
    let preview (run: Run) (sections: CrsSections) : Gather =
        let line, every = sections.Line, 1 + (sections.Line.Count - 1) / 1000
        let kept (bin: int, traces: float32[][]) =
            if bin % every = 0 then
                Some(Gather([| line.Header bin |], line.Time, traces[0]))
            else
                None
        Run.withWork run (fun work -> sections.Traces work |> Seq.indexed |> Seq.choose kept |> Gather.Join)

    /// The gather nearest to x with less noise: each trace is stacked from its neighbours in midpoint and offset.
    let partialStacks (x: float<m>) (sections: CrsSections) : Gather =
        sections.PartialStacks(sections.Line.BinAt(float x))

    /// Writes stack.sgy, coherence.sgy, beta0.sgy, knip.sgy and kn.sgy as they are stacked, at the paths that a function gives for those names.
    let save (run: Run) (pathOf: string -> string) (sections: CrsSections) : unit =
        let paths = [| for name in System.Enum.GetNames<CrsSection>() -> pathOf $"{name.ToLowerInvariant()}.sgy" |]
        let text (path: string) =
            $"Written by Avo.Dsl: CRS {System.IO.Path.GetFileNameWithoutExtension path}. Angles are in degrees, curvatures in 1/m."
        let line = sections.Line

        Run.withWork run (fun work ->
            Avo.Formats.SeismicWriter.Write(
                paths,
                line.Time,
                text,
                fun writers ->
                    for bin, traces in Seq.indexed (sections.Traces work) do
                        for writer: Avo.Formats.SeismicWriter, trace in Seq.zip writers traces do
                            writer.Add(Gather([| line.Header bin |], line.Time, trace))
            ))

    /// Writes the partial stacks of every gather.
    let savePartialStacks (run: Run) (path: string) (sections: CrsSections) : unit =
        Run.withWork run (fun work ->
            Seismic.save
                path
                (work.PiecesInOrder(
                    "partial stacks",
                    sections.Line.Count,
                    4,
                    fun bin -> sections.PartialStacks(bin, null)
                )))

/// The keywords of crs { … }.
type CrsBuilder() =
    /// Starts from Crs.defaults.
    member _.Yield(_: unit) : CrsSearch = Crs.defaults

    /// How far a midpoint may be from the central one, at all times.
    [<CustomOperation "aperture">]
    member _.Aperture(search: CrsSearch, distance: float<m>) : CrsSearch = { search with Aperture = Some distance }

    /// The longest offset that is used.
    [<CustomOperation "longestOffset">]
    member _.LongestOffset(search: CrsSearch, offset: float<m>) : CrsSearch =
        { search with LongestOffset = Some offset }

    /// Offsets are used until their time is this times t0.
    [<CustomOperation "stretch">]
    member _.Stretch(search: CrsSearch, ratio: float) : CrsSearch = { search with Stretch = ratio }

    /// The length of the semblance window.
    [<CustomOperation "window">]
    member _.Window(search: CrsSearch, length: float<s>) : CrsSearch = { search with Window = Some length }

    /// The largest emergence angle.
    [<CustomOperation "steepest">]
    member _.Steepest(search: CrsSearch, angle: float<deg>) : CrsSearch = { search with Steepest = angle }

    /// The lowest and highest NMO velocities.
    [<CustomOperation "velocities">]
    member _.Velocities(search: CrsSearch, lowest: float<m / s>, highest: float<m / s>) : CrsSearch =
        { search with Velocities = Some(lowest, highest) }

    /// The least semblance of an event.
    [<CustomOperation "threshold">]
    member _.Threshold(search: CrsSearch, semblance: float) : CrsSearch = { search with Threshold = semblance }

    /// The most dips at one sample.
    [<CustomOperation "dips">]
    member _.Dips(search: CrsSearch, count: int) : CrsSearch = { search with Dips = count }

    /// Whether attributes are smoothed along each event.
    [<CustomOperation "smooth">]
    member _.Smooth(search: CrsSearch, on: bool) : CrsSearch = { search with Smooth = on }

    /// How attributes are refined.
    [<CustomOperation "refinement">]
    member _.Refinement(search: CrsSearch, how: CrsRefinement) : CrsSearch = { search with Refinement = how }

/// The CRS builder.
[<AutoOpen>]
module CrsSyntax =
    /// crs { aperture 200.<m>; dips 1 }
    let crs: CrsBuilder = CrsBuilder()
