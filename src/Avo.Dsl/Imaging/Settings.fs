namespace Avo

open Avo.Core.Imaging

/// What is not to come from a line's headers. Make it with binning { … }.
type LineSettings = LineOptions

/// How velocities are scanned. Make it with semblance { … }.
type SemblanceSettings = SemblanceOptions

/// What makes a horizon. Make it with picking { … }.
type PickingSettings = PickingOptions

/// How picks become layers. Make it with stripping { … }.
type StrippingSettings = LayerOptions

/// The grid and limits of a depth migration. Make them with migration { … }.
type MigrationSettings = MigrationOptions

/// The keywords of binning { … }.
type BinningBuilder() =
    /// Starts with bins and datum from the headers.
    member _.Yield(_: unit) : LineSettings = LineSettings()

    /// The distance between midpoint bins; with no coordinates, that between CDP numbers.
    [<CustomOperation "spacing">]
    member _.Spacing(line: LineSettings, distance: float<m>) : LineSettings =
        LineSettings(Spacing = float distance, Datum = line.Datum)

    /// The elevation to which uneven ground is corrected, and from which depths count.
    [<CustomOperation "datum">]
    member _.Datum(line: LineSettings, elevation: float<m>) : LineSettings =
        LineSettings(Spacing = line.Spacing, Datum = float elevation)

/// A velocity scan while its builder runs.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type SemblanceDraft =
    private
        { Range: (float<m / s> * float<m / s>) option
          Trials: float[] option
          Window: float<s> option
          Stretch: float
          LeastFold: int
          Ab: bool
          Threshold: float }

/// The keywords of semblance { … }. Those that default to the data also take an option.
type SemblanceBuilder() =
    let usual = SemblanceSettings()

    /// Starts from Semblance.defaults.
    member _.Yield(_: unit) : SemblanceDraft =
        { Range = None
          Trials = None
          Window = None
          Stretch = usual.Stretch
          LeastFold = usual.LeastFold
          Ab = usual.Ab
          Threshold = usual.Threshold }

    /// The lowest and highest velocities to scan; by default 1,200 and 12,000 m/s.
    [<CustomOperation "velocities">]
    member _.Velocities(scan: SemblanceDraft, lowest: float<m / s>, highest: float<m / s>) : SemblanceDraft =
        { scan with Range = Some(lowest, highest) }

    /// The (lowest, highest) velocities to scan, or None for the default.
    [<CustomOperation "velocities">]
    member _.Velocities(scan: SemblanceDraft, range: (float<m / s> * float<m / s>) option) : SemblanceDraft =
        { scan with Range = range }

    /// In place of a range: the very velocities to try, increasing.
    [<CustomOperation "trials">]
    member _.Trials(scan: SemblanceDraft, velocities: float<m / s> seq) : SemblanceDraft =
        { scan with Trials = Some(plain velocities) }

    /// The length of the semblance window; by default the dominant period.
    [<CustomOperation "window">]
    member _.Window(scan: SemblanceDraft, length: float<s>) : SemblanceDraft = { scan with Window = Some length }

    /// The length of the semblance window, or None for the dominant period.
    [<CustomOperation "window">]
    member _.Window(scan: SemblanceDraft, length: float<s> option) : SemblanceDraft = { scan with Window = length }

    /// Samples are muted where their time is over this times t0; by default 1.5.
    [<CustomOperation "stretch">]
    member _.Stretch(scan: SemblanceDraft, ratio: float) : SemblanceDraft = { scan with Stretch = ratio }

    /// With fewer live traces the semblance is 0; by default 4.
    [<CustomOperation "leastFold">]
    member _.LeastFold(scan: SemblanceDraft, count: int) : SemblanceDraft = { scan with LeastFold = count }

    /// Whether amplitudes may follow a + b × offset², and so reverse their polarity.
    [<CustomOperation "ab">]
    member _.Ab(scan: SemblanceDraft, on: bool) : SemblanceDraft = { scan with Ab = on }

    /// The least semblance of a pick; by default 0.25.
    [<CustomOperation "threshold">]
    member _.Threshold(scan: SemblanceDraft, least: float) : SemblanceDraft = { scan with Threshold = least }

    /// The finished settings.
    member _.Run(scan: SemblanceDraft) : SemblanceSettings =
        let slowest, fastest = defaultArg scan.Range (withUnit usual.Slowest, withUnit usual.Fastest)

        SemblanceSettings(
            Slowest = float slowest,
            Fastest = float fastest,
            Velocities = Option.toObj scan.Trials,
            Window = nullable scan.Window,
            Stretch = scan.Stretch,
            LeastFold = scan.LeastFold,
            Ab = scan.Ab,
            Threshold = scan.Threshold
        )

