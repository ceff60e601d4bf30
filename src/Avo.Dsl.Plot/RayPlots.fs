namespace Avo

open System
open Avo.Core.Rays
open ScottPlot

module internal SectionPanels =
    /// Recorded and stacked traces get a gain if they fade.
    let private style: TraceStyle = { Gain = DisplayGain.WhereNeeded; Percentile = 99.; Wiggles = false }

    /// The traces of a gather at increasing places. The vertical axis is its time multiplied by a factor.
    let raster (xs: float[]) (perSecond: float) (gather: Gather) : Raster =
        let shown, samples = Raster.shown gather.Count, gather.Time.Count

        { Xs = Array.map (Array.get xs) shown
          Ys = Array.map ((*) perSecond) (gather.Time.ToArray())
          Columns =
            shown
            |> Array.map (fun trace -> Array.init samples (fun i -> float gather.Samples[trace * samples + i])) }

    let numbers (gather: Gather) : float[] = Array.init gather.Count (fun i -> float (i + 1))

    /// Seismic amplitudes. Values that are never negative, such as velocities, get a plain scale and no gain.
    let amplitudes (perSecond: float) (traces: Raster) (plot: Plot) : unit =
        let anyIs (test: float -> bool) = traces.Columns |> Array.exists (Array.exists test)

        if anyIs (fun value -> value < 0.) || not (anyIs (fun value -> value > 0.)) then
            let set: TraceSet = { Raster = traces; PerSecond = perSecond }
            Draw.traces (TraceDisplay(style, [ set ])) true set plot
        else
            let map, range = Palette.forValues (Raster.values traces)
            Draw.section map range "Value" traces plot

    let interfaces (colour: Color) (xs: float[]) (earth: RayModel) (plot: Plot) : unit =
        for surface in earth.Interfaces do
            Draw.thin colour "" [ for x in xs -> x, surface.At x ] plot

    /// vp in colour between two x, with the interfaces and some paths.
    let model (left: float, right: float) (paths: (int * (float * float) list) list) (earth: RayModel) : Panel =
        let xs = Raster.evenly 400 left right
        let depths =
            [ for surface in earth.Interfaces do
                  for x in xs -> surface.At x ]
            @ (paths |> List.collect snd |> List.map snd)
        let zs =
            Raster.evenly 300 (List.min depths) (List.max depths + max 50. (0.1 * (List.max depths - List.min depths)))
        let known (x: float) (z: float) =
            z >= earth.Interfaces[0].At x
            && (earth.Reflectors < earth.Layers.Count || z <= earth.Interfaces[earth.Reflectors].At x)
        let vp = Raster.ofFunction xs zs (fun j i -> if known xs[j] zs[i] then earth.VelocityAt(xs[j], zs[i]) else nan)
        let speeds = Raster.values vp |> Array.filter Double.IsFinite

        Draw.panel 900 480 "x (m)" "Depth (m)" (fun plot ->
            Draw.section Palette.pale.Value (Array.min speeds, Array.max speeds) "vp (m/s)" vp plot
            for index, path in paths do
                Draw.thin (Draw.colour index) "" path plot
            interfaces Colors.Black xs earth plot)

    let extent (earth: RayModel) (others: float list) : float * float =
        match
            others,
            [ for surface in earth.Interfaces do
                  if not surface.IsLevel then yield! surface.Knots ]
        with
        | [], [] -> -1000., 1000.
        | [], knots -> List.min knots, List.max knots
        | xs, _ -> let margin = 100. + 0.1 * (List.max xs - List.min xs) in List.min xs - margin, List.max xs + margin

/// Adds models, rays and recorded gathers to Plot.
[<AutoOpen>]
module RayPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// A model's vp and interfaces, with the rays of some arrivals.
        let rays (arrivals: Arrival seq) (model: Model) : Figure =
            let earth = Model.toRays model
            let paths =
                [ for arrival in arrivals ->
                      arrival.Interface - 1, [ for struct (x, z) in LineRays.Path(earth, arrival) -> x, z ] ]
            Draw.single
                ""
                (SectionPanels.model
                    (SectionPanels.extent earth (paths |> List.collect snd |> List.map fst))
                    paths
                    earth)

        /// A model's vp and interfaces.
        let model (model: Model) : Figure = rays [] model

        /// The rays of a walkaway's first line, from about twenty of its sources.
        let walkawayRays (survey: WalkawaySurvey) (model: Model) : Figure =
            let earth = Model.toRays model
            let tracer = WellRays(earth, survey.Depth, survey.Reflector)

            let paths =
                [ for wave in tracer.Waves do
                      for offset in
                          survey.Offsets |> Seq.chunkBySize (1 + survey.Offsets.Count / 21) |> Seq.map Array.head do
                          for ray in tracer.Trace(wave, offset, survey.Azimuths[0]) |> Option.ofObj |> Option.toList ->
                              int wave, [ for point in ray.Path -> point.Dot ray.Pick.Line, point.Z ] ]

            Draw.single "" (SectionPanels.model (SectionPanels.extent earth (List.ofSeq survey.Offsets)) paths earth)

        /// Recorded traces in colour, in their own order, with a display gain if they fade.
        let gather (gather: Gather) : Figure =
            Draw.panel 520 480 "Trace" "Time (s)" (fun plot ->
                SectionPanels.amplitudes 1. (SectionPanels.raster (SectionPanels.numbers gather) 1. gather) plot)
            |> Draw.single ""
