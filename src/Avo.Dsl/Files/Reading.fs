namespace Avo

open Avo.Formats

/// The character that parts a number from its fraction: Detect, Point or Comma.
type DecimalMark = Avo.Formats.DecimalMark

/// How the samples of a seismic file are stored: Ibm, Ieee, Signed16 and so on.
type SampleFormat = Avo.Formats.SampleFormat

/// What a depth in a well is: Measured (MD), Vertical (TVD), Subsea (TVDSS) or Elevation.
type DepthKind = Avo.Core.Signal.DepthKind

/// Answers to what a table leaves in doubt. Make them with tableFile { … }.
type TableSettings = TableOptions

/// The curves, units and datum to read the files of a well by. Make them with wellFile { … }.
type WellSettings = WellOptions

/// What a seismic file does not say, or says wrongly. Make it with seismicFile { … }.
type SeismicSettings = SeismicOptions

/// The keywords of tableFile { … }.
type TableFileBuilder() =
    /// Starts with everything found from the file.
    member _.Yield(_: unit) : TableSettings = TableSettings()

    /// DecimalMark.Point or DecimalMark.Comma, for numbers that leave it in doubt.
    [<CustomOperation "decimalMark">]
    member _.DecimalMark(settings: TableSettings, mark: DecimalMark) : TableSettings =
        TableSettings(DecimalMark = mark, Sheet = settings.Sheet)

    /// The sheet of a workbook; by default, the one with the most numbers.
    [<CustomOperation "sheet">]
    member _.Sheet(settings: TableSettings, name: string) : TableSettings =
        TableSettings(DecimalMark = settings.DecimalMark, Sheet = name)

/// The settings of a well while their builder runs.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type WellFileDraft =
    private
        { Depth: string * string
          Vp: string * string
          Vs: string * string
          Rho: string * string
          DepthIs: DepthKind option
          Kb: float<m> option
          Well: string
          Table: TableSettings }

/// The keywords of wellFile { … }. Each curve is a name, and after it a unit if the file's is missing or wrong.
type WellFileBuilder() =
    /// Starts with curves and units found from the file.
    member _.Yield(_: unit) : WellFileDraft =
        { Depth = null, null
          Vp = null, null
          Vs = null, null
          Rho = null, null
          DepthIs = None
          Kb = None
          Well = null
          Table = TableSettings() }

    /// The curve of depth, and optionally its unit, such as "ft".
    [<CustomOperation "depthCurve">]
    member _.DepthCurve(draft: WellFileDraft, name: string, ?unit: string) : WellFileDraft =
        { draft with Depth = name, Option.toObj unit }

    /// The curve of P velocity or slowness, and optionally its unit, such as "us/ft".
    [<CustomOperation "vpCurve">]
    member _.VpCurve(draft: WellFileDraft, name: string, ?unit: string) : WellFileDraft =
        { draft with Vp = name, Option.toObj unit }

    /// The curve of S velocity or slowness, and optionally its unit, such as "km/s".
    [<CustomOperation "vsCurve">]
    member _.VsCurve(draft: WellFileDraft, name: string, ?unit: string) : WellFileDraft =
        { draft with Vs = name, Option.toObj unit }

    /// The curve of density, and optionally its unit, such as "g/cm3".
    [<CustomOperation "rhoCurve">]
    member _.RhoCurve(draft: WellFileDraft, name: string, ?unit: string) : WellFileDraft =
        { draft with Rho = name, Option.toObj unit }

    /// What the depths of the logs are, in place of what the file suggests.
    [<CustomOperation "depthIs">]
    member _.DepthIs(draft: WellFileDraft, kind: DepthKind) : WellFileDraft = { draft with DepthIs = Some kind }

    /// The height above sea level from which MD and TVD count, in place of the file's.
    [<CustomOperation "kb">]
    member _.Kb(draft: WellFileDraft, height: float<m>) : WellFileDraft = { draft with Kb = Some height }

    /// Which well to read, from a file of several.
    [<CustomOperation "wellName">]
    member _.WellName(draft: WellFileDraft, name: string) : WellFileDraft = { draft with Well = name }

    /// How the table itself is read.
    [<CustomOperation "table">]
    member _.Table(draft: WellFileDraft, settings: TableSettings) : WellFileDraft = { draft with Table = settings }

    /// The finished settings.
    member _.Run(draft: WellFileDraft) : WellSettings =
        WellSettings(
            Depth = fst draft.Depth,
            DepthUnit = snd draft.Depth,
            Vp = fst draft.Vp,
            VpUnit = snd draft.Vp,
            Vs = fst draft.Vs,
            VsUnit = snd draft.Vs,
            Rho = fst draft.Rho,
            RhoUnit = snd draft.Rho,
            DepthIs = Option.toNullable draft.DepthIs,
            Kb = nullable draft.Kb,
            Well = draft.Well,
            Table = draft.Table
        )

/// The settings of a seismic file while their builder runs.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type SeismicFileDraft =
    private
        { Dt: float<s> option
          Format: SampleFormat
          Feet: bool option
          AllowPartial: bool
          Fields: HeaderField list }

/// The keywords of seismicFile { … }.
type SeismicFileBuilder() =
    /// Starts with everything found from the file.
    member _.Yield(_: unit) : SeismicFileDraft =
        { Dt = None
          Format = SampleFormat.Detect
          Feet = None
          AllowPartial = false
          Fields = [] }

    /// The sample interval, in place of the file's.
    [<CustomOperation "sampling">]
    member _.Sampling(draft: SeismicFileDraft, dt: float<s>) : SeismicFileDraft = { draft with Dt = Some dt }

    /// How the samples are stored, in place of what the file says.
    [<CustomOperation "sampleFormat">]
    member _.SampleFormat(draft: SeismicFileDraft, format: SampleFormat) : SeismicFileDraft =
        { draft with Format = format }

    /// Whether lengths are in feet, in place of what the file says.
    [<CustomOperation "feet">]
    member _.Feet(draft: SeismicFileDraft, inFeet: bool) : SeismicFileDraft = { draft with Feet = Some inFeet }

    /// Reads the whole traces of a file that was cut, in place of refusing it.
    [<CustomOperation "allowPartial">]
    member _.AllowPartial(draft: SeismicFileDraft) : SeismicFileDraft = { draft with AllowPartial = true }

    /// A header field at another byte, such as "inline=9", or "offset=17:2" for two bytes. Repeat it for more.
    [<CustomOperation "headerField">]
    member _.HeaderField(draft: SeismicFileDraft, place: string) : SeismicFileDraft =
        { draft with Fields = draft.Fields @ [ HeaderField.Parse place ] }

    /// The finished settings.
    member _.Run(draft: SeismicFileDraft) : SeismicSettings =
        SeismicSettings(
            Dt = nullable draft.Dt,
            SampleFormat = draft.Format,
            Feet = Option.toNullable draft.Feet,
            AllowPartial = draft.AllowPartial,
            Fields = List.toArray draft.Fields
        )

/// The builders of settings for reading files.
[<AutoOpen>]
module ReadingSyntax =
    /// tableFile { decimalMark DecimalMark.Comma; sheet "logs" }
    let tableFile: TableFileBuilder = TableFileBuilder()

    /// wellFile { vsCurve "DTSM" "us/m"; rhoCurve "RHOZ" }
    let wellFile: WellFileBuilder = WellFileBuilder()

    /// seismicFile { sampling 0.004<s>; headerField "cdp=181" }
    let seismicFile: SeismicFileBuilder = SeismicFileBuilder()
