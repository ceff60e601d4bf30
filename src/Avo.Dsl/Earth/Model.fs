namespace Avo

open System.ComponentModel
open Avo.Core

/// Two rocks in welded contact: all that a plane-wave coefficient depends on.
[<StructuredFormatDisplay "{Text}">]
type Interface =
    {
        /// What figures call it.
        Label: string
        /// The rock just above.
        Upper: Rock
        /// The rock just below.
        Lower: Rock
    }

    member private this.Text = Wording.Printable $"{this.Label}\nabove: {this.Upper}\nbelow: {this.Lower}"
    override this.ToString() = this.Text

/// Interfaces without a model.
[<RequireQualifiedAccess>]
module Interface =
    /// One rock on another. Every fault of either is reported.
    let between (upper: Rock) (lower: Rock) : Interface =
        let faults =
            [ for fault in Rock.faults upper -> $"The upper rock: {fault}"
              for fault in Rock.faults lower -> $"The lower rock: {fault}" ]

        if not faults.IsEmpty then
            refuse (String.concat "\n" faults)
        { Label = "interface"; Upper = upper; Lower = lower }

    /// The interface as a line along that azimuth sees it: curves, which run along x1, then run along the line.
    let atAzimuth (azimuth: float<deg>) (at: Interface) : Interface =
        { Label = $"{at.Label}, azimuth {number azimuth}°"
          Upper = Rock.rotate X3 -azimuth at.Upper
          Lower = Rock.rotate X3 -azimuth at.Lower }

/// A layer with the surfaces above and below it, as far as the model gives them.
type internal Placed = { Layer: Layer; Top: Surface option; Bottom: Surface option }

