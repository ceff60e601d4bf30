namespace Avo

open Avo.Core.Imaging

/// The semblance of one gather against velocity and time.
type VelocityPanel = Avo.Core.Imaging.VelocityPanel

/// A peak of semblance.
type VelocityPick = Avo.Core.Imaging.VelocityPick

/// The picks of every gather of a file.
type VelocityAnalysis = Avo.Core.Imaging.VelocityAnalysis

/// Velocity analysis, normal moveout and the CMP stack.
[<RequireQualifiedAccess>]
module Semblance =
    /// The range of velocities and the window come from the data.
    let defaults: SemblanceSettings = SemblanceSettings()

    /// Refuses settings that no data could be picked with.
    let check (options: SemblanceSettings) : unit = options.Check()

    /// Scans a midpoint gather.
    let panel (options: SemblanceSettings) (gather: Gather) : VelocityPanel = VelocityPanel(gather, options)

    /// The events of a panel, in order of time.
    let picks (panel: VelocityPanel) : VelocityPick list = List.ofArray (panel.Picks())

    /// The gather with the moveout of the picks taken out, and muted where time is over 1.5 t0.
    let nmo (picks: VelocityPick seq) (gather: Gather) : Gather = Nmo.Correct(gather, Seq.toArray picks)

    /// Scans and picks every gather of a file.
    let analyse (run: Run) (options: SemblanceSettings) (gathers: GatherIndex) : VelocityAnalysis =
        Seismic.explained gathers.Notes (fun () ->
            Run.withWork run (fun work -> VelocityAnalysis(gathers.Count, (fun i -> gathers[i]), options, work)))

    /// The CMP stack of an analysis, with a trace for each gather.
    let stack (run: Run) (analysis: VelocityAnalysis) : Gather =
        Run.withWork run (fun work -> Gather.Join(analysis.Stack work))

    /// Writes the CMP stack of an analysis.
    let saveStack (run: Run) (path: string) (analysis: VelocityAnalysis) : unit =
        Run.withWork run (fun work -> Seismic.save path (analysis.Stack work))

    /// The picks of an analysis of these gathers as a table. Those of a cube have their inline and crossline too.
    let toTable (gathers: GatherIndex) (analysis: VelocityAnalysis) : Table =
        let rows =
            [| for index, picks in Seq.indexed analysis.Picks do
                   let header = lazy (gathers.FirstHeader index)
                   for pick in picks -> header.Value, pick |]

        let column (part: VelocityPick -> float) = Array.map (snd >> part) rows

        Table.ofColumns
            [ "cdp", [| for header, _ in rows -> float header.Cdp |]
              "t0_s", column (fun pick -> System.Math.Round(pick.T0, 9))
              "velocity_m_s", column _.Velocity
              "semblance", column _.Semblance
              "fold", column (_.Fold >> float)
              if gathers.IsByBin then
                  "inline", [| for header, _ in rows -> float header.Inline |]
                  "crossline", [| for header, _ in rows -> float header.Crossline |] ]
