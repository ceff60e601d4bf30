/// Strict reading, and brief writing, of JSON.
module internal Avo.Json

open System
open System.Text.Json
open System.Text.Json.Nodes
open Avo
open Avo.Core

let value (x: float<'U>) : JsonNode = JsonValue.Create(float x)
let text (x: string) : JsonNode = JsonValue.Create x
let array (items: JsonNode seq) : JsonNode = JsonArray(Seq.toArray items)
let record (fields: (string * JsonNode) list) : JsonNode = JsonObject(dict fields)

let items (read: JsonElement -> 'T) (element: JsonElement) : 'T list =
    [ for item in element.EnumerateArray() -> read item ]
let toText (element: JsonElement) : string = element.GetString() |> Option.ofObj |> Option.defaultValue ""

/// The fields of one JSON object.
type Fields(where: string, element: JsonElement) =
    do
        if element.ValueKind <> JsonValueKind.Object then
            refuse $"{where} must be an object in braces."

    /// Refuses a field that we do not know, since dropping it would change the model.
    member _.Only(known: string list) : unit =
        for field in element.EnumerateObject() do
            if not (List.contains field.Name known) then
                refuse
                    $"{where} has the unknown field {Wording.Quoted field.Name}. The fields are: {Wording.Listed(known, 20)}."

    member _.Try(name: string, needed: string, read: JsonElement -> 'T) : 'T option =
        match element.TryGetProperty name with
        | true, field ->
            try
                Some(read field)
            with
            | :? InvalidOperationException
            | :? FormatException ->
                refuse $"{where}: {name} is {Wording.Quoted(field.GetRawText())}, but must be {needed}."
        | _ -> None

    member this.Get(name: string, needed: string, read: JsonElement -> 'T) : 'T =
        this.Try(name, needed, read) |> Option.defaultWith (fun () -> refuse $"{where} has no {name}.")

    member this.Number(name: string) : float = this.Get(name, "a number", _.GetDouble())
    member this.TryNumber(name: string) : float option = this.Try(name, "a number", _.GetDouble())