/// Valid layers from the top down. One model drives every kind of modelling.
[<StructuredFormatDisplay "{Text}">]
type Model =
    private
        { Surface: float<m>
          Stack: Placed list
          Remarks: string list }

    /// The depth of the top of the first layer.
    member model.Top: float<m> = model.Surface

    /// The layers, from the top down.
    member model.Layers: Layer list = [ for placed in model.Stack -> placed.Layer ]

    /// What was assumed in making it.
    member model.Notes: string list = model.Remarks

    member internal model.Placed: Placed list = model.Stack

    member private model.Text =
        let graded = model.Layers |> List.exists (fun layer -> layer.Trend <> Trend.Uniform)
        let short (value: float<'U>) = number (System.Math.Round(float value, 1))

        let depths (surface: Surface) =
            let all = List.map snd surface.Points
            if Surface.isLevel surface then
                short all.Head
            else
                $"{short (List.min all)}–{short (List.max all)}"

        let row (index: int, { Layer = layer; Top = top }: Placed) =
            [ $"{index + 1} {layer.Name}"
              top |> Option.map depths |> Option.defaultValue ""
              short layer.Rock.Vp
              if layer.VpOnly then
                  yield! [ "unknown"; "unknown" ]
              else
                  if layer.Rock.Vs = 0.<m / s> then "fluid" else short layer.Rock.Vs
                  short layer.Rock.Rho
              if graded then string layer.Trend
              if not layer.Rock.Anisotropy.IsIsotropic then
                  string layer.Rock.Anisotropy ]

        let all = List.indexed model.Stack

        let rows =
            if all.Length <= 24 then
                List.map row all
            else
                List.map row all[..9] @ [ [ $"… {all.Length - 20} more" ] ] @ List.map row all[all.Length - 10 ..]

        let heading = [ "layer"; "top m"; "vp m/s"; "vs m/s"; "rho kg/m^3"; if graded then "gradient" ]
        Wording.WithNotes(columns (heading :: rows), model.Remarks)

    override model.ToString() = model.Text

/// Building models and taking them apart.
[<RequireQualifiedAccess>]
module Model =
    let private place (top: float<m>) (layers: Layer list) : Placed list =
        let step (above: Surface option) (layer: Layer) =
            let below =
                match layer.Base with
                | _ when (Layer.baseFault layer).IsSome -> None
                | Thickness height ->
                    above |> Option.map (fun s -> { Points = [ for x, z in s.Points -> x, z + height ] })
                | Bottom surface -> Some surface
                | Unbounded -> None

            let atTop =
                match layer.RockDepth, above with
                | Some depth, Some surface when (Layer.faults layer).IsEmpty ->
                    let vp = layer.Trend.Core.Above(float layer.Rock.Vp, float (depth - Surface.meanDepth surface))
                    { layer with Rock = Rock.withVp (vp * 1.<m / s>) layer.Rock; RockDepth = None }
                | _ -> layer

            { Layer = atTop; Top = above; Bottom = below }, below

        layers |> List.mapFold step (Some(Surface.level top)) |> fst

    let private placementFaults (placed: Placed) : string list =
        match placed.Top, placed.Bottom with
        | Some top, Some bottom ->
            let knots = [ top; bottom ] |> List.filter (Surface.isLevel >> not) |> List.collect _.Points

            let xs =
                match knots |> List.map fst |> List.sort with
                | [] -> [ 0.<m> ]
                | sorted ->
                    [ for a, b in List.pairwise sorted do
                          for i in 0..16 -> a + (b - a) * float i / 16. ]

            let above, below = Surface.spline top, Surface.spline bottom
            let thinnest = xs |> List.minBy (fun x -> below.At(float x) - above.At(float x))
            let reach =
                [ for x in xs do
                      for spline in [ above; below ] -> spline.At(float x) * 1.<m> - Surface.meanDepth top ]
            let vp, trend = placed.Layer.Rock.Vp, placed.Layer.Trend
            let slowest =
                if trend.IsToBottom then
                    vp
                else
                    List.min [ for depth in reach -> trend.Core.Below(float vp, float depth) * 1.<m / s> ]

            [ if below.At(float thinnest) < above.At(float thinnest) then
                  $"its bottom ({number (below.At(float thinnest))} m) is above its top ({number (above.At(float thinnest))} m) at x = {number thinnest} m. Interfaces must not cross."
              if slowest <= 0.<m / s> && placed.Layer.Rock.Vp > 0.<m / s> then
                  $"its gradient takes vp down to {number slowest} m/s within the layer." ]
        | None, _ when placed.Layer.RockDepth.IsSome ->
            [ "atDepth needs the depth of its top: give the layers above a thickness." ]
        | _ -> []

    let internal tryBuild (top: float<m>) (notes: string list) (layers: Layer seq) : Result<Model, string list> =
        let finite = System.Double.IsFinite(float top)
        let stack = place (if finite then top else 0.<m>) (List.ofSeq layers)

        let faults =
            [ if stack.IsEmpty then
                  yield "A model needs at least one layer."
              if not finite then
                  yield "The depth of the model's top must be a finite number."
              for index, placed in List.indexed stack do
                  for fault in Layer.faults placed.Layer @ placementFaults placed ->
                      $"Layer {index + 1} {Wording.Quoted placed.Layer.Name}: {fault}" ]

        if faults.IsEmpty then
            Ok { Surface = top; Stack = stack; Remarks = notes }
        else
            Error faults

    let internal build (top: float<m>) (notes: string list) (layers: Layer seq) : Model =
        tryBuild top notes layers |> Result.defaultWith (String.concat "\n" >> refuse)

    /// The model of the layers, starting at depth zero; or every fault that it has.
    let tryCreate (layers: Layer seq) : Result<Model, string list> = tryBuild 0.<m> [] layers

    /// The model of the layers, starting at depth zero. An error lists every fault.
    let create (layers: Layer seq) : Model = build 0.<m> [] layers

    /// The model with its first layer starting at a depth.
    let startingAt (top: float<m>) (model: Model) : Model = build top model.Notes model.Layers

    /// The model with each layer changed, and checked again.
    let map (change: Layer -> Layer) (model: Model) : Model = build model.Top model.Notes (List.map change model.Layers)

    let private indexOf (name: string) (model: Model) : int =
        match
            [ for index, layer in List.indexed model.Layers do
                  if layer.Name = name then index ]
        with
        | [ index ] -> index
        | [] ->
            refuse
                $"The model has no layer \"{name}\". It has: {Wording.Listed([ for layer in model.Layers -> layer.Name ], 20)}."
        | several -> refuse $"{several.Length} layers are named \"{name}\". Give each a name of its own."

    /// The layer of that name.
    let find (name: string) (model: Model) : Layer = model.Layers[indexOf name model]

    /// The model with one layer changed, and checked again.
    let update (name: string) (change: Layer -> Layer) (model: Model) : Model =
        let target = find name model
        map (fun layer -> if layer.Name = target.Name then change layer else layer) model

    /// The model with every layer uniform, at the velocities of its top.
    let withoutGradients (model: Model) : Model = map (fun layer -> { layer with Trend = Trend.Uniform }) model

    /// The model with a vp/vs and a density in each layer that knows only its vp. A note says so.
    let assuming (vpVs: float) (rho: float<kg / m^3>) (model: Model) : Model =
        let complete (layer: Layer) =
            if layer.VpOnly then
                { layer with Rock = Rock.create layer.Rock.Vp (layer.Rock.Vp / vpVs) rho; VpOnly = false }
            else
                layer

        let note = $"Where they were unknown, vp/vs = {number vpVs} and a density of {number rho} kg/m^3 were assumed."
        build
            model.Top
            (model.Notes @ [ if List.exists _.VpOnly model.Layers then note ])
            (List.map complete model.Layers)

    /// The model with each rock replaced by the nearest isotropic one.
    let isotropic (model: Model) : Model = map (fun layer -> { layer with Rock = Rock.isotropic layer.Rock }) model

    /// The model's rocks as a line along that azimuth sees them: gathers, which run along x1, then run along the line.
    let atAzimuth (azimuth: float<deg>) (model: Model) : Model =
        map (fun layer -> { layer with Rock = Rock.rotate X3 -azimuth layer.Rock }) model

    /// The rock of a level layer some way below its top: at its bottom, if the trend runs to that.
    let private deeper (distance: float<m>) (layer: Layer) : Rock =
        let vp, metres = float layer.Rock.Vp, float distance
        Rock.withVp (layer.Trend.Core.InLevelLayer(vp, metres).Below(vp, metres) * 1.<m / s>) layer.Rock

    /// The level model that a vertical well at x would see.
    let flattenAt (x: float<m>) (model: Model) : Model =
        let flatten ({ Layer = layer; Top = top; Bottom = bottom }: Placed) =
            let shift =
                top |> Option.map (fun s -> Surface.depthAt x s - Surface.meanDepth s) |> Option.defaultValue 0.<m>

            let rock, trend =
                match layer.Trend with
                | Trend.ToBottom _ -> layer.Rock, layer.Trend
                | Trend.StiffnessGradient k ->
                    let moved = deeper shift layer
                    moved, Trend.StiffnessGradient(k * (layer.Rock.Vp / moved.Vp) ** 2.)
                | other -> deeper shift layer, other

            { layer with
                Rock = rock
                Trend = trend
                Base =
                    match layer.Base, bottom with
                    | Bottom _, Some surface -> Bottom(Surface.level (Surface.depthAt x surface))
                    | other, _ -> other }

        build model.Top model.Notes (List.map flatten model.Placed)

    /// The thickness of a level layer, for a purpose that a message can name.
    let internal thicknessOf (purpose: string) (placed: Placed) : float<m> =
        match placed.Layer.Base, placed.Top, placed.Bottom with
        | _, top, bottom when List.choose id [ top; bottom ] |> List.exists (Surface.isLevel >> not) ->
            refuse
                $"Layer \"{placed.Layer.Name}\" has a curved interface, but {purpose} needs level ones. Take the model at one place with Model.flattenAt."
        | Thickness height, _, _ -> height
        | _, Some top, Some bottom -> Surface.meanDepth bottom - Surface.meanDepth top
        | _ ->
            refuse $"Layer \"{placed.Layer.Name}\" has no known thickness, which {purpose} needs. Give it a thickness."

    let private contact (upper: Placed, lower: Placed) : Interface =
        let purpose = "a coefficient beside a velocity gradient"
        let height = if upper.Layer.Trend.Core.IsUniform then 0.<m> else thicknessOf purpose upper

        if not lower.Layer.Trend.Core.IsUniform && lower.Top |> Option.exists (Surface.isLevel >> not) then
            thicknessOf purpose lower |> ignore<float<m>>

        { Label = $"{upper.Layer.Name} over {lower.Layer.Name}"
          Upper = deeper height upper.Layer
          Lower = lower.Layer.Rock }

    /// Every interface, from the top down.
    let interfaces (model: Model) : Interface list = model.Placed |> List.pairwise |> List.map contact

    /// The interface at the top of the named layer.
    let topOf (name: string) (model: Model) : Interface =
        match indexOf name model with
        | 0 -> refuse $"\"{name}\" is the first layer, so no rock lies on it."
        | index -> contact (model.Placed[index - 1], model.Placed[index])

    /// The interface at the base of the named layer.
    let baseOf (name: string) (model: Model) : Interface =
        match indexOf name model with
        | index when index = model.Placed.Length - 1 ->
            refuse $"\"{name}\" is the last layer, so no rock lies under it."
        | index -> contact (model.Placed[index], model.Placed[index + 1])

    /// The vertical two-way P time of each interface of a level model, from zero at the model's top.
    let times (model: Model) : float<s> list =
        let crossing (placed: Placed, _) =
            let height, rock = thicknessOf "a vertical travel time" placed, placed.Layer.Rock
            struct (float height,
                    Rock.verticalVp rock,
                    Rock.verticalVp (deeper height placed.Layer),
                    placed.Layer.Trend.Core)

        [ for time in Signal.Synthetics.TwoWayTimes(model.Placed |> List.pairwise |> List.map crossing) -> time * 1.<s> ]

    /// The model as the core's rays see it. Every layer but the last needs a base.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let toRays (model: Model) : Rays.RayModel =
        let top (above: Placed) =
            above.Bottom
            |> Option.defaultWith (fun () ->
                refuse
                    $"Layer \"{above.Layer.Name}\" has no known thickness, which rays need. Give it a thickness or a bottom.")

        let tops = Surface.level model.Top :: List.map top model.Placed[.. model.Placed.Length - 2]

        Rays.RayModel(
            [ for layer, surface in List.zip model.Layers tops ->
                  Rays.RayLayer(
                      layer.Name,
                      float layer.Rock.Vp,
                      float (Surface.meanDepth surface),
                      layer.Trend.Core,
                      Rock = if layer.VpOnly then null else layer.Rock.Medium
                  ) ],
            tops @ Option.toList (List.last model.Placed).Bottom |> List.map Surface.spline
        )

    /// The P velocity of a model at an x and a depth. Give it the model once, and use the function many times.
    let velocityAt (model: Model) : float<m> -> float<m> -> float<m / s> =
        let rays = toRays model
        fun x depth -> withUnit (rays.VelocityAt(float x, float depth))

    /// The top of the first layer and the base of each layer that has one, from the top down.
    let surfaces (model: Model) : Surface list = Surface.level model.Top :: List.choose _.Bottom model.Placed

/// The syntax of model { … }: layers, lists of layers, loops and conditions.
type ModelBuilder() =
    /// One layer.
    member _.Yield(layer: Layer) : Layer list = [ layer ]

    /// Several layers.
    member _.YieldFrom(layers: Layer seq) : Layer list = List.ofSeq layers

    /// No layer.
    member _.Zero() : Layer list = []

    /// Some layers on top of others.
    member _.Combine(above: Layer list, below: Layer list) : Layer list = above @ below

    /// The layers of a block.
    member _.Delay(layers: unit -> Layer list) : Layer list = layers ()

    /// The layers of a loop.
    member _.For(items: 'T seq, body: 'T -> Layer list) : Layer list = items |> Seq.collect body |> List.ofSeq

    /// The checked model.
    member _.Run(layers: Layer list) : Model = Model.create layers

/// The model builder.
[<AutoOpen>]
module ModelSyntax =
    /// model { layer "shale" { … }; layer "sand" { … } }
    let model: ModelBuilder = ModelBuilder()
