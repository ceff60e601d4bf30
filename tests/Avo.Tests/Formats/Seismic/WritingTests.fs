module Avo.Tests.WritingTests

open System
open System.IO
open Avo
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Formats
open Avo.Tests.Generate
open Avo.Tests.SeismicFiles
open Expecto

let private usual = SeismicOptions()
let private one (start: float) (header: TraceHeader) = Gather([| header |], TimeAxis(start, 0.0005, 2), [| 1.f; 2.f |])

let private anglesOf (file: SeismicFile) = (Seismic.angleGathers PP file)[0] |> AngleGather.angles |> Array.map float

/// A file with every field that we read filled at random, under random scalars and units, and the options to read it.
let private randomFile (seed: int) =
    let random = RandomSource(int64 seed)
    let pick (values: 'T list) = values[random.Next values.Length]
    let delay, timeScalar, unit = random.Next(-50, 3000), pick [ 0; 1; -10; -100; 10 ], pick [ 0; 1; 1; 2; 3; 4 ]

    let trace (_: int) =
        [ for position in [ 9; 13; 21; 37; 41; 45; 53; 57; 73; 77; 81; 85; 181; 185; 189; 193; 201 ] do
              position, 4, pick [ 0; random.Next 90; random.Next(-900_000, 900_000) ]
          for position in [ 103; 105; 107; 169 ] do
              position, 2, pick [ 0; 0; random.Next 9 ]
          for position in [ 69; 71 ] do
              position, 2, pick [ 0; 1; 100; -10; -100; -10_000 ]
          29, 2, pick [ 0; 1; 1; 2; 3; 6; 12 ]
          89, 2, unit
          109, 2, delay
          215, 2, timeScalar ]

    let binary = [ 3255, 2, pick [ 1; 2 ]; 3225, 2, pick [ 2; 5 ] ]
    handMade [] binary (List.init 3 trace),
    fields (pick [ []; [ "inline=9"; "crossline=13" ]; [ "offset=201:4:0.01" ] ])

let private meaningOf (h: TraceHeader) =
    (h.FieldRecord, h.Channel, h.Cdp, h.Inline, h.Crossline, h.Code, h.IsDead, h.CoordinateUnit),
    [ h.Offset; 1000. * h.Delay; 1000. * h.AppliedStatic; 1000. * h.LagA; 1000. * h.LagB ],
    [ h.SourceX; h.SourceY; h.ReceiverX; h.ReceiverY; h.CdpX; h.CdpY ]
    @ [ h.SourceElevation; h.ReceiverElevation; h.SourceDatum; h.ReceiverDatum ]

/// Whether a copy of a file could be written. If so it means the same; if not, the error names a field.
let private copies (save: string -> Gather seq -> unit) (name: string) (seed: int) =
    let bytes, options = randomFile seed
    let wasWritten = ref false

    opened options "a.sgy" bytes (fun file ->
        inFolder (fun path ->
            let gather = file.ReadAll()
            try
                save (path name) [ gather ]
                wasWritten.Value <- true
            with :? AvoException as error ->
                mentions [ "header field" ] error.Message

            if wasWritten.Value then
                let back = Seismic.read (path name)
                same gather.Samples back.Samples
                for before, after in Seq.zip gather.Headers back.Headers do
                    let (numbers, exact, lengths), (numbers2, exact2, lengths2) = meaningOf before, meaningOf after
                    same numbers numbers2
                    // Offsets keep four decimals. In SU feet become metres, of which the largest here keep one.
                    allNear 5.1e-5 exact exact2
                    allNear (if name = "b.su" && file.Feet then 0.051 else 1e-7) lengths lengths2))

    wasWritten.Value

[<Tests>]
let writing =
    testList
        "seismic writing"
        [ property
              "reading, writing and reading again keeps every header's meaning, or fails by name"
              (pair seed (oneOf [ "b.sgy"; "b.su"; "big" ]))
              (fun (seed, kind) ->
                  let save, name = if kind = "big" then Seismic.saveBigEndian, "b.su" else Seismic.save, kind
                  copies save name seed |> ignore<bool>)
          test "a copy as SEG-Y never fails, and many as SU do not" {
              same 100 ([ 1..100 ] |> List.filter (copies Seismic.save "b.sgy") |> List.length)
              isAbove (float ([ 1..100 ] |> List.filter (copies Seismic.save "b.su") |> List.length)) 30. "copies as SU"
          }
          test "angles of a survey in feet stay angles" {
              use file = Seismic.openFile (pitfall "angles-in-feet-survey.sgy")
              let sorted = Gather.join ((Seismic.gathers file).Gathers())
              opened usual "a.sgy" (bytesOf "a.sgy" sorted) (fun copy ->
                  allNear 1e-12 [ 5.; 15.; 25.; 35. ] (anglesOf copy)
                  same (List.ofSeq sorted.Headers) (List.ofSeq (copy.Headers())))
              refuses [ "offset"; "angle" ] (fun () -> bytesOf "a.su" sorted)
          }
          test "moved lines are written at the standard bytes, with the sorting, the fold and their positions" {
              use file = Seismic.openWith (fields [ "inline=9"; "crossline=13" ]) (pitfall "moved-inline.sgy")
              let volume = Seismic.angleGathers PP file
              inFolder (fun path ->
                  GatherInversion.saveInterceptAndGradient quiet volume path
                  let bytes = File.ReadAllBytes(path "gradient.sgy")
                  let last = bytes[3600 + 3 * 1244 ..]
                  same [ 101; 201 ] [ integerAt 189 4 last; integerAt 193 4 last ]
                  same [ 1; 4 ] [ integerAt 3227 2 bytes; integerAt 3229 2 bytes ]
                  use written = Seismic.openFile (path "gradient.sgy")
                  mentions [ "Inline bytes 189-192"; "Crossline bytes 193-196"; "from 100 to 101" ] written.Text
                  same 0 written.Notes.Count)

              let copy = bytesOf "a.sgy" (file.ReadAll())
              same [ 4; 2 ] [ integerAt 3227 2 copy; integerAt 3229 2 copy ]
              same 5 (integerAt 3229 2 (bytesOf "a.sgy" (Seismic.read (pitfall "mixed-scalars.sgy"))))
          }
          test "what a field cannot hold is kept, or refused by name" {
              let header = TraceHeader(Offset = 2.5, Inline = 70_000, Crossline = 9, CdpX = 620197.25)
              for name in [ "a.sgy"; "a.su" ] do
                  opened usual name (bytesOf name (one 0. header)) (fun file ->
                      same header (file.Header 0)
                      allNear 1e-12 [ 2.5 ] (anglesOf file))

              let edited = bytesOf "a.sgy" (one 0. header)
              putInteger edited (3637, 4, 8)
              opened usual "a.sgy" edited (fun file -> same 8. (file.Header 0).Offset)

              opened usual "a.sgy" (bytesOf "a.sgy" (one 1.0025 header)) (fun file -> near 1e-12 1.0025 file.StartTime)
              refuses [ "delay"; "1002.5" ] (fun () -> bytesOf "a.su" (one 1.0025 header))
              refuses [ "delay"; "4000.5" ] (fun () -> bytesOf "a.sgy" (one 4.0005 header))
              let degrees = TraceHeader(SourceX = 2.123456, CoordinateUnit = CoordinateUnit.Degrees)
              refuses [ "source_x" ] (fun () -> bytesOf "a.sgy" (one 0. degrees))

              let deep = Gather([| header |], TimeAxis(0., 0.04, 1), [| 1.f |])
              inFolder (fun path ->
                  refuses [ "depth step of 40 m"; "sample interval" ] (fun () ->
                      Migration.save (path "a.sgy") [ deep ]))
              refuses [ "sample interval" ] (fun () -> bytesOf "a.sgy" deep)
          }
          test "a section in depth stays one through a copy" {
              inFolder (fun path ->
                  Migration.save (path "a.sgy") [ one 0. (TraceHeader()) ]
                  for name in [ "b.sgy"; "b.su" ] do
                      Seismic.save (path name) [ Seismic.read (path "a.sgy") ]
                      noted [ "depths" ] (Seismic.read (path name)).Notes)
          }
          test "gathers that are given bins are read back as a cube" {
              let traces = Gather.create 0.<s> 0.004<s> [ 0.<m>, 0.<m>, [ 1.; 2. ] ]
              let placed = [ for i in 5..6 -> traces |> Gather.atBin (i, 9) (12.5<m> * float i, 3.<m>) ]
              opened usual "a.sgy" (bytesOf "a.sgy" (Gather.join placed)) (fun file ->
                  let second = (Seismic.gathers file)[1]
                  same ([| 6, 9 |], [| 75.<m>, 3.<m> |]) (Gather.bins second, Gather.midpoints second))
          }
          test "SU is big-endian on request" {
              inFolder (fun path ->
                  let gather = randomGather 1 3 7
                  Seismic.saveBigEndian (path "a.su") [ gather ]
                  same 7 (integerAt 115 2 (File.ReadAllBytes(path "a.su")))
                  use file = Seismic.openFile (path "a.su")
                  same (true, List.ofSeq gather.Headers) (file.BigEndian, List.ofSeq (file.Headers())))
          }
          test "a copied header keeps its other times when the scalar changes, and loses its weight" {
              for scalar, stored, start, expected in
                  [ 0, 120, 1.0025, (-10, 10025, 1200); -10, 1200, 1., (0, 1000, 120) ] do
                  let source = handMade [] [ 3225, 2, 2 ] [ [ 215, 2, scalar; 113, 2, stored; 169, 2, 2 ] ]
                  opened usual "a.sgy" source (fun file ->
                      inFolder (fun path ->
                          let add (writer: SeismicWriter) = writer.AddLike(file, 0, ReadOnlySpan [| 1.f |], start)
                          SeismicWriter.Write(path "b.sgy", TimeAxis(start, 0.0005, 1), "", add)
                          let header = File.ReadAllBytes(path "b.sgy")[3600..]
                          same expected (integerAt 215 2 header, integerAt 109 2 header, integerAt 113 2 header)
                          same 0 (integerAt 169 2 header)))
          } ]
