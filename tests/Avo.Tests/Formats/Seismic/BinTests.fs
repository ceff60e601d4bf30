module Avo.Tests.BinTests

open System
open Avo
open Avo.Formats
open Avo.Tests.SeismicFiles
open Expecto

let private usual = SeismicOptions()
let private bins =
    [ for inlineNumber in 100..102 do
          for crossline in 200..203 -> inlineNumber, crossline ]

/// The traces of a cube, with the fields that a function gives each bin, and a trace for each angle.
let private cube (angles: int list) (place: int -> int -> (int * int * int) list) =
    [ for i, x in bins do
          for angle in angles -> (37, 4, angle) :: place i x ]

let private at (first: int, second: int) (i: int) (x: int) = [ first, 4, i; second, 4, x ]
let private rotated (i: int) (x: int) = [ 181, 4, 500_000 + 20 * i - 15 * x; 185, 4, 6_000_000 + 15 * i + 20 * x ]

let private binsOf (file: SeismicFile) =
    [ for gather in (Seismic.gathers file).Gathers() -> Array.head (Gather.bins gather) ]

let private hasBins (note: string) (bytes: byte[]) =
    opened usual "a.sgy" bytes (fun file ->
        same bins (binsOf file)
        noted [ note ] file.Notes)

let private withStanza (xml: string) (bytes: byte[]) =
    let stanza = Text.Encoding.ASCII.GetBytes(("((SEG:Layout))\r\n" + xml).PadRight 3200)
    List.iter (putInteger bytes) [ 3501, 2, 0x0201; 3505, 2, 1 ]
    Array.insertManyAt 3600 stanza bytes

