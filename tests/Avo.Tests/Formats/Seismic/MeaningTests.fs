module Avo.Tests.MeaningTests

open System
open System.IO
open Avo
open Avo.Formats
open Avo.Tests.SeismicFiles
open Expecto

let private usual = SeismicOptions()
let private peaks (gather: Gather) = [ for trace in Gather.traces gather -> largest trace ]

let private firstPick (gather: Gather) =
    Semblance.panel Semblance.defaults gather
    |> Semblance.picks
    |> List.minBy (fun pick -> abs (pick.T0 - 0.4))

let private anglesWith (places: string list) (name: string) =
    use file = Seismic.openWith (fields places) (pitfall name)
    (Seismic.angleGathers PP file)[0] |> AngleGather.angles |> Array.map float

/// A copy of statics-applied.sgy with a field set in each trace.
let private staticsWith (field: int -> int * int * int) =
    let bytes = File.ReadAllBytes(pitfall "statics-applied.sgy")
    for trace in 0..143 do
        let position, size, value = field trace
        putInteger bytes (3600 + 1244 * trace + position, size, value)
    bytes

[<Tests>]
let meaning =
    testList
        "seismic meaning"
        [ test "weights apply to integers, and to floats on request" {
              let weighted = Seismic.read (pitfall "weighted-int16.sgy")
              same [ 1000.; 1000. ] (peaks weighted)
              noted [ "169–170"; "were applied" ] weighted.Notes
              use stored = Seismic.openWith (fields [ "weight=none" ]) (pitfall "weighted-int16.sgy")
              same [ 1000.; 4000. ] (peaks (stored.ReadAll()))

              let floats = handMade [] [] [ [ 169, 2, 3 ] ]
              opened usual "a.sgy" floats (fun file ->
                  same [ 1. ] (peaks (file.ReadAll()))
                  noted [ "not applied"; "weight=169" ] file.Notes)
              opened (fields [ "weight=169" ]) "a.sgy" floats (fun file -> same [ 0.125 ] (peaks (file.ReadAll())))
          }
          test "a sweep is left out by its code" {
              use file = Seismic.openFile (pitfall "aux-sweep.sgy")
              let gathers = Seismic.gathers file
              let analysis = Semblance.analyse quiet Semblance.defaults gathers
              let stack = Semblance.stack quiet analysis
              allNear 0.05 [ 1.; 1.; 1. ] (peaks stack)
              same [| 1000.<m>, 0.<m>; 1025.<m>, 0.<m>; 1050.<m>, 0.<m> |] (Gather.midpoints stack)
              let pick = Seq.exactlyOne analysis.Picks[1]
              near 0.004 0.4 pick.T0
              near 1. 2001. pick.Velocity
              noted [ "auxiliary" ] gathers[1].Notes
              near 1. 2001. (firstPick (Seismic.gathersBy [ "cdp" ] file).[1]).Velocity
          }
          test "an auxiliary trace is noted wherever it is, and is data if there is nothing else" {
              let long = handMade [] [] [ for i in 0..4999 -> [ 21, 4, 1 + i / 10; 29, 2, (if i = 777 then 4 else 1) ] ]
              opened usual "a.sgy" long (fun file ->
                  noted [ "auxiliary" ] (file.ReadAll()).Notes
                  noted [ "auxiliary" ] (Seismic.gathers file).Notes
                  same 9 (Seismic.gathers file).[77].Count)
              opened usual "a.sgy" (handMade [] [] [ [ 29, 2, 10 ] ]) (fun file ->
                  same false (file.Header 0).IsDead
                  noted [ "taken as data" ] file.Notes)
          }
          test "elevations are not corrected twice, but residual statics do not stand for them" {
              let line = Seismic.read (pitfall "statics-applied.sgy") |> Prestack.line 2000.<m / s>
              same 100.<m> (Prestack.datum line)
              near 1. 2001. (firstPick (line.Gather 5)).Velocity
              noted [ "not corrected again" ] line.Notes
              same 0.029<s> (Gather.appliedStatics (Seismic.read (pitfall "statics-applied.sgy"))).[0]

              opened usual "a.sgy" (staticsWith (fun trace -> 103, 2, 2 * (trace % 2) - 1)) (fun file ->
                  noted [ "do not follow"; "Elevations run from" ] (Prestack.line 2000.<m / s> file).Notes)
          }
          test "a key counts with its scalar" {
              use file = Seismic.openFile (pitfall "mixed-scalars.sgy")
              same [ 4; 4; 4 ] [ for gather in (Seismic.gathersBy [ "source_x" ] file).Gathers() -> gather.Count ]
          }
          test "a field takes a type and a scale, and a refusal says which" {
              for name, place in
                  [ "gather-centideg.sgy", "offset=139:int16:0.01"; "gather-float-header.sgy", "offset=37:ieee" ] do
                  allNear 1e-12 [ 5.; 15.; 25.; 35. ] (anglesWith [ place ] name)
                  refuses [ $"--fields {place} "; "5° to 35°" ] (fun () -> anglesWith [] name)

              opened
                  (fields [ "cdp=9:ibm"; "channel=13:uint16" ])
                  "a.sgy"
                  (handMade [] [] [ [ 9, 4, 0x42640000; 13, 2, 40000 ] ])
                  (fun file -> same (100, 40000) ((file.Header 0).Cdp, (file.Header 0).Channel))
              for wrong in [ "offset=37:real"; "offset=37:4:big"; "offset=37:4:1:1"; "what=37" ] do
                  refuses [ "not a header field" ] (fun () -> HeaderField.Parse wrong)
              refuses [ "scale" ] (fun () -> HeaderField.Parse "offset=37:4:0")
              refuses [ "bytes 1 to 240" ] (fun () -> HeaderField.Parse "offset=237:ieee64")
          }
          test "a lag, an interval in ms and offsets in decimetres are noted, and each remedy works" {
              noted [ "lag times of 900 ms"; "delay=105" ] (Seismic.read (pitfall "gather-lag.sgy")).Notes
              use lagged = Seismic.openWith (fields [ "delay=105" ]) (pitfall "gather-lag.sgy")
              same (0.9, 0) (lagged.StartTime, lagged.Notes.Count)

              noted [ "4 µs"; "--dt 0.004" ] (Seismic.read (pitfall "gather-dt-in-ms.sgy")).Notes

              let decimetres = pitfall "cmp-offset-decimetres.sgy"
              noted [ "contradict the coordinates"; "offset=37:int32:0.1" ] (Seismic.read decimetres).Notes
              use scaled = Seismic.openWith (fields [ "offset=37:int32:0.1" ]) decimetres
              same (100., 0) ((scaled.Header 0).Offset, scaled.Notes.Count)
          }
          test "notes reach a line, a refusal, and the list for a second volume" {
              opened usual "a.sgy" (staticsWith (fun _ -> 105, 2, 8)) (fun file ->
                  noted [ "lag times" ] (Prestack.line 2000.<m / s> file).Notes)

              use sound = Seismic.openFile (pitfall "gather.sgy")
              use lagged = Seismic.openFile (pitfall "gather-lag.sgy")
              inFolder (fun path ->
                  refuses [ "background covers"; "lag times" ] (fun () ->
                      invertInto path [ Seismic.angleGathers PP lagged ]))
              GatherInversion.notesOf [ Seismic.angleGathers PP sound; Seismic.angleGathers PS lagged ]
              |> noted [ "gather-lag.sgy: Bytes 105–108" ]
          }
          test "reversed polarity is noted by a tie with a Ricker and by an inversion" {
              for name, count in [ "gather.sgy", 0; "gather-reversed.sgy", 1 ] do
                  use file = Seismic.openFile (pitfall name)
                  let volume = Seismic.angleGathers PP file
                  let tie = Tie.run { Tie.defaults with Ricker = Some 25.<Hz> } pitfallLogs.Value volume[0]
                  let warnings (notes: string seq) = notes |> Seq.filter _.Contains("reversed polarity") |> Seq.length
                  same count (warnings tie.Notes)
                  same count (warnings [ string tie ])
                  same
                      count
                      (warnings (GatherInversion.polarityNotes pitfallLogs.Value (Wavelet.ricker 25.<Hz>) volume))
          }
          test "an interval that cannot be meant gives way to that of the traces" {
              for wrong in [ -2; 4 ] do
                  opened usual "a.sgy" (handMade [] [ 3217, 2, wrong ] [ [] ]) (fun file ->
                      same (Some 0.004<s>) (Seismic.dt file)
                      noted [ "second was used" ] file.Notes)
              opened usual "a.sgy" (handMade [] [ 3217, 2, 2000 ] [ [] ]) (fun file ->
                  same (Some 0.002<s>) (Seismic.dt file))
          }
          test "a file is judged by its live traces" {
              let dead = [ 29, 2, 2; 117, 2, 0; 37, 4, -999 ]
              let live (i: int) = [ 21, 4, 7; 37, 4, 5 + i; 89, 2, 2; 109, 2, 500; 189, 4, 3; 193, 4, 4 ]
              opened
                  usual
                  "a.sgy"
                  (handMade [] [ 3217, 2, 0 ] (List.replicate 3000 dead @ List.init 3 live @ [ dead ]))
                  (fun file ->
                      same (Some 0.004<s>, 0.5, true) (Seismic.dt file, file.StartTime, file.IsGeographic)
                      let volume = Seismic.angleGathers PP file
                      same (1, 3) (volume.Count, volume[0].Angles.Count))

              let bytes = bytesOf "a.sgy" (randomGather 2 9 200)
              putInteger bytes (3225, 2, 1)
              Array.Clear(bytes, 3600 + 4 * 1040 + 240, 800)
              opened usual "a.sgy" bytes (fun file -> noted [ "labelled IBM" ] file.Notes)
          }
          test "normal moveout keeps each trace's own header" {
              use file = Seismic.openFile (pitfall "aux-sweep.sgy")
              let gather = (Seismic.gathersBy [ "cdp" ] file)[1]
              same
                  (List.tail (List.ofSeq gather.Headers))
                  (List.ofSeq (Semblance.nmo [ firstPick gather ] gather).Headers)
          }
          test "options are refused before the work starts" {
              let line = Seismic.read (pitfall "statics-applied.sgy") |> Prestack.line 2000.<m / s>
              let check (settings: MigrationSettings) () = Migration.check settings line
              check (migration { depthStep 3.333<m> }) ()
              refuses [ "depth step of 3.3333 m"; "millimetres" ] (check (migration { depthStep 3.3333<m> }))
              refuses [ "depth step of 40 m"; "32.767" ] (check (migration { depthStep 40.<m> }))
              refuses [ "number of depths" ] (check (migration { depthStep 0.01<m> }))
              refuses [ "number of depths" ] (check (migration { downTo -5.<m> }))
              refuses [ "aperture" ] (check (migration { aperture 1.<m> }))
              refuses [ "coverage" ] (fun () -> Horizons.check (picking { coverage 30. }))
              refuses [ "knots" ] (fun () -> VelocityModel.check (stripping { knots 1 }))
              refuses [ "threshold" ] (fun () -> Semblance.check (semblance { threshold 25. }))
              refuses [ "stretch" ] (fun () -> Semblance.check (semblance { stretch 0.5 }))

              use odd = Seismic.openWith (seismicFile { sampling 0.0033333<s> }) (pitfall "statics-applied.sgy")
              refuses [ "sample interval" ] (fun () -> Seismic.checkSavable odd)
              refuses [ "sample interval" ] (fun () -> Prestack.checkSavable (Prestack.line 2000.<m / s> odd))
              opened usual "a.sgy" (handMade [] [] [ [ 37, 4, 20 ] ]) (fun file ->
                  refuses [ "one angle" ] (fun () ->
                      GatherInversion.checkInterceptAndGradient (Seismic.angleGathers PP file)))
          } ]
