namespace Avo

open ScottPlot

/// Adds rock-physics templates to Plot.
[<AutoOpen>]
module TemplatePlots =
    // A finer sweep has only every few of its steps marked and named.
    [<Literal>]
    let private MostTicks = 8

    /// A template's lines of (x, y) over the samples of wells, with its steps joined from line to line.
    let private draw (template: RockTemplate) (place: Rock -> float * float) (wells: Well list) (plot: Plot) : unit =
        let lines =
            [ for name, rocks in RockTemplate.lines template ->
                  name, [| for rock in rocks -> rock |> Option.map place |> Option.defaultValue (nan, nan) |] ]

        let cloud (index: int) (well: Well) =
            let colour = if index = 0 then Draw.grey else Draw.colour (lines.Length + index - 1)
            well.Name, GeneralPanels.finitePairs (Array.map (snd >> place) (Well.rocks well)), (fun (_: int) -> colour)

        // The nodes are a cloud too, so that the axes hold them as well as the samples.
        let nodes = "", GeneralPanels.finitePairs (Seq.collect snd lines), (fun (_: int) -> Draw.grey)
        GeneralPanels.clouds (List.mapi cloud wells @ [ nodes ]) plot

        let steps = template.Along.Values
        let ticks = [ 0 .. (steps.Count + MostTicks - 1) / MostTicks .. steps.Count - 1 ]
        let tie (step: int) = GeneralPanels.finitePairs [ for _, points in lines -> points[step] ]

        for step in ticks do
            Draw.thin Draw.grey "" (tie step) plot

        for index, (name, points) in List.indexed lines do
            Draw.nth index name points plot
            Draw.dots (Draw.colour index) "" (GeneralPanels.finitePairs [ for step in ticks -> points[step] ]) plot

        for step in ticks do
            for point in Array.truncate 1 (tie step) do
                Draw.tag Alignment.LowerLeft (template.Along.Setting.Number steps[step]) point plot

        Draw.legendBeside plot

    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// A template over the samples of any wells, on axes that are each a label and a property of a rock.
        let templateOf
            (xLabel: string, x: Rock -> float<'X>)
            (yLabel: string, y: Rock -> float<'Y>)
            (wells: Well list)
            (template: RockTemplate)
            : Figure =
            Draw.panel 820 520 xLabel yLabel (draw template (fun rock -> float (x rock), float (y rock)) wells)
            |> Draw.single $"Template, marked with {template.Along.Setting}"

        /// A template over the samples of any wells, as vp/vs against P impedance.
        let template (wells: Well list) (template: RockTemplate) : Figure =
            let impedance (rock: Rock) = float (Rock.impedance rock) / 1e6
            templateOf ("P impedance (10⁶ kg/m²s)", impedance) ("vp/vs", Rock.vpVs) wells template
