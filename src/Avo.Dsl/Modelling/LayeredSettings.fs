namespace Avo

open Avo.Core
open Avo.Core.Reflectivity

/// Which effects a layered response has, and the Q of its layers. Make it with layeredResponse { … }.
[<RequireQualifiedAccess; NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type LayeredSettings =
    internal
        { Multiples: bool
          Conversions: bool
          TransmissionLoss: bool
          Stretch: bool
          Quality: (Layer -> float * float) option
          QualityOf: Map<string, float * float>
          Reference: float<Hz> option
          AnglesIn: string option }

    member internal settings.Effects: LayeredEffects =
        LayeredEffects(
            Multiples = settings.Multiples,
            Conversions = settings.Conversions,
            TransmissionLoss = settings.TransmissionLoss,
            Stretch = settings.Stretch
        )

    member private settings.Text =
        let kept =
            [ "primaries"
              if settings.Multiples then "multiples"
              if settings.Conversions then "conversions"
              if settings.TransmissionLoss then "transmission loss"
              if settings.Stretch then "stretch"
              if settings.Quality.IsSome || not settings.QualityOf.IsEmpty then
                  "constant Q" ]

        "layered response with " + String.concat ", " kept

    override settings.ToString() = settings.Text

/// Models as the core's recursion sees them.
module internal LayerStacks =
    let full: LayeredSettings =
        { Multiples = true
          Conversions = true
          TransmissionLoss = true
          Stretch = true
          Quality = None
          QualityOf = Map.empty
          Reference = None
          AnglesIn = None }

    let private check (layer: Layer) : unit =
        let refuseAs (fault: string) = refuse $"Layer {Wording.Quoted layer.Name} {fault}"

        if layer.VpOnly then
            refuseAs "has only a vp, but a layered response needs vs and density. Supply them with Model.assuming."
        if not layer.Rock.Anisotropy.IsIsotropic then
            refuseAs "is anisotropic, but a layered response needs isotropic rocks. Use Model.isotropic."
        if not layer.Trend.Core.IsUniform then
            refuseAs "has a gradient, but a layered response needs uniform layers. Use Model.withoutGradients."

    /// The layers of a model with their Q. Only a gather's time depends on the thickness of the first.
    let layersOf (settings: LayeredSettings) (isTimed: bool) (model: Model) : StackLayer[] =
        for name in settings.QualityOf.Keys do
            Model.find name model |> ignore<Layer>

        let stack = Array.ofList model.Placed
        let usual = defaultArg settings.Quality (fun _ -> infinity, infinity)

        [| for index, placed in Array.indexed stack do
               let layer = placed.Layer
               check layer

               let isHalfSpace = index = stack.Length - 1 || (index = 0 && not isTimed)
               let height = if isHalfSpace then 0.<m> else Model.thicknessOf "a layered response" placed

               if index > 0 && placed.Top |> Option.exists (Surface.isLevel >> not) then
                   Model.thicknessOf "a layered response" placed |> ignore<float<m>>

               let qp, qs = settings.QualityOf.TryFind layer.Name |> Option.defaultWith (fun () -> usual layer)
               StackLayer(layer.Name, layer.Rock.Core, float height, qp, qs) |]

    let reference (settings: LayeredSettings) : System.Nullable<float> =
        settings.Reference |> Option.map float |> Option.toNullable

/// The keywords of layeredResponse { … }.
type LayeredResponseBuilder() =
    /// Starts with every effect on, and no Q.
    member _.Yield(_: unit) : LayeredSettings = LayerStacks.full

    /// Whether waves reverberate between interfaces.
    [<CustomOperation "multiples">]
    member _.Multiples(settings: LayeredSettings, isOn: bool) : LayeredSettings = { settings with Multiples = isOn }

    /// Whether waves change type on their way. Without, PP stays P, and PS converts only as it reflects.
    [<CustomOperation "conversions">]
    member _.Conversions(settings: LayeredSettings, isOn: bool) : LayeredSettings = { settings with Conversions = isOn }

    /// Whether a wave changes its amplitude as it crosses an interface.
    [<CustomOperation "transmissionLoss">]
    member _.TransmissionLoss(settings: LayeredSettings, isOn: bool) : LayeredSettings =
        { settings with TransmissionLoss = isOn }

    /// Whether waves take their true, oblique times, so that flattening stretches the wavelet. Without, they take
    /// vertical times, as in a convolutional gather.
    [<CustomOperation "stretch">]
    member _.Stretch(settings: LayeredSettings, isOn: bool) : LayeredSettings = { settings with Stretch = isOn }

    /// The constant Q of P and of S waves in every layer; infinity for no loss.
    [<CustomOperation "quality">]
    member _.Quality(settings: LayeredSettings, qp: float, qs: float) : LayeredSettings =
        { settings with Quality = Some(fun _ -> qp, qs) }

    /// The (Qp, Qs) of every layer, as a function of it.
    [<CustomOperation "qualityBy">]
    member _.QualityBy(settings: LayeredSettings, qualities: Layer -> float * float) : LayeredSettings =
        { settings with Quality = Some qualities }

    /// The Qp and Qs of the named layer, whatever the others have.
    [<CustomOperation "qualityOf">]
    member _.QualityOf(settings: LayeredSettings, name: string, qp: float, qs: float) : LayeredSettings =
        { settings with QualityOf = settings.QualityOf.Add(name, (qp, qs)) }

    /// The frequency at which layers with a Q have the model's velocities. A gather's default is its wavelet's peak.
    [<CustomOperation "referenceFrequency">]
    member _.ReferenceFrequency(settings: LayeredSettings, frequency: float<Hz>) : LayeredSettings =
        { settings with Reference = Some frequency }

    /// The layer in which a gather's angles hold, so that each trace is one plane wave. By default they hold at every
    /// time, as in a convolutional gather.
    [<CustomOperation "anglesIn">]
    member _.AnglesIn(settings: LayeredSettings, name: string) : LayeredSettings =
        { settings with AnglesIn = Some name }

/// The builder of a layered response's settings.
[<AutoOpen>]
module LayeredSyntax =
    /// layeredResponse { multiples false; quality 80. 50. }
    let layeredResponse: LayeredResponseBuilder = LayeredResponseBuilder()
