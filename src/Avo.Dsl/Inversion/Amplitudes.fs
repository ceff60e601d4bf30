namespace Avo

open Avo.Core.Inversion
open Avo.Core.Numerics

/// One amplitude: its wave, its angle in radians, its value, and its sd if known.
type Pick = Avo.Core.Inversion.Pick

/// The picks of one interface.
type Amplitudes = Avo.Core.Inversion.Amplitudes

/// Independent Gaussian noise for picks.
type Noise = NoiseModel

/// Making picks.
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
        Amplitudes [ for wave, angle, value in picks -> Pick(wave, Units.toRadians angle, value) ]

    /// The picks of a table with an angle column and rpp, rps or both; optionally azimuth and sd.
    let ofTable (table: Table) : Amplitudes = Avo.Formats.PickReader.From table

    /// Reads picks from a file with an angle column and rpp, rps or both; optionally azimuth and sd.
    let read (path: string) : Amplitudes = ofTable (Table.read path)

    /// The picks, each with this standard deviation of its noise.
    let withSd (sd: float) (data: Amplitudes) : Amplitudes =
        data.With [ for pick in data.Picks -> Pick(pick.Wave, pick.Angle, pick.Value, Azimuth = pick.Azimuth, Sd = sd) ]

    /// The picks as a table that Amplitudes.read takes: a row for each direction, and a column for each wave.
    let toTable (data: Amplitudes) : Table = Avo.Formats.PickReader.ToTable data

/// Kinds of noise.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Noise =
    /// An sd that is a fraction of each wave's rms amplitude.
    let relative (fraction: float) : Noise = NoiseModel.Relative fraction

    /// One sd for all picks.
    let absolute (sd: float) : Noise = NoiseModel.Absolute sd

    /// The picks with the noise of a seed added. Each then knows its sd.
    let add (noise: Noise) (seed: int) (data: Amplitudes) : Amplitudes = noise.AddTo(data, RandomSource(int64 seed))