[<Tests>]
let tests =
    testList
        "seismic bins"
        [ test "a cube with its lines at bytes 9 and 21 inverts at six places" {
              use file = Seismic.openFile (pitfall "cube-bytes-9-21.sgy")
              noted [ "bytes 9–12"; "bytes 21–24" ] file.Notes
              inFolder (fun path ->
                  invertInto path [ Seismic.angleGathers PP file ]
                  same (Array.allPairs [| 100; 101 |] [| 200..202 |]) (Gather.bins (Seismic.read (path "vp.sgy"))))
          }
          test "other common bytes are found, for stacks and gathers, with coordinates or without" {
              for pair in [ 9, 21; 9, 13; 5, 21; 17, 13; 221, 225 ] do
                  for angles in [ [ 0 ]; [ 5; 15; 25 ] ] do
                      hasBins "grid" (handMade [] [] (cube angles (fun i x -> at pair i x @ rotated i x)))
                      hasBins "grid" (handMade [] [ 3229, 2, 4 ] (cube angles (at pair)))

              opened usual "a.sgy" (handMade [] [ 3229, 2, 4 ] (cube [ 0 ] (at (181, 185)))) (fun file ->
                  same bins (binsOf file)
                  same 0. (file.Header 0).CdpX)
          }
          test "shots and channels are not taken for lines" {
              let shots (place: int -> int -> (int * int * int) list) =
                  [ for shot in 1..9 do
                        for channel in 1..24 -> [ 9, 4, shot; 13, 4, channel ] @ place shot channel ]
              let binned shot channel = [ 21, 4, 2 * shot + channel / 2; 37, 4, 25 * channel ]
              let placed shot channel = binned shot channel @ [ 73, 4, 50 * shot; 81, 4, 50 * shot + 25 * channel ]

              for place in [ (fun _ _ -> []); binned; placed ] do
                  opened usual "a.sgy" (handMade [] [] (shots place)) (fun file ->
                      same (0, 0) ((file.Header 30).Inline, file.Notes.Count))
          }
          test "the text header is followed, however it is worded" {
              for text in
                  [ [ "INLINE BYTES 201-204   CROSSLINE BYTES 205-208" ]
                    [ "Inline at byte 201, crossline at 205." ]
                    [ "BYTES 201 - 204: IN-LINE NUMBER"; "BYTES 205 - 208: X-LINE NUMBER" ]
                    [ "ILINE 201 Integer - 4 byte"; "XLINE 205 Integer - 4 byte" ]
                    [ "INLINES 100-102"; "CROSSLINES 200-203"; "IL: BYTE 203 (I2)  XL: BYTE 207 (I2)" ]
                    [ "3D INLINE POSITION 201 | OFFSET BYTES 37-40"; "3D CROSSLINE POSITION 205" ] ] do
                  hasBins "as the text header says" (handMade text [] (cube [ 0 ] (at (201, 205))))
              hasBins "bytes 201–204" (handMade [ "Inline 201-204"; "Xline 205-208" ] [] (cube [ 0 ] (at (201, 205))))

              let text = [ "INLINE BYTE 9   XLINE BYTE 13   CDP-X BYTE 73   CDP-Y BYTE 77" ]
              opened
                  usual
                  "a.sgy"
                  (handMade text [] (cube [ 0 ] (fun i x -> at (9, 13) i x @ at (73, 77) x i)))
                  (fun file -> same (200., 100.) ((file.Header 0).CdpX, (file.Header 0).CdpY))
          }
          test "a text header that is stale, or that gives ranges, does not move the lines" {
              let traces = cube [ 0 ] (fun i x -> at (189, 193) i x @ at (9, 13) 7 x)
              hasBins "inline=9,crossline=13" (handMade [ "INLINE BYTE 9, XLINE BYTE 13" ] [] traces)
              opened usual "a.sgy" (handMade [ "INLINES 9-12, CROSSLINES 13-16" ] [ 3501, 1, 0 ] traces) (fun file ->
                  same (bins, 0) (binsOf file, file.Notes.Count))
          }
          test "places that would merge are refused, with the bytes in which they differ" {
              let bytes = handMade [] [] (cube [ 5; 15 ] (fun i x -> at (225, 21) i x))
              opened usual "a.sgy" bytes (fun file ->
                  refuses [ "several places"; "bytes 225–228" ] (fun () -> (Seismic.angleGathers PP file)[0]))
              opened (fields [ "inline=none" ]) "a.sgy" bytes (fun file ->
                  same 6 (Seismic.angleGathers PP file).[0].Angles.Count)
              opened
                  usual
                  "a.sgy"
                  (handMade [] [] (cube [ 100; 200 ] (fun i x -> (21, 4, x) :: rotated i x)))
                  (fun file -> noted [ "several places" ] (Seismic.gathers file).Notes)
          }
          test "private bytes of revision 0 are not lines" {
              use file = Seismic.openFile (pitfall "rev0-private-bytes.sgy")
              let gathers = Seismic.gathers file
              same (3, "cdp", 0.) (gathers.Count, gathers.KeyName, (file.Header 0).CdpX)
              noted [ "189–196" ] file.Notes

              let counters =
                  [ for cdp in 1..3 do
                        for i in 1..6 -> [ 21, 4, cdp; 37, 4, 50 * i; 189, 4, 10 + i ] ]
              opened usual "a.sgy" (handMade [] [ 3501, 1, 0 ] counters) (fun other ->
                  same 3 (Seismic.gathers other).Count)
          }
          test "a layout stanza is followed, or says what is not" {
              let entries =
                  """<segy-layout name="survey"><!-- <entry name="iline" byte="1" type="int4"/> -->
                     <entry name="iline" byte="201" type="int4"/><entry byte='207' type='int2' name='xline'/>
                     <entry name="co_scal" byte="211" type="int2"/>
                     <extension name="OWN00001">
                     <entry name="offset" byte="1" type="ieee32"/></extension></segy-layout>"""
              let bytes = handMade [] [] (cube [ 0 ] (at (201, 205))) |> withStanza entries
              hasBins "inline at bytes 201–204, crossline at bytes 207–208" bytes
              hasBins "could not be followed for \"co_scal\", \"offset\"" bytes
          }
          propertyOf 300 "a damaged text header or stanza gives data or our own error" Generate.seed (fun seed ->
              let text = List.replicate 20 "INLINE BYTES 201-204 XLINE BYTE 205 (I4) CDP X BYTES 73-76 Y 77"
              let entries = String.replicate 60 """<entry name="cdp" byte="237" type="ieee32"/>"""
              let bytes = handMade text [] (cube [ 0 ] (at (201, 205))) |> withStanza entries |> damaged seed
              survives (fun () -> opened usual "a.sgy" bytes (binsOf >> ignore<(int * int) list>))) ]
