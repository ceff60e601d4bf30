namespace Avo

open System
open System.Text.Json
open System.Text.Json.Nodes
open Avo.Formats
open Avo.Json

/// The JSON form of a model. docs/formats.md describes it.
module internal ModelJson =
    [<Literal>]
    let Format = "avo-model"

    [<Literal>]
    let Version = 2

    [<Literal>]
    let Unknown = "unknown"

    let private ofLayer (layer: Layer) : JsonNode =
        record
            [ "name", text layer.Name
              "vp_m_s", value layer.Rock.Vp
              "vs_m_s", (if layer.VpOnly then text Unknown else value layer.Rock.Vs)
              "rho_kg_m3", (if layer.VpOnly then text Unknown else value layer.Rock.Rho)
              if not layer.Rock.Anisotropy.IsIsotropic then
                  "anisotropy", AnisotropyJson.write layer.Rock.Anisotropy
              match layer.Trend with
              | Trend.Uniform -> ()
              | Trend.Gradient rate -> "gradient_per_s", value rate
              | Trend.StiffnessGradient rate -> "stiffness_gradient_per_m", value rate
              | Trend.ToBottom vp -> "vp_bottom_m_s", value vp
              match layer.Base with
              | Thickness height -> "thickness_m", value height
              | Bottom surface -> "bottom_m", array [ for x, z in surface.Points -> array [ value x; value z ] ]
              | Unbounded -> () ]

    let write (model: Model) : string =
        let root =
            record
                [ "format", text Format
                  "version", value (float Version)
                  "top_m", value model.Top
                  "notes", array (List.map text model.Notes)
                  "layers", array (List.map ofLayer model.Layers) ]

        root.ToJsonString(JsonSerializerOptions(WriteIndented = true, NewLine = "\n")) + "\n"

    let private toPoint (element: JsonElement) : float<m> * float<m> =
        match items _.GetDouble() element with
        | [ x; z ] -> x * 1.<m>, z * 1.<m>
        | _ -> raise (FormatException())

    let private toLayer (index: int) (element: JsonElement) : Layer =
        let where = $"Layer {index + 1}"
        let fields = Fields(where, element)
        fields.Only
            [ "name"
              "vp_m_s"
              "vs_m_s"
              "rho_kg_m3"
              "anisotropy"
              "gradient_per_s"
              "stiffness_gradient_per_m"
              "vp_bottom_m_s"
              "thickness_m"
              "bottom_m" ]

        let isUnknown (name: string) = fields.Get(name, "a number", fun field -> field.ToString() = Unknown)
        let vpOnly = isUnknown "vs_m_s" && isUnknown "rho_kg_m3"
        let known (name: string) = if vpOnly then nan else fields.Number name

        let trends =
            [ fields.TryNumber "gradient_per_s" |> Option.map (fun rate -> Trend.Gradient(rate * 1.<_>))
              fields.TryNumber "stiffness_gradient_per_m"
              |> Option.map (fun k -> Trend.StiffnessGradient(k * 1.<_>))
              fields.TryNumber "vp_bottom_m_s" |> Option.map (fun vp -> Trend.ToBottom(vp * 1.<_>)) ]

        { Name = fields.Get("name", "text", toText)
          Rock =
            Rock.create (fields.Number "vp_m_s" * 1.<_>) (known "vs_m_s" * 1.<_>) (known "rho_kg_m3" * 1.<_>)
            |> Option.foldBack
                Rock.withAnisotropy
                (fields.Try("anisotropy", "a list of steps", AnisotropyJson.read where))
          Trend =
            match List.choose id trends with
            | [] -> Trend.Uniform
            | [ only ] -> only
            | _ ->
                refuse
                    $"{where} has more than one of gradient_per_s, stiffness_gradient_per_m and vp_bottom_m_s. Keep one."
          RockDepth = None
          VpOnly = vpOnly
          Base =
            match
                fields.TryNumber "thickness_m", fields.Try("bottom_m", "a list of [x, depth] pairs", items toPoint)
            with
            | Some _, Some _ -> refuse $"{where} has both thickness_m and bottom_m. Keep one."
            | Some height, None -> Thickness(height * 1.<m>)
            | None, Some points -> Bottom { Points = points }
            | None, None -> Unbounded }

    let read (json: string) : Model =
        use document =
            try
                JsonDocument.Parse(
                    json,
                    JsonDocumentOptions(AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip)
                )
            with :? JsonException as error ->
                refuse $"This is not valid JSON, at line {error.LineNumber.GetValueOrDefault() + 1L}."

        let fields = Fields("The model", document.RootElement)

        if fields.Try("format", "text", toText) <> Some Format then
            refuse $"This is not a saved model: it lacks \"format\": \"{Format}\"."

        if not (List.contains (fields.Number "version") [ 1. .. float Version ]) then
            refuse
                $"""The model has format version {number (fields.Number "version")}; this release reads up to version {Version}. Use a newer release."""

        // The version came first: a later one may have fields that this one does not know.
        fields.Only [ "format"; "version"; "top_m"; "notes"; "layers" ]

        fields.Get("layers", "a list", items id)
        |> List.mapi toLayer
        |> Model.build
            (defaultArg (fields.TryNumber "top_m") 0. * 1.<m>)
            (defaultArg (fields.Try("notes", "a list of texts", items toText)) [])

/// Adds saving and loading to Model.
[<AutoOpen>]
module ModelFiles =
    /// Models in files.
    [<RequireQualifiedAccess>]
    module Model =
        /// The model as versioned JSON, in SI.
        let toJson (model: Model) : string = ModelJson.write model

        /// The model that toJson wrote.
        let ofJson (json: string) : Model = ModelJson.read json

        /// Writes the model as JSON.
        let save (path: string) (model: Model) : unit = Files.WriteText(path, _.Write(toJson model))

        /// Reads a model that save wrote.
        let load (path: string) : Model =
            let json = TextFile.Read path

            try
                ofJson json
            with :? AvoException as error ->
                refuse $"{path}: {error.Message}"
