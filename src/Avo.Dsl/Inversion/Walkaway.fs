namespace Avo

open Avo.Core.Inversion
open Avo.Core.Numerics

/// Direct or Reflected.
type VspWave = Avo.Core.Rays.VspWave

/// What a geophone measures of one qP wave.
type VspPick = Avo.Core.Rays.VspPick

/// Bounds on the errors of picked slowness and polarization.
type VspNoise = Avo.Core.Rays.VspNoise

/// What an array of three-component geophones records of one source.
type VspRecord = Avo.Core.Rays.VspRecord

/// Vertical slowness and polarization of qP waves at one geophone.
type WalkawayPicks = Avo.Core.Rays.WalkawayPicks

/// What a linear fit solves for: Isotropic, Vti or General.
type WalkawayModel = Avo.Core.Inversion.WalkawayModel

/// What is known of the rock before a walkaway is fitted. Make it with walkawayFit { … }.
type WalkawaySettings = WalkawayOptions

/// Moduli and an axis from the linear VSP equation.
type LinearWalkawayFit = Avo.Core.Inversion.LinearWalkawayFit

/// The transversely isotropic rock that fits a walkaway exactly, with any rivals.
type ExactWalkawayFit = Avo.Core.Inversion.ExactWalkawayFit

/// Modelling, picking and inverting a walkaway VSP.
[<RequireQualifiedAccess>]
module Walkaway =
    /// Nothing known before the fit.
    let defaults: WalkawaySettings = WalkawaySettings()

    /// The noise-free picks of a survey in a level model, by ray tracing.
    let model (survey: WalkawaySurvey) (model: Model) : WalkawayPicks = survey.Picks(Model.toRays model)

    /// The three-component record of each source, with the noise of a seed.
    let seismograms (survey: WalkawaySurvey) (seed: int) (model: Model) : VspRecord list =
        survey.Seismograms(Model.toRays model, RandomSource(int64 seed)) |> List.ofArray

    /// Picks the direct and the reflected wave of each record, at the middle of its array.
    let pick (records: VspRecord seq) : WalkawayPicks = VspPicking.Pick(Seq.toArray records)

    /// Uniform noise within a fraction of p3, and an angle of the polarization.
    let noise (fraction: float) (angle: float<deg>) : VspNoise = VspNoise(fraction, Units.toRadians angle)

    /// The picks with the noise of a seed, at one level for direct waves and another for reflected ones.
    let addNoise (direct: VspNoise) (reflected: VspNoise) (seed: int) (picks: WalkawayPicks) : WalkawayPicks =
        picks.WithNoise(direct, reflected, RandomSource(int64 seed))

    /// The picks of a walkaway from single ones, such as those of VspPick.create.
    let ofPicks (picks: VspPick seq) : WalkawayPicks = WalkawayPicks picks

    /// The azimuth of each distinct line of sources.
    let lines (picks: WalkawayPicks) : float<deg> list = List.ofArray (degrees picks.Lines)

    /// The picks of one wave.
    let only (wave: VspWave) (picks: WalkawayPicks) : WalkawayPicks = picks.Where(fun pick -> pick.Wave = wave)

    /// The picks of sources within a distance of the well.
    let within (distance: float<m>) (picks: WalkawayPicks) : WalkawayPicks =
        picks.Where(fun pick -> abs pick.Offset <= float distance)

    /// The picks of a table, with the signs of their polarizations repaired.
    let ofTable (table: Table) : WalkawayPicks = Avo.Formats.WalkawayTable.Read table

    /// Reads the picks of a walkaway from a file, and repairs the signs of their polarizations.
    let read (path: string) : WalkawayPicks = ofTable (Table.read path)

    /// The picks as a table that Walkaway.read takes.
    let toTable (picks: WalkawayPicks) : Table = Avo.Formats.WalkawayTable.ToTable picks

    /// The inversion of Silva (2008).
    let fitLinear (unknowns: WalkawayModel) (known: WalkawaySettings) (picks: WalkawayPicks) : LinearWalkawayFit =
        LinearWalkawayFit(picks, unknowns, known)

    /// The exact fit of a transversely isotropic rock.
    let fitExact (known: WalkawaySettings) (picks: WalkawayPicks) : ExactWalkawayFit = ExactWalkawayFit(picks, known)

    /// The fitted rock at the geophone, given the density and the γ that qP waves do not show.
    let rock (rho: float<kg / m^3>) (gamma: float) (fit: ExactWalkawayFit) : Rock =
        let best, vp = fit.Best, fit.Best.Vp.Value * 1.<m / s>
        let polar, azimuth = best.Axis.Polar.Value * 1.<deg>, best.Axis.Azimuth.Value * 1.<deg>
        Rock.create vp (best.VsVp.Value * vp) rho
        |> Rock.withAnisotropy (Tti.thomsen best.Epsilon.Value best.Delta.Value gamma polar azimuth)

/// The keywords of walkawayFit { … }. Each also takes an option.
type WalkawayFitBuilder() =
    /// Starts from Walkaway.defaults.
    member _.Yield(_: unit) : WalkawaySettings = Walkaway.defaults

    /// vs/vp along the axis, or None if it is not known.
    [<CustomOperation "vsVp">]
    member _.VsVp(known: WalkawaySettings, ratio: float option) : WalkawaySettings =
        WalkawaySettings(VsVp = Option.toNullable ratio, FastAxis = known.FastAxis)

    /// vs/vp along the axis. By default the linear fit takes 1/√3, and the exact fit estimates it.
    [<CustomOperation "vsVp">]
    member this.VsVp(known: WalkawaySettings, ratio: float) : WalkawaySettings = this.VsVp(known, Some ratio)

    /// Whether qP is fastest along the axis, or None if that is not known.
    [<CustomOperation "fastAxis">]
    member _.FastAxis(known: WalkawaySettings, isFast: bool option) : WalkawaySettings =
        WalkawaySettings(VsVp = known.VsVp, FastAxis = Option.toNullable isFast)

    /// Whether qP is fastest along the axis. By default it is slowest, unless the picks show otherwise.
    [<CustomOperation "fastAxis">]
    member this.FastAxis(known: WalkawaySettings, isFast: bool) : WalkawaySettings = this.FastAxis(known, Some isFast)

/// The builder of what is known before a walkaway is fitted.
[<AutoOpen>]
module WalkawaySyntax =
    /// walkawayFit { vsVp 0.6; fastAxis false }
    let walkawayFit: WalkawayFitBuilder = WalkawayFitBuilder()
