namespace Avo

/// The keywords of elasticRock { … }: those of a layer that describe its rock, in any of their units.
type RockBuilder() =
    inherit LayerBuilder("rock")

    /// The finished rock. An error lists every fault.
    member _.Run(draft: LayerDraft) : Rock =
        let made = base.Run draft

        if made <> Layer.create made.Name made.Rock && (Rock.faults made.Rock).IsEmpty || made.VpOnly then
            refuse "A rock has no thickness, base or trend, and needs vs and density. Those keywords are for a layer."

        match Rock.faults made.Rock with
        | [] -> made.Rock
        | faults -> refuse (String.concat "\n" [ for fault in faults -> $"The rock: {fault}" ])

/// The rock builder.
[<AutoOpen>]
module RockSyntax =
    /// elasticRock { vp 3.27<km/s>; vpVs 2.; rho 2.2<g/cm^3> }
    let elasticRock: RockBuilder = RockBuilder()
