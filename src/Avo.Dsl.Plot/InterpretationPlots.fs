namespace Avo

/// Adds horizons, stacking velocities, well paths, checkshots and tops to Plot.
[<AutoOpen>]
module InterpretationPlots =
    let private depthLabel (kind: DepthKind) : string = $"{Avo.Core.Signal.DepthKinds.Label kind} (m)"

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

        /// A well path's measured depth and distance from its head against vertical depth, and its course from above.
        let wellPath (path: WellPath) : Figure =
            let stations = WellPath.stations path
            let measured = [ for i in 0..200 -> stations[0] + (Array.last stations - stations[0]) * float i / 200. ]
            let along = [ for md in measured -> WellPath.verticalAt md path, md ]
            let lengths = Track.create "MD (m)" [ ("", along) ]

            if path.HasPlan then
                let places = [ for md in measured -> WellPath.positionAt md path ]
                let reach (place: WellPosition) =
                    System.Double.Hypot(float (place.X - places.Head.X), float (place.Y - places.Head.Y))
                let reaches = Track.create "Reach (m)" [ ("", [ for place in places -> place.Tvd, reach place ]) ]

                let fromAbove (plot: ScottPlot.Plot) =
                    Draw.line (Draw.colour 0) "" [| for place in places -> float place.X, float place.Y |] plot
                    plot.Axes.SquareUnits()

                [ Plot.logs "TVD (m)" [ lengths; reaches ]
                  Draw.panel 560 560 "East (m)" "North (m)" fromAbove |> Draw.single "From above" ]
                |> Plot.grid 3 "Well path"
            else
                Plot.logs "TVD (m)" [ lengths ] |> Plot.titled "Well path"

        /// A checkshot's two-way times against depth, and the velocity between each shot and the next.
        let checkshot (checkshot: Checkshot) : Figure =
            let shots = Array.zip (Checkshot.depths checkshot) (Checkshot.times checkshot)

            let steps =
                [ for ((top, _), (bottom, _)), velocity in
                      Seq.zip (Array.pairwise shots) (checkshot.IntervalVelocities()) do
                      top, velocity
                      bottom, velocity ]

            [ Track.create "Two-way time (s)" [ ("", shots) ]; Track.create "Interval (m/s)" [ ("", steps) ] ]
            |> Plot.logs (depthLabel checkshot.DepthKind)
            |> Plot.titled "Checkshot"

        /// Tops as named lines, beside the thickness down to the next.
        let tops (tops: Tops) : Figure =
            let named = Tops.depths tops
            let depths = List.map snd named
            let margin = max 10.<m> ((List.last depths - depths.Head) / 20.)

            let thicknesses =
                [ depths.Head - margin, 0.<m>
                  depths.Head, 0.<m>
                  for top, bottom in List.pairwise depths do
                      top, bottom - top
                      bottom, bottom - top
                  List.last depths, 0.<m>
                  List.last depths + margin, 0.<m> ]

            Plot.logs (depthLabel tops.DepthKind) [ Track.create "Thickness (m)" [ ("", thicknesses) ] ]
            |> Plot.withTops named
            |> Plot.titled "Tops"
