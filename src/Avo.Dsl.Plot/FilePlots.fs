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

        /// The traces of a file side by side: all of them, or 1,000 spread evenly through it. Values all of one sign, such as velocities, get a scale of their own.
        let seismicFile (file: SeismicFile) : Figure =
            Draw.panel 1100 700 "Trace" (if file.Dt.HasValue then "Time (s)" else "Sample") (fun plot ->
                let count, stride = min file.Count 1000, (file.Samples + 3999) / 4000
                let numbers =
                    Array.init count (fun i -> int (int64 i * int64 (file.Count - 1) / int64 (max 1 (count - 1))))
                let ys =
                    [| for i in 0..stride .. file.Samples - 1 -> if file.Dt.HasValue then file.Time[i] else float i |]
                let values, trace, header =
                    Array2D.zeroCreate ys.Length count, Array.zeroCreate file.Samples, Array.zeroCreate 1

                for column, number in Array.indexed numbers do
                    file.Read(number, Span header, Span trace)
                    for row in 0 .. ys.Length - 1 do
                        values[row, column] <-
                            if Single.IsFinite trace[row * stride] then float trace[row * stride] else nan

                let sorted =
                    values
                    |> Seq.cast<float>
                    |> Seq.filter Double.IsFinite
                    |> Seq.append [ 0. ]
                    |> Seq.toArray
                    |> Array.sort
                let low, high =
                    sorted[min (sorted.Length - 1) (1 + sorted.Length / 200)],
                    sorted[sorted.Length - 1 - sorted.Length / 200]
                let map, range =
                    if low > 0. then
                        Draw.sequential, (low, high)
                    else
                        Draw.diverging, (min low -high, max -low high)
                Draw.image map range "Value" [| for number in numbers -> float (number + 1) |] ys values plot
                Draw.downwards (ys[0], Array.last ys + 1e-9) 135.f plot)
            |> Draw.single (IO.Path.GetFileName file.Path)
