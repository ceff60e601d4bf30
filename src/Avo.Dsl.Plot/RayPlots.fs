namespace Avo

open System
open Avo.Core.Rays
open ScottPlot

module internal SectionPanels =
    let evenly (count: int) (first: float) (last: float) : float[] =
        Array.init count (fun i -> first + (last - first) * float i / float (count - 1))

    /// The size that all but the largest few values stay under.
    let clip (values: float32[]) : float =
        let stride = 1 + values.Length / 200_000
        let sizes =
            [| for i in 0..stride .. values.Length - 1 -> float (abs values[i]) |]
            |> Array.filter Double.IsFinite
            |> Array.sort
        if sizes.Length = 0 then
            1.
        else
            List.max [ sizes[int (0.995 * float sizes.Length)]; 0.01 * Array.last sizes; 1e-30 ]

    /// Traces side by side, thinned to what a figure can show.
    let traces
        (map: IColormap)
        (range: float * float)
        (label: string)
        (xs: float[])
        (ys: float[])
        (value: int -> int -> float)
        (plot: Plot)
        : unit =
        let across, down = 1 + xs.Length / 1500, 1 + ys.Length / 2500
        let thin (step: int) (all: float[]) = [| for i in 0..step .. all.Length - 1 -> all[i] |]
        let xs, ys = thin across xs, thin down ys
        Draw.image
            map
            range
            label
            xs
            ys
            (Array2D.init ys.Length xs.Length (fun row column -> value (column * across) (row * down)))
            plot
        Draw.downwards (ys[0], Array.last ys) 130.f plot

    let interfaces (colour: Color) (xs: float[]) (earth: RayModel) (plot: Plot) : unit =
        for surface in earth.Interfaces do
            Draw.thin colour "" [ for x in xs -> x, surface.At x ] plot

    /// vp in colour between two x, with the interfaces and some paths.
    let model (left: float, right: float) (paths: (int * (float * float) list) list) (earth: RayModel) : Panel =
        let xs = evenly 400 left right
        let depths =
            [ for surface in earth.Interfaces do
                  for x in xs -> surface.At x ]
            @ (paths |> List.collect snd |> List.map snd)
        let zs = evenly 300 (List.min depths) (List.max depths + max 50. (0.1 * (List.max depths - List.min depths)))
        let known (x: float) (z: float) =
            z >= earth.Interfaces[0].At x
            && (earth.Reflectors < earth.Layers.Count || z <= earth.Interfaces[earth.Reflectors].At x)
        let values =
            Array2D.init zs.Length xs.Length (fun i j ->
                if known xs[j] zs[i] then earth.VelocityAt(xs[j], zs[i]) else nan)
        let speeds = values |> Seq.cast<float> |> Seq.filter Double.IsFinite |> Seq.toArray
        let pale = Colormaps.CustomInterpolated(Color.FromHex [ "#FFFBE6"; "#D9EAD3"; "#A9CCE3"; "#9B8FC4" ])

        Draw.panel 900 480 "x (m)" "Depth (m)" (fun plot ->
            traces pale (Array.min speeds, Array.max speeds) "vp (m/s)" xs zs (fun j i -> values[i, j]) plot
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

        /// Recorded traces in colour, in their own order.
        let gather (gather: Gather) : Figure =
            let clip, numbers = SectionPanels.clip gather.Samples, Array.init gather.Count ((+) 1 >> float)
            let value (trace: int) (sample: int) = float gather.Samples[trace * gather.Time.Count + sample]
            Draw.single
                ""
                (Draw.panel
                    520
                    480
                    "Trace"
                    "Time (s)"
                    (SectionPanels.traces Draw.diverging (-clip, clip) "Amplitude" numbers (gather.Time.ToArray()) value))