/// The keywords of picking { … }.
type PickingBuilder() =
    /// Starts from Horizons.defaults.
    member _.Yield(_: unit) : PickingSettings = PickingSettings()

    /// The least share of the line's midpoints at which a horizon is picked; by default 0.3.
    [<CustomOperation "coverage">]
    member _.Coverage(picking: PickingSettings, share: float) : PickingSettings =
        PickingSettings(Coverage = share, Most = picking.Most, Smooth = picking.Smooth)

    /// The most horizons, of which the most coherent are kept; by default 12.
    [<CustomOperation "most">]
    member _.Most(picking: PickingSettings, count: int) : PickingSettings =
        PickingSettings(Coverage = picking.Coverage, Most = count, Smooth = picking.Smooth)

    /// Whether the picks are smoothed along each branch, as they are by default.
    [<CustomOperation "smooth">]
    member _.Smooth(picking: PickingSettings, on: bool) : PickingSettings =
        PickingSettings(Coverage = picking.Coverage, Most = picking.Most, Smooth = on)

/// The keywords of stripping { … }.
type StrippingBuilder() =
    /// Starts from VelocityModel.defaults.
    member _.Yield(_: unit) : StrippingSettings = StrippingSettings()

    /// Whether velocity may be linear in depth within a layer, as it may by default.
    [<CustomOperation "gradients">]
    member _.Gradients(layers: StrippingSettings, on: bool) : StrippingSettings =
        StrippingSettings(Gradients = on, Knots = layers.Knots, Refine = layers.Refine)

    /// The number of knots of each interface, or None for as many as the picks can bear.
    [<CustomOperation "knots">]
    member _.Knots(layers: StrippingSettings, count: int option) : StrippingSettings =
        StrippingSettings(Gradients = layers.Gradients, Knots = Option.toNullable count, Refine = layers.Refine)

    /// The number of knots of each interface; by default, as many as the picks can bear.
    [<CustomOperation "knots">]
    member this.Knots(layers: StrippingSettings, count: int) : StrippingSettings = this.Knots(layers, Some count)

    /// Whether all layers are refined together at the end, as they are by default.
    [<CustomOperation "refine">]
    member _.Refine(layers: StrippingSettings, on: bool) : StrippingSettings =
        StrippingSettings(Gradients = layers.Gradients, Knots = layers.Knots, Refine = on)

/// A migration while its builder runs.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type MigrationDraft =
    private
        { Step: float<m> option
          Deepest: float<m> option
          Aperture: float<m> option
          SteepestDip: float
          WidestAngle: float
          Smoothing: float<m> option
          Weighted: bool
          Gathers: float[] }

