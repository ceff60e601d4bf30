/// Small seismic files, made in memory.
module Avo.Tests.SeismicFiles

open System
open System.IO
open Avo
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Formats

let randomGather (seed: int) (traces: int) (samples: int) =
    let random = RandomSource(int64 seed)
    let place () = Math.Round(random.NextUniform(-2e5, 2e5), random.Next 4)

    let header _ =
        TraceHeader(
            Cdp = random.Next 5,
            Offset = float (random.Next(-5000, 5000)),
            SourceX = place (),
            ReceiverY = place (),
            SourceElevation = place (),
            Channel = random.Next 99,
            IsDead = (random.Next 9 = 0),
            Delay = 0.02
        )

    Gather(
        Array.init traces header,
        TimeAxis(0.02, 0.002, samples),
        Array.init (traces * samples) (fun _ -> float32 (random.NextGaussian()))
    )

let opened (options: SeismicOptions) (name: string) (bytes: byte[]) (body: SeismicFile -> unit) =
    inFolder (fun path ->
        File.WriteAllBytes(path name, bytes)
        using (Seismic.openWith options (path name)) body)

/// The bytes of a gather, saved under a name.
let bytesOf (name: string) (gather: Gather) =
    let bytes = ref [||]
    inFolder (fun path ->
        Seismic.save (path name) [ gather ]
        bytes.Value <- File.ReadAllBytes(path name))
    bytes.Value

let pitfall (name: string) = sample $"pitfalls/{name}"

/// Options that move some fields, each written as after --fields.
let fields (places: string list) = SeismicOptions(Fields = [| for place in places -> HeaderField.Parse place |])

/// Writes a big-endian integer of some bytes at a position, counted from 1.
let putInteger (bytes: byte[]) (position: int, size: int, value: int) =
    for i in 0 .. size - 1 do
        bytes[position - 1 + i] <- byte (value >>> (8 * (size - 1 - i)))

/// The signed big-endian integer of some bytes at a position, counted from 1.
let integerAt (position: int) (size: int) (bytes: byte[]) =
    bytes[position .. position + size - 2]
    |> Array.fold (fun sum b -> 256 * sum + int b) (int (sbyte bytes[position - 1]))

/// A SEG-Y file of revision 1 that our writer has no part in: an ASCII text, the (position, size, value) of any fields
/// of the binary header, and those of each trace. A trace has four IEEE samples of 1, at 4 ms.
let handMade (text: string list) (binary: (int * int * int) list) (traces: (int * int * int) list list) =
    let head = Array.zeroCreate<byte> 3600
    let cards = text |> List.mapi (fun i line -> $"C%2d{i + 1} {line}".PadRight 80) |> String.concat ""
    Text.Encoding.ASCII.GetBytes(cards.PadRight 3200).CopyTo(head, 0)
    List.iter (putInteger head) ([ 3217, 2, 4000; 3221, 2, 4; 3225, 2, 5; 3501, 1, 1 ] @ binary)

    let trace (own: (int * int * int) list) =
        let bytes = Array.zeroCreate<byte> 256
        let ones = [ for i in 0..3 -> 241 + 4 * i, 4, BitConverter.SingleToInt32Bits 1.f ]
        List.iter (putInteger bytes) ([ 29, 2, 1; 115, 2, 4; 117, 2, 4000 ] @ ones @ own)
        bytes

    Array.concat (head :: List.map trace traces)

/// The logs of the well that gather.sgy was made from.
let pitfallLogs =
    lazy (Well.read (pitfall "well.las") |> TimeLog.ofWell (Checkshot.read (pitfall "cs.csv")) None 0.001<s>)

/// Inverts a volume about those logs, into vp.sgy and the rest.
let invertInto (path: string -> string) (volumes: AngleVolume list) =
    let inversion = GatherInversion.atWell 0.05<s> pitfallLogs.Value (Wavelet.ricker 25.<Hz>)
    GatherInversion.runOnVolumes quiet { inversion with Method = Some Linear; MatchScale = true } volumes path
    |> ignore<GatherInverter * int>
