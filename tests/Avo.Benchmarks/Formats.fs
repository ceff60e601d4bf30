module Avo.Benchmarks.Formats

open System
open System.IO
open Avo
open Avo.Benchmarks.Measure
open Avo.Core.Numerics
open Avo.Core.Signal

/// Gathers of 64 traces of 1,500 samples. Relabelled as IBM, the bits of floats between 1 and 2 are ordinary IBM floats.
let private ibmFile (gathers: int) : Scratch =
    let scratch, random = new Scratch(".sgy"), RandomSource 1L
    let samples = Array.init (64 * 1500) (fun _ -> float32 (random.NextUniform(1., 2.)))
    let gather (cdp: int) =
        Gather(
            Array.init 64 (fun i ->
                TraceHeader(Cdp = cdp, Offset = float (50 * i), SourceX = float cdp, Inline = 1, Crossline = cdp)),
            TimeAxis(0., 0.004, 1500),
            samples
        )
    Seismic.save scratch.Path (Seq.init gathers gather)
    use stream = File.OpenWrite scratch.Path
    stream.Position <- 3225L
    stream.WriteByte 1uy
    scratch

let segy () : unit =
    use input = ibmFile 1252
    let peer = python "AVO_SEGYIO" "segyio, memory-mapped" [ "segyio_read"; input.Path ]
    report peer "one core, into a new array" (best (fun () -> Seismic.read input.Path |> ignore<Gather>))
    let all = Seismic.read input.Path
    let headers = Array.zeroCreate<TraceHeader> all.Count
    let intoBuffers () =
        use file = Seismic.openFile input.Path
        file.Read(0, Span headers, Span all.Samples)
    report peer "one core, into the caller's buffers" (best intoBuffers)
    agree
        1e-6
        (Array.sumBy float all.Samples
         + (all.Headers |> Seq.sumBy (fun h -> float (h.Cdp + h.Inline + h.Crossline) + h.Offset + h.SourceX)))
        peer

let las () : unit =
    use input = new Scratch(".las")
    let random = RandomSource 1L
    let curve (i: int) =
        Array.init 13052 (fun row ->
            if i = 0 then 100. + 0.125 * float row
            elif row < 300 * i then nan
            else Math.Round(random.NextUniform(0., 3000.), 6))
    Table.save input.Path (Table.ofColumns [ for i in 0..21 -> $"C{i}", curve i ])
    let peer = python "AVO_LASIO" "lasio read" [ "lasio_read"; input.Path ]
    report peer "one core" (best (fun () -> Table.read input.Path |> ignore<Table>))
    agree 1e-9 ((Table.read input.Path).Columns |> Seq.collect _.Values |> Seq.filter Double.IsFinite |> Seq.sum) peer

/// Reads a file gather by gather. The benchmark runs this in a process of its own.
let streamThrough (path: string) : unit =
    use file = Seismic.openFile path
    (Seismic.gathersBy [ "cdp" ] file).Gathers() |> Seq.iter ignore<Gather>

let streaming () : unit =
    for gathers in [ 500; 5000 ] do
        use input = ibmFile gathers
        reportAlone $"{FileInfo(input.Path).Length / 1_000_000L} MB, gather by gather" [ "stream"; input.Path ]

/// A CSV of six logs, of about so many megabytes.
let private csvFile (megabytes: int) : Scratch =
    let scratch, random = new Scratch(".csv"), RandomSource 1L
    let log (least: float) (most: float) = Math.Round(random.NextUniform(least, most), 3)
    let row (i: int) =
        FormattableString.Invariant
            $"{1000. + 0.125 * float i},{log 2000. 4000.},{log 900. 2000.},{log 2. 2.6},{log 10. 150.},{log 0. 0.3}\n"
    let block = Text.Encoding.UTF8.GetBytes(String.Concat(Array.init 10_000 row))
    use stream = File.Create scratch.Path
    stream.Write "depth_m,vp_m_s,vs_m_s,rho_g_cm3,gr,phi\n"B

    while stream.Length < 1_000_000L * int64 megabytes do
        stream.Write block

    scratch

/// Reads a table. The benchmark runs this in a process of its own.
let readTable (path: string) : unit = Table.read path |> ignore<Table>

let csv () : unit =
    for megabytes in [ 45; 450 ] do
        use input = csvFile megabytes
        reportAlone $"{megabytes} MB" [ "table"; input.Path ]
