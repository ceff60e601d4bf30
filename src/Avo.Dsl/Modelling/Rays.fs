namespace Avo

open Avo.Core.Numerics
open Avo.Core.Rays

/// A PP reflection between two places on the surface.
type Arrival = Avo.Core.Rays.Arrival

/// An event of the zero-offset section with its CRS attributes.
type CrsPick = Avo.Core.Rays.CrsPick

/// A modelled line. Its gathers are made as they are asked for.
type SyntheticLine = Avo.Core.Rays.SyntheticLine

/// Rays in the plane of a line.
[<RequireQualifiedAccess>]
module Rays =
    /// Every primary reflection from a source to each receiver: by receiver, then reflector, then time.
    let between (source: float<m>) (receivers: float<m> seq) (model: Model) : Arrival list =
        LineRays.Arrivals(Model.toRays model, float source, [| for x in receivers -> float x |])
        |> List.ofArray

    /// The true CRS attributes of an interface, counted from 1, at midpoints. They are in order along the reflector.
    let attributes (reflector: int) (midpoints: float<m> seq) (model: Model) : CrsPick list =
        LineRays.Attributes(Model.toRays model, reflector, Seq.map float midpoints) |> List.ofArray

/// Modelled 2-D lines.
[<RequireQualifiedAccess>]
module Line =
    /// What a survey would record over a model, with the noise of a seed.
    let model (survey: LineSurvey) (seed: int) (model: Model) : SyntheticLine =
        SyntheticLine(Model.toRays model, survey, RandomSource(int64 seed))

    /// What a survey would record of only some reflectors of a model, counted from 1, with the noise of a seed.
    let modelOnly (reflectors: int list) (survey: LineSurvey) (seed: int) (model: Model) : SyntheticLine =
        SyntheticLine(Model.toRays model, survey, RandomSource(int64 seed), reflectors)

    /// All traces of a modelled line, in memory.
    let traces (line: SyntheticLine) : Gather = Gather.Join(line.Gathers Work.AllCores)

    /// Models the gathers and writes them as they come, as SEG-Y, or as SU if the path ends in .su.
    let save (run: Run) (path: string) (line: SyntheticLine) : unit =
        Run.withWork run (fun work -> Seismic.save path (line.Gathers work))
