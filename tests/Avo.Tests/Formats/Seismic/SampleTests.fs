module Avo.Tests.SampleTests

open System
open System.IO
open Avo
open Avo.Core.Signal
open Avo.Formats
open Avo.Tests.SeismicFiles
open Expecto

let private segy name = shared $"data/formats/segy/{name}"

[<Tests>]
let samples =
    testList
        "seismic samples"
        [ test "every row of expected.csv is matched" {
              let expected = Table.read (segy "expected.csv")

              for row, name in Seq.indexed expected["file"].Text do
                  use file = Seismic.openFile (segy name)
                  let value column = expected[column].Values[row]
                  let first, last = file.Header 0, file.Header(file.Count - 1)

                  allNearOrNull
                      1e-9
                      (List.map
                          value
                          [ "traces"
                            "samples"
                            "dt_s"
                            "start_time_s"
                            "first_offset"
                            "last_offset"
                            "first_source_x"
                            "last_source_x" ])
                      [ float file.Count
                        float file.Samples
                        file.Dt.GetValueOrDefault nan
                        file.StartTime
                        first.Offset
                        last.Offset
                        first.SourceX
                        last.SourceX ]

                  inFolder (fun path ->
                      near
                          (1e-6 * value "sum_abs")
                          (value "sum_abs")
                          (SeismicSurvey.Of(file, path "h.csv").MeanAbs * float (file.Count * file.Samples)))
          }
          test "a cut file says what is short, and its whole traces can be read" {
              let cut = File.ReadAllBytes(segy "ibm-rev0.sgy") |> fun all -> all[.. all.Length - 101]
              refuses [ "100 bytes short"; "24 whole traces"; "--allow-partial" ] (fun () ->
                  opened (SeismicOptions()) "a.sgy" cut ignore<SeismicFile>)
              opened (SeismicOptions(AllowPartial = true)) "a.sgy" cut (fun file -> same 24 (file.ReadAll()).Count)
          }
          test "headers read in runs equal those read singly, for short and long traces" {
              for traces, samples in [ 700, 300; 9, 2500 ] do
                  inFolder (fun path ->
                      Seismic.save (path "a.sgy") [ randomGather 1 traces samples ]
                      use file = Seismic.openFile (path "a.sgy")
                      let singly = Array.init traces file.Header
                      same singly (Seq.toArray (file.Headers()))
                      same singly[3..] (file.ReadHeaders(3, traces - 3))
                      refuses [ "first trace" ] (fun () -> file.ReadHeaders(4, traces - 3)))
          }
          test "irregular gathers open" {
              use shots = Seismic.openFile (segy "viking-shots.segy")
              same
                  (126, 4)
                  ((Seismic.gathersBy [ "cdp" ] shots).Count, (Seismic.gathersBy [ "field_record" ] shots).Count)
              same
                  [ for h in shots.Headers() -> h.Cdp ]
                  [ for h in shots.Headers() -> MidpointLine(shots.Headers()).Bin(h).Cdp ]
              let less = File.ReadAllBytes(segy "prestack-two-offsets.sgy") |> Array.removeManyAt (3600 + 280 * 5) 280
              opened (SeismicOptions()) "a.sgy" less (fun file ->
                  same [ 2; 2; 1; 2; 2; 2; 2; 2; 2; 2; 2; 2 ] [ for g in (Seismic.gathers file).Gathers() -> g.Count ])
          }
          test "big-endian SU is found, and each trace has its own scalar" {
              let gom, land =
                  Seismic.read (shared "data/prestack/gom_cdp_nmo.su"), Seismic.read (shared "data/prestack/cdp700.su")
              same (92, 1751, 24, 0.002) (gom.Count, gom.Time.Count, land.Count, land.Time.Dt)
              for h in land.Headers do
                  near 1.5 (abs h.Offset) (Double.Hypot(h.SourceX - h.ReceiverX, h.SourceY - h.ReceiverY))
              let steps =
                  gom.Headers |> Seq.pairwise |> Seq.map (fun (a, b) -> abs (a.SourceX - b.SourceX)) |> Seq.toList
              near (0.05 * steps.Head) (List.min steps) (greatest steps)
          } ]
