/// An anisotropy in a saved model: a list of steps, of which the first gives the kind and the others fracture or turn it.
module internal Avo.AnisotropyJson

open System.Text.Json
open System.Text.Json.Nodes
open Avo
open Avo.Json

let private thomsenNames = [ "epsilon"; "delta"; "gamma" ]
let private tsvankinNames = [ "epsilon1"; "epsilon2"; "delta1"; "delta2"; "delta3"; "gamma1"; "gamma2" ]
let private fractureNames = [ "normal_weakness"; "tangential_weakness"; "dip_deg"; "normal_azimuth_deg" ]
let private axisNames = [ "x1", X1; "x2", X2; "x3", X3 ]

let private named (names: string list) (values: float list) = List.zip names (List.map value values)

let write (anisotropy: Anisotropy) : JsonNode =
    let step (kind: string) (fields: (string * JsonNode) list) = record (("kind", text kind) :: fields)
    let ofSet (set: Fractures) =
        record (
            named fractureNames [ set.NormalWeakness; set.TangentialWeakness; float set.Dip; float set.NormalAzimuth ]
        )

    let peel (outer: Anisotropy) =
        match outer with
        | Anisotropy.Isotropic -> None
        | Anisotropy.Thomsen(e, d, g) -> Some(step "thomsen" (named thomsenNames [ e; d; g ]), Anisotropy.Isotropic)
        | Anisotropy.Orthorhombic p ->
            Some(
                step
                    "tsvankin"
                    (named tsvankinNames [ p.Epsilon1; p.Epsilon2; p.Delta1; p.Delta2; p.Delta3; p.Gamma1; p.Gamma2 ]),
                Anisotropy.Isotropic
            )
        | Anisotropy.General parameters ->
            Some(step "general" [ "parameters", array (List.map value parameters) ], Anisotropy.Isotropic)
        | Anisotropy.Fractured(host, sets) -> Some(step "fractures" [ "sets", array (List.map ofSet sets) ], host)
        | Anisotropy.Rotated(before, axis, angle) ->
            Some(
                step
                    "rotation"
                    [ "axis", text (axisNames |> List.find (snd >> (=) axis) |> fst); "angle_deg", value angle ],
                before
            )

    List.unfold peel anisotropy |> List.rev |> array

let read (where: string) (element: JsonElement) : Anisotropy =
    let numbers (fields: Fields) (names: string list) =
        fields.Only("kind" :: names)
        Array.ofList (List.map fields.Number names)

    let toSet (item: JsonElement) =
        let v = numbers (Fields($"{where}: a fracture set", item)) fractureNames
        { NormalWeakness = v[0]
          TangentialWeakness = v[1]
          Dip = v[2] * 1.<deg>
          NormalAzimuth = v[3] * 1.<deg> }

    let toAxis (item: JsonElement) =
        List.tryFind (fst >> (=) (toText item)) axisNames
        |> Option.map snd
        |> Option.defaultWith (fun () -> invalidOp "axis")

    let apply (before: Anisotropy) (item: JsonElement) =
        let fields = Fields($"{where}: a step of its anisotropy", item)

        match fields.Get("kind", "text", toText) with
        | "thomsen" when before.IsIsotropic -> let v = numbers fields thomsenNames in Vti.thomsen v[0] v[1] v[2]
        | "tsvankin" when before.IsIsotropic ->
            let v = numbers fields tsvankinNames in Orthorhombic.tsvankin (v[0], v[1]) (v[2], v[3], v[4]) (v[5], v[6])
        | "general" when before.IsIsotropic ->
            fields.Only [ "kind"; "parameters" ]
            Anisotropy.General(fields.Get("parameters", "a list of numbers", items _.GetDouble()))
        | "fractures" ->
            fields.Only [ "kind"; "sets" ]
            Anisotropy.Fractured(before, fields.Get("sets", "a list", items toSet))
        | "rotation" ->
            fields.Only [ "kind"; "axis"; "angle_deg" ]
            Anisotropy.Rotated(before, fields.Get("axis", "x1, x2 or x3", toAxis), fields.Number "angle_deg" * 1.<deg>)
        | kind ->
            refuse
                $"{where}: a step of kind {Avo.Core.Wording.Quoted kind} cannot stand there. Only the first can be thomsen, tsvankin or general; any can be fractures or rotation."

    if element.GetArrayLength() > 100 then
        refuse $"{where}: its anisotropy has more than 100 steps."
    items id element |> List.fold apply Anisotropy.Isotropic
