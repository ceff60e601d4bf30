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
