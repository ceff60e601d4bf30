namespace Avo

open System

/// Adds pictures of files to Plot.
[<AutoOpen>]
module FilePlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// The first twelve curves of a table that hold numbers, against its first column.
        let curvesOf (table: Table) : Figure =
            // A track is narrow, and long names differ most at their ends.
            let label (column: Avo.Formats.Column) =
                let text = string column
                if text.Length > 20 then "…" + text[text.Length - 19 ..] else text

            let plottable =
                [ for column in table.Columns do
                      if isNull column.Text && Seq.exists Double.IsFinite column.Values then
                          column ]

            match plottable with
            | index :: (_ :: _ as curves) ->
                let positions = index.Values |> Seq.filter Double.IsFinite
                let range = Seq.min positions, max (Seq.max positions) (Seq.min positions + 1e-6)
                let track (i: int) (curve: Avo.Formats.Column) =
                    GatherPanels.track
                        (if i % 6 = 0 then label index else "")
                        range
                        (label curve)
                        [ "", Seq.zip curve.Values index.Values ]
                { Title = IO.Path.GetFileName table.Source
                  Rows = curves |> List.truncate 12 |> List.mapi track |> List.chunkBySize 6 }
            | _ ->
                Plot.lines "" "" ([]: (string * (float * float) list) list)
                |> Plot.titled $"{IO.Path.GetFileName table.Source} has no curve to draw"

        /// The traces of a file side by side: all of them, or 1,000 spread evenly through it. They get a display gain
        /// if they fade. Values that are never negative, such as velocities, get a scale of their own.
        let seismicFile (file: SeismicFile) : Figure =
            Draw.panel 1100 700 "Trace" (if file.Dt.HasValue then "Time (s)" else "Sample") (fun plot ->
                let count, stride = min file.Count 1000, (file.Samples + 3999) / 4000
                let numbers =
                    Array.init count (fun i -> int (int64 i * int64 (file.Count - 1) / int64 (max 1 (count - 1))))
                let ys =
                    [| for i in 0..stride .. file.Samples - 1 -> if file.Dt.HasValue then file.Time[i] else float i |]
                let trace, header = Array.zeroCreate file.Samples, Array.zeroCreate 1

                let read (number: int) =
                    file.Read(number, Span header, Span trace)
                    Array.init ys.Length (fun row -> float trace[row * stride])

                let xs = numbers |> Array.map (fun number -> float (number + 1))
                SectionPanels.amplitudes 1. { Xs = xs; Ys = ys; Columns = Array.map read numbers } plot)
            |> Draw.single (IO.Path.GetFileName file.Path)
