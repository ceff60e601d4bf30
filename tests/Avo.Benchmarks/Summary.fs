/// The table of docs/performance.md: every benchmark in a process of its own, as this machine runs it and then without AVX-512.
module Avo.Benchmarks.Summary

open System
open System.IO
open Avo.Benchmarks.Measure

let private peers = [ "AVO_BRUGES"; "AVO_LASIO"; "AVO_PYLOPS"; "AVO_SEGYIO"; "AVO_SU"; "AVO_CEPETRO" ]

/// Each row is a label, our seconds, the peer's name and seconds, and the peak memory in bytes.
let private rowsOf (name: string) (environment: (string * string) list) : string[] list =
    use rows = new Scratch(".tsv")
    eprintfn $"{name}"
    timed Environment.ProcessPath [ name ] (("AVO_ROWS", rows.Path) :: environment) |> ignore<float>
    if File.Exists rows.Path then
        [ for line in File.ReadLines rows.Path -> line.Split '\t' ]
    else
        []

let private time (seconds: float) : string = if seconds >= 1. then $"%.3g{seconds} s" else $"%.3g{1e3 * seconds} ms"

let private memory (bytes: float) : string = if Double.IsNaN bytes then "" else $"%.0f{bytes / 1e6} MB"

let print (names: string list) : unit =
    printfn
        "| Benchmark | Case | Peer | Ours | Ratio, AVX-512 | Ratio, AVX2 | Peak memory |\n|---|---|---|---|---|---|---|"

    for name in names do
        let wide = rowsOf name []
        // The peers are timed once, with all that the processor has.
        let hasPeer = wide |> List.exists (fun row -> row[2] <> "")
        let narrow =
            if hasPeer then
                rowsOf name (("DOTNET_EnableAVX512", "0") :: [ for peer in peers -> peer, "" ])
            else
                []

        for index, row in List.indexed wide do
            let ratio (ours: string[]) = if row[2] = "" then "" else $"%.3g{float row[3] / float ours[1]}"
            let peer = if row[2] = "" then "" else $"{row[2]}, {time (float row[3])}"
            let without = List.tryItem index narrow |> Option.map ratio |> Option.defaultValue ""
            printfn
                $"| `{name}` | {row[0]} | {peer} | {time (float row[1])} | {ratio row} | {without} | {memory (float row[4])} |"
