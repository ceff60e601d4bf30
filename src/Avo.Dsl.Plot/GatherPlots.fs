namespace Avo

open System

module internal GatherPanels =
    let private height = 760

    let span (gather: AngleGather) : float * float = gather.Time.Start, gather.Time.End

    /// One colour scale for gathers that are to be compared.
    let clipOf (gathers: AngleGather list) : float =
        let sizes = gathers |> Seq.collect _.Traces |> Seq.collect (Seq.map abs) |> Seq.sort |> Seq.toArray
        [ sizes[int (0.998 * float sizes.Length)]; 0.5 * Array.last sizes; 1e-12 ]
        |> List.find (fun size -> size > 1e-3 * Array.last sizes)

    let scaled (clip: float) (title: string) (timeLabel: string) (times: float * float) (gather: AngleGather) : Panel =
        let angles = [| for angle in gather.Angles -> Double.RadiansToDegrees angle |]

        // Angles need not be evenly spaced or in order, so each column of the image shows the nearest trace.
        let count = if angles.Length > 1 then 4 * angles.Length else 1
        let xs =
            Array.init count (fun i ->
                Array.min angles + (Array.max angles - Array.min angles) * float i / float (max 1 (count - 1)))
        let nearest =
            xs
            |> Array.map (fun x -> Seq.indexed angles |> Seq.minBy (fun (_, angle) -> abs (angle - x)) |> fst)
        let values = Array2D.init gather.Time.Count count (fun sample column -> gather.Traces[nearest[column]][sample])

        Draw.panel (if timeLabel = "" then 380 else 440) height "Angle of incidence (°)" timeLabel (fun plot ->
            Draw.image Draw.diverging (-clip, clip) "Amplitude" xs (gather.Time.ToArray()) values plot
            plot.Title(Avo.Core.Wording.Printable title)
            Draw.downwards times 125.f plot)

    let gather (timeLabel: string) (times: float * float) (only: AngleGather) : Panel =
        scaled (clipOf [ only ]) (string only.Wave) timeLabel times only

    let track
        (yLabel: string)
        (range: float * float)
        (label: string)
        (logs: (string * (float * float) seq) list)
        : Panel =
        Draw.panel (if yLabel = "" then 200 else 260) height label yLabel (fun plot ->
            logs |> List.iteri (fun i (name, points) -> Draw.thin (Draw.colour i) name points plot)
            plot.Axes.AutoScale()
            Draw.downwards range 12.f plot)

    /// The velocities and the density of a list of (position, rock), as two tracks.
    let elastic
        (yLabel: string)
        (range: float * float)
        (rocks: (float * Avo.Core.Elasticity.IsotropicRock) list)
        : Panel list =
        let log (part: Avo.Core.Elasticity.IsotropicRock -> float) : (float * float) seq =
            [ for y, rock in rocks -> part rock / 1000., y ]
        [ track yLabel range "Velocity (km/s)" [ "vp", log _.Vp; "vs", log _.Vs ]
          track "" range "Density (g/cm³)" [ "", log _.Rho ] ]

    let beside
        (title: string)
        (rocks: (float * Avo.Core.Elasticity.IsotropicRock) list)
        (gathers: AngleGather list)
        : Figure =
        let times =
            gathers
            |> List.map span
            |> List.fold (fun (a, b) (c, d) -> min a c, max b d) (0., List.max (List.map fst rocks))
        { Title = title
          Rows = [ elastic "Two-way time (s)" times rocks @ List.map (gather "" times) gathers ] }

    let alone (only: AngleGather) : Figure = Draw.single "" (gather "Two-way time (s)" (span only) only)

    /// A well's samples at the given positions, with NaN where one is not usable or a gap follows.
    let ofWell (positions: float seq) (well: Well) : (float * Avo.Core.Elasticity.IsotropicRock) list =
        let blank, gapTops = Avo.Core.Elasticity.IsotropicRock(nan, nan, nan), set [ for gap in well.Gaps() -> gap.Top ]

        [ for i, y in Seq.indexed positions do
              if well.IsUsable i then y, well[i]
              if well.IsUsable i && gapTops.Contains well.Depth[i] then
                  y, blank ]

/// Adds gathers and logs to Plot.
[<AutoOpen>]
module GatherPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// An angle gather in colour.
        let angleGather (gather: AngleGather) : Figure = GatherPanels.alone gather

        /// Named angle gathers side by side, on one colour scale.
        let angleGathers (named: (string * AngleGather) list) : Figure =
            let clip = GatherPanels.clipOf (List.map snd named)
            { Title = ""
              Rows =
                [ [ for name, gather in named ->
                        GatherPanels.scaled clip name "Two-way time (s)" (GatherPanels.span gather) gather ] ] }

        /// A well's logs in two-way time, beside gathers made from it. Gaps in the logs stay blank.
        let wellBeside (gathers: AngleGather list) (well: Well) : Figure =
            GatherPanels.beside well.Name (GatherPanels.ofWell (Seq.map float (Well.times well)) well) gathers

        /// A level model's layers in two-way time, beside gathers made from it.
        let modelBeside (gathers: AngleGather list) (model: Model) : Figure =
            let times = List.map float (Model.times model)
            let last = List.max (0. :: times @ [ for gather in gathers -> gather.Time.End ])

            let steps =
                [ 0., model.Layers.Head.Rock.Medium.Vertical
                  for time, at in List.zip times (Model.interfaces model) do
                      yield! [ time, at.Upper.Medium.Vertical; time, at.Lower.Medium.Vertical ]
                  last, (List.last model.Layers).Rock.Medium.Vertical ]

            GatherPanels.beside "" steps gathers

        /// Marks a two-way time across all panels of a figure of logs and gathers.
        let markTime (time: float<s>) (figure: Figure) : Figure =
            let mark (panel: Panel) =
                let draw (plot: ScottPlot.Plot) =
                    panel.Draw plot
                    plot.Add.HorizontalLine(float time, 1.5f, ScottPlot.Colors.Black, ScottPlot.LinePattern.Dotted)
                    |> ignore<ScottPlot.Plottables.HorizontalLine>

                { panel with Draw = draw }

            { figure with Rows = List.map (List.map mark) figure.Rows }
