namespace Avo

open Avo.Core.Numerics

/// An angle gather from the full plane-wave response of layers, with notes of what was assumed and muted.
type LayeredGather = Avo.Core.Signal.LayeredGather

/// Gathers with internal multiples, conversions, transmission loss and constant Q, by Kennett's recursion.
[<RequireQualifiedAccess>]
module Layered =
    /// Every multiple and conversion, with transmission loss and no Q.
    let full: LayeredSettings = LayerStacks.full

    /// Every effect off: primaries alone, at full strength and with an unstretched wavelet, as convolution has them.
    let primaries: LayeredSettings =
        { full with
            Multiples = false
            Conversions = false
            TransmissionLoss = false
            Stretch = false }

    let private gatherOn
        (work: Work)
        (settings: LayeredSettings)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (model: Model)
        : LayeredGather =
        let indexOf (name: string) =
            let layer = Model.find name model
            model.Layers |> List.findIndex (fun other -> other.Name = layer.Name)

        let gather =
            LayeredGather.Of(
                LayerStacks.layersOf settings true model,
                wave,
                wavelet,
                radians angles,
                settings.Effects,
                settings.AnglesIn |> Option.map indexOf |> Option.toNullable,
                LayerStacks.reference settings,
                work
            )

        gather.Noting model.Notes

    /// The PP or PS gather of a level model, flattened to vertical PP time from the model's top, on the samples of
    /// Synthetic.angleGather.
    let gather
        (run: Run)
        (settings: LayeredSettings)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (model: Model)
        : LayeredGather =
        Run.withWork run (fun work -> gatherOn work settings wave wavelet angles model)

    /// The PP or PS gather of a whole log, with a layer for each sample, in PP time from its first usable one.
    let gatherOfWell
        (run: Run)
        (settings: LayeredSettings)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (well: Well)
        : LayeredGather =
        gather run settings wave wavelet angles (Well.toModel well)

    /// Layered.gather as a stage of a pipeline.
    let stage
        (settings: LayeredSettings)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        : Pipeline<Model, LayeredGather> =
        Pipeline.longStage "layered gather" (fun work -> gatherOn work settings wave wavelet angles)
