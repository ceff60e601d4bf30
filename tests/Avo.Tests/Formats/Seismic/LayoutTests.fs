module Avo.Tests.LayoutTests

open System
open System.IO
open Avo
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Formats
open Avo.Tests.Generate
open Avo.Tests.SeismicFiles
open Expecto

let private put (position: int) (values: byte list) (bytes: byte[]) =
    bytes
    |> Array.mapi (fun i b ->
        if i + 1 >= position && i + 1 < position + values.Length then
            values[i + 1 - position]
        else
            b)
let private small = lazy (bytesOf "a.sgy" (randomGather 1 3 4))

[<Tests>]
let layouts =
    testList
        "seismic layouts"
        [ property
              "write then read is the identity, as SEG-Y and as SU"
              (triple seed (pair (integer 1 9) (oneOf [ 1; 7; 257; 1028 ])) (oneOf [ "a.sgy"; "a.su" ]))
              (fun (seed, (traces, count), name) ->
                  let gather = randomGather seed traces count
                  opened (SeismicOptions()) name (bytesOf name gather) (fun file ->
                      let back = file.ReadAll()
                      same
                          (List.ofSeq gather.Headers, gather.Time, gather.Samples)
                          (List.ofSeq back.Headers, back.Time, back.Samples)))
          property "IBM floats equal their definition at every length" (pair seed (integer 1 40)) (fun (seed, count) ->
              let bytes, ours = Array.zeroCreate (4 * count), Array.zeroCreate count
              RandomSource(int64 seed).NextBytes bytes
              SampleDecoder.Decode(SampleFormat.Ibm, true, ReadOnlySpan bytes, Span ours)
              same
                  [| for w in Array.chunkBySize 4 bytes ->
                         float32 (
                             (if w[0] > 127uy then -1. else 1.)
                             * (float w[1] * 65536. + float w[2] * 256. + float w[3])
                             / 16777216.
                             * 16. ** (float (w[0] &&& 127uy) - 64.)
                         ) |]
                  ours)
          test "integers of each width, and doubles, in both byte orders" {
              for format in
                  Enum.GetValues<SampleFormat>()
                  |> Array.except [ SampleFormat.Detect; SampleFormat.Ibm; SampleFormat.Ieee ] do
                  let size = SampleDecoder.Size format
                  let little =
                      if format = SampleFormat.Ieee64 then
                          BitConverter.GetBytes -2.
                      else
                          (BitConverter.GetBytes -2L)[.. size - 1]

                  for big in [ true; false ] do
                      let ours = [| 0.f |]
                      SampleDecoder.Decode(
                          format,
                          big,
                          ReadOnlySpan(if big then Array.rev little else little),
                          Span ours
                      )
                      same
                          (if (string format).StartsWith 'U' then float32 (2. ** float (8 * size) - 2.) else -2.f)
                          ours[0]
          }
          test "feet, moved fields, a wrong count of samples and an open-ended text header" {
              let original = randomGather 1 3 4
              opened (SeismicOptions()) "a.sgy" (put 3256 [ 2uy ] small.Value) (fun file ->
                  near 1e-9 (0.3048 * original.Headers[1].SourceX) (file.Header 1).SourceX)
              opened (SeismicOptions(Fields = [| HeaderField.Parse "cdp=15:2" |])) "a.sgy" small.Value (fun file ->
                  same original.Headers[2].Channel (file.Header 2).Cdp)

              opened (SeismicOptions()) "a.sgy" (put 3222 [ 9uy ] small.Value) (fun file ->
                  same original.Samples (file.ReadAll()).Samples
                  noted [ "gives 9 samples" ] file.Notes)

              let stanza = Text.Encoding.ASCII.GetBytes("((SEG: EndText))".PadRight 3200)
              opened
                  (SeismicOptions())
                  "a.sgy"
                  (put 3505 [ 255uy; 255uy ] small.Value |> Array.insertManyAt 3600 stanza)
                  (fun file -> same original.Samples (file.ReadAll()).Samples)
          }
          test "traces of different lengths and delays come onto one axis" {
              let one count start =
                  bytesOf "a.sgy" (Gather([| TraceHeader() |], TimeAxis(start, 0.002, count), Array.create count 1.f))
              opened (SeismicOptions()) "a.sgy" (Array.append (one 3 0.) (one 2 0.002).[3600..]) (fun file ->
                  same [| 1.f; 1.f; 1.f; 0.f; 0.f; 1.f; 1.f; 0.f |] (file.ReadAll()).Samples)
          }
          test "a value that does not fit names its field, and leaves no file" {
              inFolder (fun path ->
                  let save header time () =
                      Seismic.save (path "a.sgy") [ Gather([| header |], time, Array.zeroCreate time.Count) ]
                  refuses [ "offset"; "37–40" ] (save (TraceHeader(Offset = 3e9)) (TimeAxis(0., 0.002, 2)))
                  refuses [ "number of samples" ] (save (TraceHeader()) (TimeAxis(0., 0.002, 70000)))
                  refuses [ "sample interval" ] (save (TraceHeader()) (TimeAxis(0., 0.1, 2)))
                  refuses [ "delay" ] (save (TraceHeader()) (TimeAxis(40., 0.002, 2)))
                  same [||] (Directory.GetFiles(path "")))
          }
          propertyOf
              30
              "a shuffled, oblique line with no CDP numbers is binned by midpoint"
              (pair seed (number -80. 80.))
              (fun (seed, degrees) ->
                  let random, azimuth = RandomSource(int64 seed), Double.DegreesToRadians degrees
                  let x, y = (fun s -> Math.Round(4e5 + s * cos azimuth)), (fun s -> Math.Round(6e6 + s * sin azimuth))

                  let headers =
                      [| for shot in 0..59 do
                             for channel in 0..23 ->
                                 let s, r = 50. * float shot, 50. * float shot + 100. + 25. * float channel
                                 TraceHeader(
                                     SourceX = x s,
                                     SourceY = y s,
                                     ReceiverX = x r,
                                     ReceiverY = y r,
                                     Channel = 4 * shot + channel + 1
                                 ) |]
                      |> Array.sortBy (fun _ -> random.NextDouble())

                  opened
                      (SeismicOptions())
                      "a.sgy"
                      (bytesOf "a.sgy" (Gather(headers, TimeAxis(0., 0.004, 1), Array.zeroCreate headers.Length)))
                      (fun file ->
                          for number, gather in Seq.indexed ((Seismic.gathers file).Gathers()) do
                              for h in gather.Headers do
                                  same (number + 1, number + 1) (h.Cdp, h.Channel)))
          propertyOf
              2000
              "a damaged file gives data or our own error"
              (pair (oneOf [ "a.sgy"; "a.su" ]) seed)
              (fun (name, seed) ->
                  let whole =
                      if name = "a.su" then
                          bytesOf name (randomGather 1 3 4)
                      else
                          put 3501 [ byte (seed % 3) ] small.Value
                  survives (fun () ->
                      opened (SeismicOptions(AllowPartial = (seed % 2 = 0))) name (damaged seed whole) (fun file ->
                          (Seismic.gathers file).Gathers() |> Seq.iter ignore<Gather>))) ]
