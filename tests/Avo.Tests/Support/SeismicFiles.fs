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
