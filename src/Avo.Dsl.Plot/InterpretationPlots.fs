namespace Avo

/// Adds horizons and stacking velocities to Plot.
[<AutoOpen>]
module InterpretationPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// A horizon from above: by x and y if it has them, else by bins. That of a 2-D line is drawn in section.
        let horizonMap (horizon: HorizonMap) : Figure =
            let label = if Horizon.isDepth horizon then "Depth (m)" else "Two-way time (s)"
            let points = horizon.Points

            let figure =
                if horizon.HasCrosslines && not horizon.HasInlines then
                    let line = points |> Seq.map (fun point -> point.Crossline, point.Value) |> Seq.sort
                    Draw.panel 760 480 "CDP" label (fun plot ->
                        Draw.marks ScottPlot.MarkerShape.FilledCircle 4.f (Draw.colour 0) "" line plot
                        plot.Axes.AutoScale()
                        let limits = plot.Axes.GetLimits()
                        plot.Axes.SetLimitsY(limits.Top, limits.Bottom))
                    |> Draw.single ""
                elif horizon.HasPlaces then
                    Plot.map "x (m)" "y (m)" label [ for point in points -> point.X, point.Y, point.Value ]
                else
                    Plot.map "Crossline" "Inline" label [ for p in points -> p.Crossline, p.Inline, p.Value ]

            Plot.titled horizon.Name figure

        /// Stacking velocities and their Dix interval velocities against time, at up to six bins spread through the file.
        let stackingVelocities (velocities: StackingVelocities) : Figure =
            let bins = StackingVelocities.bins velocities
            let shown = bins |> List.splitInto 6 |> List.map (fun group -> group[group.Length / 2])

            let named (inline': int, crossline: int) =
                if inline' = 0 then $"CDP {crossline}" else $"{inline'}, {crossline}"

            let steps (bin: int * int) =
                let intervals = StackingVelocities.intervalsNear bin velocities
                let tops = 0.<s> :: List.map fst intervals
                [ for top, (bottom, velocity) in Seq.zip tops intervals do
                      top, velocity
                      bottom, velocity ]

            [ Track.create "Stacking (m/s)" [ for bin in shown -> named bin, StackingVelocities.near bin velocities ]
              Track.create "Interval (m/s)" [ for bin in shown -> named bin, steps bin ] ]
            |> Plot.logs "Two-way time (s)"
            |> Plot.titled $"Velocities at {shown.Length} of {bins.Length} places"
