namespace Avo

open System
open System.Globalization
open System.IO
open Avo.Core

/// A part of a page. All its text is plain text, never markup.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Block =
    | Heading of text: string
    | Paragraph of text: string
    | Printed of text: string
    | Notes of items: string list
    | Warnings of items: string list
    | Table of caption: string * heading: string[] * rows: string[] list
    | Image of caption: string * mediaType: string * bytes: byte[]

/// Writes a page as one file, with no script and no link to anything outside it.
module internal Html =
    // Escaping is what keeps text inert. This makes the browser refuse scripts and requests as well.
    [<Literal>]
    let private Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

    let private style =
        [ "body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff }"
          "body { max-width: 1150px; margin: 2em auto; padding: 0 1.5em }"
          "h1 { font-size: 1.6em }"
          "h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ddd }"
          "h1, p, li { white-space: pre-line; overflow-wrap: anywhere }"
          "pre { font-size: 13px; background: #f6f6f6; padding: 1em; overflow-x: auto }"
          ".warnings { background: #fff4e5; border-left: 4px solid #d55e00; padding: 0.7em 1em 0.7em 2em }"
          "figure { margin: 1.5em 0; overflow-x: auto; break-inside: avoid }"
          "figcaption { color: #555; margin-bottom: 0.3em }"
          "img { max-width: 100% }"
          "table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }"
          "th, td { padding: 0.15em 0.8em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e4e4 }"
          "th { border-bottom-color: #888 }" ]

    let private escape (text: string) : string =
        Wording
            .Printable(text.ReplaceLineEndings "\n")
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;")

    let private element (tag: string) (text: string) : string = "<" + tag + ">" + escape text + "</" + tag + ">"

    let private row (tag: string) (cells: string[]) : string =
        "<tr>" + String.Concat(Array.map (element tag) cells) + "</tr>"

    let private captioned (caption: string) (content: string list) : string list =
        [ "<figure>"
          if caption <> "" then element "figcaption" caption
          yield! content
          "</figure>" ]

    let private lines (block: Block) : string list =
        match block with
        | Block.Heading text -> [ element "h2" text ]
        | Block.Paragraph text -> [ element "p" text ]
        | Block.Printed text -> [ element "pre" text ]
        | Block.Notes items -> [ "<ul>"; yield! List.map (element "li") items; "</ul>" ]
        | Block.Warnings items -> [ "<ul class=\"warnings\">"; yield! List.map (element "li") items; "</ul>" ]
        | Block.Table(caption, heading, rows) ->
            captioned caption [ "<table>"; row "th" heading; yield! List.map (row "td") rows; "</table>" ]
        | Block.Image(caption, mediaType, bytes) ->
            let source = "data:" + mediaType + ";base64," + Convert.ToBase64String bytes
            let description = if caption = "" then "Figure" else escape caption
            captioned caption [ "<img alt=\"" + description + "\" src=\"" + source + "\">" ]

    /// A number as a table shows it: whole numbers in full, others to seven digits, and a null as nothing.
    let cell (value: float) : string =
        if Double.IsNaN value then
            ""
        elif Double.IsInteger value && abs value < 1e15 then
            value.ToString("F0", CultureInfo.InvariantCulture)
        else
            number value

    /// Writes the page, whole or not at all.
    let save (path: string) (title: string) (blocks: Block list) : unit =
        let page =
            [ "<!DOCTYPE html>"
              "<html lang=\"en\">"
              "<head>"
              "<meta charset=\"utf-8\">"
              "<meta http-equiv=\"Content-Security-Policy\" content=\"" + Policy + "\">"
              "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
              element "title" title
              "<style>"
              yield! style
              "</style>"
              "</head>"
              "<body>"
              element "h1" title
              yield! List.collect lines blocks
              "</body>"
              "</html>" ]

        let write (text: TextWriter) =
            for line in page do
                text.WriteLine line

        Avo.Formats.Files.WriteText(path, write)