/// The keywords of migration { … }. Those that default to the data also take an option.
type MigrationBuilder() =
    /// Starts from Migration.defaults.
    member _.Yield(_: unit) : MigrationDraft =
        let usual = MigrationSettings()

        { Step = None
          Deepest = None
          Aperture = None
          SteepestDip = usual.SteepestDip
          WidestAngle = usual.WidestAngle
          Smoothing = None
          Weighted = usual.Weighted
          Gathers = [||] }

    /// The step in depth; by default about a twelfth of a wavelength.
    [<CustomOperation "depthStep">]
    member _.DepthStep(draft: MigrationDraft, step: float<m>) : MigrationDraft = { draft with Step = Some step }

    /// The step in depth, or None for about a twelfth of a wavelength.
    [<CustomOperation "depthStep">]
    member _.DepthStep(draft: MigrationDraft, step: float<m> option) : MigrationDraft = { draft with Step = step }

    /// The last depth; by default that of the end of the traces.
    [<CustomOperation "downTo">]
    member _.DownTo(draft: MigrationDraft, depth: float<m>) : MigrationDraft = { draft with Deepest = Some depth }

    /// The last depth, or None for that of the end of the traces.
    [<CustomOperation "downTo">]
    member _.DownTo(draft: MigrationDraft, depth: float<m> option) : MigrationDraft = { draft with Deepest = depth }

    /// How far a midpoint may be from the image point; by default 0.7 of the depth.
    [<CustomOperation "aperture">]
    member _.Aperture(draft: MigrationDraft, reach: float<m>) : MigrationDraft = { draft with Aperture = Some reach }

    /// How far a midpoint may be from the image point, or None for 0.7 of the depth.
    [<CustomOperation "aperture">]
    member _.Aperture(draft: MigrationDraft, reach: float<m> option) : MigrationDraft = { draft with Aperture = reach }

    /// The steepest dip that is imaged; by default 60°.
    [<CustomOperation "steepest">]
    member _.Steepest(draft: MigrationDraft, dip: float<deg>) : MigrationDraft =
        { draft with SteepestDip = Units.toRadians dip }

    /// Wider angles of reflection are muted for their stretch; by default 45°.
    [<CustomOperation "widestAngle">]
    member _.WidestAngle(draft: MigrationDraft, angle: float<deg>) : MigrationDraft =
        { draft with WidestAngle = Units.toRadians angle }

    /// The sd of the Gaussian that smooths slowness; by default half a wavelength.
    [<CustomOperation "smoothing">]
    member _.Smoothing(draft: MigrationDraft, sd: float<m>) : MigrationDraft = { draft with Smoothing = Some sd }

    /// Whether traces are weighted so that image gathers show Rpp times the source's strength.
    [<CustomOperation "weighted">]
    member _.Weighted(draft: MigrationDraft, on: bool) : MigrationDraft = { draft with Weighted = on }

    /// The x at which image gathers are kept.
    [<CustomOperation "gathersAt">]
    member _.GathersAt(draft: MigrationDraft, xs: float<m> seq) : MigrationDraft = { draft with Gathers = plain xs }

    /// The finished settings.
    member _.Run(draft: MigrationDraft) : MigrationSettings =
        MigrationSettings(
            Dz = nullable draft.Step,
            Depth = nullable draft.Deepest,
            Aperture = nullable draft.Aperture,
            SteepestDip = draft.SteepestDip,
            WidestAngle = draft.WidestAngle,
            Smoothing = nullable draft.Smoothing,
            Weighted = draft.Weighted,
            Gathers = draft.Gathers
        )

/// The builders of settings for imaging.
[<AutoOpen>]
module ImagingSyntax =
    /// binning { spacing 12.5<m>; datum 850.<m> }
    let binning: BinningBuilder = BinningBuilder()

    /// semblance { velocities 1500.<m/s> 3500.<m/s>; ab true }
    let semblance: SemblanceBuilder = SemblanceBuilder()

    /// picking { coverage 0.5; most 6 }
    let picking: PickingBuilder = PickingBuilder()

    /// stripping { gradients false; knots 8 }
    let stripping: StrippingBuilder = StrippingBuilder()

    /// migration { depthStep 5.<m>; weighted true; gathersAt [ 3000.<m> ] }
    let migration: MigrationBuilder = MigrationBuilder()
