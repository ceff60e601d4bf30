namespace Avo

open Avo.Core.Inversion
open Avo.Core.Numerics

/// One amplitude: its wave, its direction, its value, and its sd if known.
type Pick = Avo.Core.Inversion.Pick

/// The picks of one interface.
type Amplitudes = Avo.Core.Inversion.Amplitudes

/// Gaussian noise for picks or for a gather.
type Noise = NoiseModel

/// Making and reading single picks. Wave and Value are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Pick =
    let private copy (value: float) (sd: float option) (azimuth: float) (pick: Pick) : Pick =
        Pick(pick.Wave, pick.Angle, value, Azimuth = azimuth, Sd = Option.toNullable sd)

    /// A pick along x1, whose noise is not known.
    let create (wave: Wave) (angle: float<deg>) (value: float) : Pick = Pick(wave, Units.toRadians angle, value)

    /// The angle of incidence of a pick.
    let angle (pick: Pick) : float<deg> = Units.ofRadians pick.Angle

    /// The azimuth of a pick, from x1 towards x2.
    let azimuth (pick: Pick) : float<deg> = Units.ofRadians pick.Azimuth

    /// The standard deviation of a pick's noise, if it is known.
    let sd (pick: Pick) : float option = Option.ofNullable pick.Sd

    /// The pick with another amplitude.
    let withValue (value: float) (pick: Pick) : Pick = copy value (sd pick) pick.Azimuth pick

    /// The pick with a standard deviation of its noise.
    let withSd (sd: float) (pick: Pick) : Pick = copy pick.Value (Some sd) pick.Azimuth pick

    /// The pick along another azimuth.
    let withAzimuth (azimuth: float<deg>) (pick: Pick) : Pick = copy pick.Value (sd pick) (Units.toRadians azimuth) pick

    /// The pick with its amplitude and its sd times a factor.
    let scale (factor: float) (pick: Pick) : Pick =
        copy (factor * pick.Value) (sd pick |> Option.map ((*) (abs factor))) pick.Azimuth pick

/// Making, reading and changing the picks of an interface. A change keeps their k and their notes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Amplitudes =
    /// Noise-free picks of each wave at each angle along each azimuth. Past a critical angle they are the real part.
    let azimuthal
        (method: Method)
        (waves: Wave list)
        (angles: float<deg> seq)
        (azimuths: float<deg> seq)
        (at: Interface)
        : Amplitudes =
        Amplitudes.Of(method, waves, at.Upper.Medium, at.Lower.Medium, radians angles, radians azimuths)

    /// Noise-free picks of each wave at each angle, along x1. Past a critical angle they are the real part.
    let model (method: Method) (waves: Wave list) (angles: float<deg> seq) (at: Interface) : Amplitudes =
        if Reflectivity.isIsotropic at then
            Amplitudes.Of(method, waves, at.Upper.Core, at.Lower.Core, radians angles)
        else
            azimuthal method waves angles [ 0.<deg> ] at

    /// Picks from (wave, angle, amplitude).
    let create (picks: (Wave * float<deg> * float) seq) : Amplitudes =
        Amplitudes [ for wave, angle, value in picks -> Pick.create wave angle value ]

    /// The picks of an interface from single ones.
    let ofPicks (picks: Pick seq) : Amplitudes = Amplitudes picks

    /// The amplitudes at a time of an (azimuth, gather) for each azimuth and wave, between samples if need be. Traces
    /// that are muted there give no pick. With a zero-phase wavelet of peak 1 they are reflection coefficients.
    let ofAzimuthalGathers (time: float<s>) (gathers: (float<deg> * AngleGather) list) : Amplitudes =
        EventPicking.At(pairs [ for azimuth, gather in gathers -> Units.toRadians azimuth, gather ], float time)

    /// The amplitudes at a time of a gather for each wave, between samples if need be. Traces that are muted there give
    /// no pick. With a zero-phase wavelet of peak 1 they are reflection coefficients.
    let ofGathers (time: float<s>) (gathers: AngleGather list) : Amplitudes =
        ofAzimuthalGathers time [ for gather in gathers -> 0.<deg>, gather ]

    /// The single picks, in order.
    let picks (data: Amplitudes) : Pick list = List.ofSeq data.Picks

    /// The (angle, amplitude) of each pick of one wave.
    let points (wave: Wave) (data: Amplitudes) : (float<deg> * float) list =
        [ for pick in data.Picks do
              if pick.Wave = wave then Pick.angle pick, pick.Value ]

    /// k, the mean vs over the mean vp of the two rocks, if the picks know it.
    let vsVp (data: Amplitudes) : float option = Option.ofNullable data.K

    /// The picks, knowing k: the mean vs over the mean vp of the two rocks.
    let withVsVp (k: float) (data: Amplitudes) : Amplitudes = Amplitudes(data.Picks, k, Notes = data.Notes)

    /// Other picks of the same interface.
    let withPicks (picks: Pick seq) (data: Amplitudes) : Amplitudes = data.With picks

    /// The picks, each changed.
    let map (change: Pick -> Pick) (data: Amplitudes) : Amplitudes = data.With(Seq.map change data.Picks)

    /// The picks that pass a test.
    let filter (keep: Pick -> bool) (data: Amplitudes) : Amplitudes = data.With(Seq.filter keep data.Picks)

    /// Two sets of picks of one interface, as one. It has the k of the first that knows it.
    let append (first: Amplitudes) (second: Amplitudes) : Amplitudes =
        let k = vsVp first |> Option.orElse (vsVp second)
        let notes = Seq.append first.Notes second.Notes |> Seq.distinct |> Seq.toArray
        Amplitudes(Seq.append first.Picks second.Picks, Option.toNullable k, Notes = notes)

    /// The picks of a table with an angle column and rpp, rps or both; optionally azimuth, sd and vs_vp.
    let ofTable (table: Table) : Amplitudes = Avo.Formats.PickReader.From table

    /// Reads picks from a file with an angle column and rpp, rps or both; optionally azimuth, sd and vs_vp.
    let read (path: string) : Amplitudes = ofTable (Table.read path)

    /// The picks, each with this standard deviation of its noise.
    let withSd (sd: float) (data: Amplitudes) : Amplitudes = map (Pick.withSd sd) data

    /// The picks as a table that Amplitudes.read takes: a row for each direction, and a column for each wave.
    let toTable (data: Amplitudes) : Table = Avo.Formats.PickReader.ToTable data

/// Kinds of noise.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Noise =
    /// An sd that is a fraction of each wave's rms amplitude.
    let relative (fraction: float) : Noise = NoiseModel.Relative fraction

    /// One sd for all picks.
    let absolute (sd: float) : Noise = NoiseModel.Absolute sd

    /// Named noise whose sd is any function of the clean picks and the wave.
    let ofFunction (name: string) (sd: Amplitudes -> Wave -> float) : Noise = NoiseModel(name, sd)

    /// The picks with the noise of a seed added. Each then knows its sd.
    let add (noise: Noise) (seed: int) (data: Amplitudes) : Amplitudes = noise.AddTo(data, RandomSource(int64 seed))
