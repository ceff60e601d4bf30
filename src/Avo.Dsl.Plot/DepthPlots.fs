namespace Avo

open ScottPlot

/// Adds horizons, depth images and AVA curves to Plot.
[<AutoOpen>]
module DepthPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// The picks of each horizon, over a stack if one is given.
        let horizons (stack: Gather option) (horizons: Horizons) : Figure =
            let picks (plot: Plot) =
                for index, some in Seq.indexed horizons.Picks do
                    Draw.marks
                        MarkerShape.FilledCircle
                        3.f
                        (Draw.colour (index + 2))
                        $"{index + 1}"
                        [ for pick in some -> pick.X0, pick.T0 ]
                        plot

            let alone (plot: Plot) =
                picks plot
                plot.Axes.AutoScale()
                Draw.downwards (0., plot.Axes.GetLimits().Top) 20.f plot

            match stack with
            | Some section -> ImagingPanels.amplitudes "Time (s)" 1. section |> ImagingPanels.over picks
            | None -> Draw.panel 760 480 "x (m)" "Time (s)" alone
            |> Draw.single ""

        /// A depth section, with a model's interfaces dotted over it if one is given.
        let depthImage (model: Model option) (image: DepthImage) : Figure =
            let xs = Raster.evenly 300 (image.X 0) (image.X(image.Section.Count - 1))

            let interfaces (plot: Plot) =
                for surface in model |> Option.toList |> Seq.collect (Model.toRays >> _.Interfaces) do
                    Draw.styledLine LinePattern.Dotted 1.f Colors.Black "" [ for x in xs -> x, surface.At x ] plot

            ImagingPanels.amplitudes "Depth (m)" 1000. image.Section
            |> ImagingPanels.over interfaces
            |> Draw.single ""

        /// An image gather against offset.
        let imageGather (gather: Gather) : Figure =
            let offsets = Raster.evenly gather.Count gather.Headers[0].Offset (Seq.last gather.Headers).Offset

            let draw (plot: Plot) =
                let traces = SectionPanels.raster offsets 1000. gather
                let xs, columns = Array.zip traces.Xs traces.Columns |> Array.sortBy fst |> Array.unzip
                SectionPanels.amplitudes 1000. { traces with Xs = xs; Columns = columns } plot

            Draw.panel 480 480 "Offset (m)" "Depth (m)" draw
            |> Draw.single $"x = %.0f{gather.Headers[0].CdpX} m"

        /// Amplitude against offset and against angle.
        let ava (curves: AvaCurve seq) : Figure =
            let panel (label: string) (position: Avo.Core.Imaging.AvaSample -> float) =
                Draw.panel 640 460 label "Amplitude × spreading" (fun plot ->
                    for index, curve in Seq.indexed curves do
                        let points = [ for sample in curve.Samples -> position sample, sample.Amplitude ]
                        Draw.dots (Draw.colour index) $"{curve.Interface} at %.0f{curve.X} m" points plot
                    Draw.legendBeside plot)

            { Title = ""
              Rows =
                [ [ panel "Offset (m)" _.Offset
                    panel "Angle of incidence (°)" (_.Angle >> Units.ofRadians >> float) ] ] }
