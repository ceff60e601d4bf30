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
            SectionPanels.numbers section, "Trace"

    /// A panel of a section. Gaps in the line stay blank.
    let section (down: string, perSecond: float) (draw: Raster -> Plot -> unit) (traces: Gather) : Panel =
        let xs, across = positions traces
        Draw.panel 760 480 across down (fun plot ->
            draw (Raster.withGaps (SectionPanels.raster xs perSecond traces)) plot)

    let amplitudes (down: string) (perSecond: float) (traces: Gather) : Panel =
        section (down, perSecond) (SectionPanels.amplitudes perSecond) traces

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
        /// A stacked section in colour, with a display gain if it fades.
        let section (traces: Gather) : Figure = Draw.single "" (ImagingPanels.amplitudes "Time (s)" 1. traces)

        /// Semblance against velocity and time, with its picks.
        let semblance (panel: VelocityPanel) : Figure =
            let picks, trials = panel.Picks(), Seq.toArray panel.Velocities
            let fastest =
                if picks.Length > 0 then
                    min (Array.last trials) (1.5 * (picks |> Array.maxBy _.Velocity).Velocity)
                else
                    Array.last trials
            let shown = Raster.evenly 300 trials[0] fastest
            let nearest = Array.map (Raster.nearest trials) shown
            let value (column: int) (sample: int) = float panel[nearest[column], sample]

            Draw.panel
                560
                480
                "NMO velocity (m/s)"
                "Time (s)"
                (Draw.section
                    Palette.sequential.Value
                    (0., 1.)
                    "Semblance"
                    (Raster.ofFunction shown (panel.Time.ToArray()) value))
            |> ImagingPanels.over (
                Draw.marks MarkerShape.OpenCircle 11.f Colors.Red "" [ for pick in picks -> pick.Velocity, pick.T0 ]
            )
            |> Draw.single ""

        /// The five sections that a function gives. Attributes are shown only where there is an event.
        let crsOf (section: CrsSection -> Gather) : Figure =
            let coherence = section CrsSection.Coherence
            let highest = Array.max coherence.Samples
            let inTime = ImagingPanels.section ("Time (s)", 1.)

            let attribute (which: CrsSection) (label: string) (scale: float32) =
                let traces = section which
                let above (share: float32) =
                    Array.map2
                        (fun c value -> if c > share * highest then scale * value else nanf)
                        coherence.Samples
                        traces.Samples

                let draw (raster: Raster) (plot: Plot) =
                    // The bulk of strong events sets the scale: shallow noise has curvatures many times theirs.
                    let sizes = above 0.5f |> Array.map (abs >> float)
                    let struct (_, upperQuartile) = Avo.Core.Signal.DisplayScale.Middle(sizes, 50.)
                    let struct (_, nearlyAll) = Avo.Core.Signal.DisplayScale.Middle(sizes, 98.)
                    let clip = min nearlyAll (3. * upperQuartile)

                    if which = CrsSection.Knip then
                        Draw.section Palette.sequential.Value (0., clip) label raster plot
                    else
                        Draw.section Palette.diverging.Value (-clip, clip) label raster plot

                    Draw.greyBackground plot

                inTime draw (Gather(traces.Headers, traces.Time, above 0.1f))

            { Title = ""
              Rows =
                List.chunkBySize
                    2
                    [ ImagingPanels.amplitudes "Time (s)" 1. (section CrsSection.Stack)
                      inTime (Draw.section Palette.sequential.Value (0., 1.) "Coherence") coherence
                      attribute CrsSection.Beta0 "β0 (°)" 1.f
                      attribute CrsSection.Knip "K_NIP (1/km)" 1000.f
                      attribute CrsSection.Kn "K_N (1/km)" 1000.f ] }

        /// The stack, the coherence and the three attributes.
        let crs (sections: CrsSections) : Figure = crsOf (fun which -> Crs.section which sections)
