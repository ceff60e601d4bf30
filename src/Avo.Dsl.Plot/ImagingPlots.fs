namespace Avo

open System
open ScottPlot

module internal ImagingPanels =
    /// The distance along the line of each trace of a section, or its number if the headers give no places.
    let private positions (section: Gather) : float[] * string =
        let first = section.Headers[0]
        let xs = [| for h in section.Headers -> first.CdpX + Double.Hypot(h.CdpX - first.CdpX, h.CdpY - first.CdpY) |]
        if xs.Length > 1 && xs |> Array.pairwise |> Array.forall (fun (a, b) -> b > a) then
            xs, "x (m)"
        else
            Array.init xs.Length ((+) 1 >> float), "Trace"

    /// A section in colour. Gaps in the line stay blank.
    let section
        (map: IColormap)
        (range: float * float)
        (label: string)
        (down: string, scale: float)
        (value: int -> float)
        (traces: Gather)
        : Panel =
        let xs, across = positions traces
        let step = xs |> Array.pairwise |> Array.fold (fun least (a, b) -> min least (b - a)) infinity
        let count =
            if xs.Length > 1 then
                min (int (round ((Array.last xs - xs[0]) / step)) + 1) (20 * xs.Length)
            else
                1
        let grid = if count > 1 then SectionPanels.evenly count xs[0] (Array.last xs) else xs
        let columns = Array.create count -1
        xs
        |> Array.iteri (fun i x ->
            columns[int (round ((x - xs[0]) / max 1e-9 (Array.last xs - xs[0]) * float (count - 1)))] <- i)
        let at (column: int) (sample: int) =
            if columns[column] < 0 then nan else value (columns[column] * traces.Time.Count + sample)
        Draw.panel
            760
            480
            across
            down
            (SectionPanels.traces map range label grid (Array.map ((*) scale) (traces.Time.ToArray())) at)

    let amplitudes (down: string) (scale: float) (traces: Gather) : Panel =
        let clip = SectionPanels.clip traces.Samples
        section Draw.diverging (-clip, clip) "Amplitude" (down, scale) (Array.get traces.Samples >> float) traces

    /// A panel with more drawn on it, within the same limits.
    let over (more: Plot -> unit) (panel: Panel) : Panel =
        let draw (plot: Plot) =
            panel.Draw plot
            let limits = plot.Axes.GetLimits()
            more plot
            plot.Axes.SetLimits limits

        { panel with Draw = draw }

/// Adds velocity panels and stacked sections to Plot.
[<AutoOpen>]
module ImagingPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// A stacked section in colour.
        let section (traces: Gather) : Figure = Draw.single "" (ImagingPanels.amplitudes "Time (s)" 1. traces)

        /// Semblance against velocity and time, with its picks.
        let semblance (panel: VelocityPanel) : Figure =
            let picks, trials = panel.Picks(), Seq.toArray panel.Velocities
            let fastest =
                if picks.Length > 0 then
                    min (Array.last trials) (1.5 * (picks |> Array.maxBy _.Velocity).Velocity)
                else
                    Array.last trials
            let shown = SectionPanels.evenly 300 trials[0] fastest
            let nearest =
                shown
                |> Array.map (fun v -> Seq.indexed trials |> Seq.minBy (fun (_, trial) -> abs (trial - v)) |> fst)
            let value (column: int) (sample: int) = float panel[nearest[column], sample]

            Draw.panel
                560
                480
                "NMO velocity (m/s)"
                "Time (s)"
                (SectionPanels.traces Draw.sequential (0., 1.) "Semblance" shown (panel.Time.ToArray()) value)
            |> ImagingPanels.over (
                Draw.marks MarkerShape.OpenCircle 11.f Colors.Red "" [ for pick in picks -> pick.Velocity, pick.T0 ]
            )
            |> Draw.single ""

        /// The five sections that a function gives. Attributes are shown only where there is an event.
        let crsOf (section: CrsSection -> Gather) : Figure =
            let coherence = (section CrsSection.Coherence).Samples
            let highest = Array.max coherence

            let attribute (which: CrsSection) (label: string) (scale: float) =
                let traces = section which
                let above (share: float32) =
                    Array.map2
                        (fun c value -> if c > share * highest then float32 scale * value else nanf)
                        coherence
                        traces.Samples
                // Strong events set the scale: shallow noise of low fold has curvatures many times theirs.
                let shown, clip = above 0.1f, SectionPanels.clip (above 0.5f)
                let map, range =
                    if which = CrsSection.Knip then
                        Draw.sequential, (0., clip)
                    else
                        Draw.diverging, (-clip, clip)
                ImagingPanels.section map range label ("Time (s)", 1.) (Array.get shown >> float) traces
                |> ImagingPanels.over (fun plot -> plot.DataBackground.Color <- Color.FromHex "#d8d8d8")

            { Title = ""
              Rows =
                List.chunkBySize
                    2
                    [ ImagingPanels.amplitudes "Time (s)" 1. (section CrsSection.Stack)
                      ImagingPanels.section
                          Draw.sequential
                          (0., 1.)
                          "Coherence"
                          ("Time (s)", 1.)
                          (Array.get coherence >> float)
                          (section CrsSection.Coherence)
                      attribute CrsSection.Beta0 "β0 (°)" 1.
                      attribute CrsSection.Knip "K_NIP (1/km)" 1000.
                      attribute CrsSection.Kn "K_N (1/km)" 1000. ] }

        /// The stack, the coherence and the three attributes.
        let crs (sections: CrsSections) : Figure = crsOf (fun which -> Crs.section which sections)
