namespace Avo

open System
open Avo.Core.Rays

/// Adds walkaways to Plot.
[<AutoOpen>]
module WalkawayPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Vertical slowness against the angle of polarization, as picked and as a ratio to that of an isotropic rock,
        /// with what the named fits predict.
        let walkaway (data: WalkawayPicks) (fits: (string * Estimate) list) : Figure =
            let speed = Avo.Core.Inversion.VspEquation.ReferenceVelocity data.Picks
            let angle (pick: VspPick) =
                Double.RadiansToDegrees(atan2 (pick.Polarization.Dot pick.Line) pick.Polarization.Z)

            let panel (label: string) (value: VspPick -> float -> float) =
                Draw.panel 720 460 "Polarization from the downward vertical (°)" label (fun plot ->
                    let points (slownesses: float seq) =
                        Seq.map2 (fun pick p3 -> angle pick, value pick p3) data.Picks slownesses
                        |> Seq.filter (snd >> Double.IsFinite)

                    Draw.marks
                        ScottPlot.MarkerShape.FilledCircle
                        7.f
                        (ScottPlot.Color.FromHex "#bbbbbb")
                        "picks"
                        (points (data.Picks |> Seq.map _.P3))
                        plot
                    for index, (name, fit) in List.indexed fits do
                        Draw.marks
                            ScottPlot.MarkerShape.FilledCircle
                            2.5f
                            (Draw.colour index)
                            name
                            (points fit.Predicted)
                            plot
                    Draw.legendBeside plot)

            { Title = ""
              Rows =
                [ [ panel "p3 (s/km)" (fun _ p3 -> 1000. * p3)
                    panel "α p3 / g3" (fun pick p3 ->
                        if abs pick.Polarization.Z > 0.15 then speed * p3 / pick.Polarization.Z else nan) ] ] }
