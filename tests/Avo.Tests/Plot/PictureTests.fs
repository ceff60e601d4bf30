module Avo.Tests.PictureTests

open System
open System.IO
open System.Xml.Linq
open Avo
open Avo.Core.Signal
open Expecto
open SkiaSharp

let private saved (name: string) (figure: Figure) : byte[] =
    if not (Plot.canDraw ()) then skiptest "needs a font"
    let bytes = ref [||]

    inFolder (fun path ->
        Plot.save (path name) figure
        bytes.Value <- File.ReadAllBytes(path name))

    bytes.Value

/// Every piece of text in the figure.
let private texts (figure: Figure) : string list =
    use svg = new MemoryStream(saved "a.svg" figure)

    [ for element in XDocument.Load(svg).Descendants() do
          if element.Name.LocalName = "text" then element.Value.Trim() ]

let private countOf (start: string) (figure: Figure) : int =
    texts figure |> List.filter _.StartsWith(start, StringComparison.Ordinal) |> List.length

/// The mean darkness of a box of pixels, from 0 for white to 1 for black.
let private ink (left: int, right: int) (top: int, bottom: int) (figure: Figure) : float =
    use picture = SKBitmap.Decode(saved "a.png" figure)

    List.average
        [ for x in left..right do
              for y in top..bottom -> 1. - float (picture.GetPixel(x, y).Green) / 255. ]

let private gatherOf (size: int -> int -> float) : Gather =
    let sample (k: int) = float32 (size (k / 400) (k % 400) * sin (0.3 * float (k % 400)))
    Gather(Array.zeroCreate<TraceHeader> 30, TimeAxis(0., 0.004, 400), Array.init 12000 sample)

let private fading = gatherOf (fun _ i -> 10. ** (-float i / 100.))
let private steady (size: float) = gatherOf (fun _ _ -> size)
let private deepInk = ink (100, 300) (330, 410)

let private angleGather (size: float) =
    let traces = [| for _ in 1..3 -> Array.init 200 (fun i -> size * sin (0.3 * float i)) |]
    AngleGather(PP, [| 0.; 0.2; 0.5 |], TimeAxis(0., 0.004, 200), traces)

let private spread = [ for i in 0..199 -> float i * 1.<m>, float (i % 17) * 1.<s> ]

[<Tests>]
let pictures =
    testList
        "pictures"
        [ test "traces that fade get a gain and say so; others get none" {
              isAbove (deepInk (Plot.gather fading)) 0.3 "the deep part with a gain"
              isBelow (deepInk (Plot.gather fading |> Plot.withGain DisplayGain.Off)) 0.02 "the deep part without"
              noted [ "Amplitude with display gain, 99 % clip" ] (texts (Plot.section fading))
              noted [ "Amplitude, 99 % clip" ] (texts (Plot.section (steady 1.)))

              let asked = Plot.gather fading |> Plot.withGain (DisplayGain.Agc 0.2<s>) |> Plot.clippedAt 90.
              noted [ "Amplitude with AGC of 0.2 s, 90 % clip" ] (texts asked)
              isAbove (deepInk asked) 0.3 "the deep part with AGC"
          }
          test "a wild trace does not flatten a gather" {
              let wild = gatherOf (fun trace _ -> if trace = 29 then 1e9 else 1.)
              near 0.01 (deepInk (Plot.gather (steady 1.))) (deepInk (Plot.gather wild))
          }
          test "wiggles fill peaks to the right of their trace, and state the clip" {
              let one (size: float32) =
                  Gather(Array.zeroCreate<TraceHeader> 1, TimeAxis(0., 0.004, 4), [| -size; 1.f; 1.f; -size |])

              let figure = Plot.gather (one 1.f) |> Plot.asWiggles
              isAbove (ink (250, 320) (200, 260) figure) 0.95 "the peak"
              isBelow (ink (150, 200) (40, 50) figure) 0.1 "a trough"
              same 1 (countOf "Amplitude" figure)
          }
          test "gathers that are compared have one scale and one colour bar" {
              let figure = Plot.angleGathers [ "strong", angleGather 1.; "weak", angleGather 0.05 ]
              same 1 (countOf "Amplitude" figure)
              isAbove (ink (100, 300) (100, 600) figure) 0.3 "the strong gather"
              isBelow (ink (370, 570) (100, 600) figure) 0.08 "the weak gather"

              let beside = Model.create [ Layer.create "only" gasSand.Upper ]
              same 1 (countOf "Amplitude" (Plot.modelBeside [ angleGather 1.; angleGather 0.05 ] beside))
          }
          test "compare shares the scales that grid keeps apart" {
              let figures = [ Plot.gather (steady 0.05); Plot.gather (steady 1.) ]
              isAbove (deepInk (Plot.grid 2 "" figures)) 0.3 "the weak gather alone"
              isBelow (deepInk (Plot.compare 2 "" figures)) 0.08 "the weak gather compared"
              same 1 (countOf "Amplitude" (Plot.compare 2 "" figures))

              let section (value: float) = Plot.sectionOf ("x", [ 0. ]) ("z", [ 0.; 1. ]) "vp" [ [ value; value + 1. ] ]
              let both = Plot.compare 2 "" [ section 2000.; section 3000. ]
              same 1 (countOf "vp" both)
              same 1 (countOf "2400" both)
          }
          test "a grid keeps the title of a figure of several panels, and those of its panels" {
              let pair = Plot.angleGathers [ "a", angleGather 1.; "b", angleGather 1. ] |> Plot.titled "Brine"
              noted [ "Brine: a"; "Brine: b" ] (texts (Plot.grid 2 "" [ pair ]))
          }
          test "large values get short labels on a colour bar" { noted [ "2e9" ] (texts (Plot.gather (steady 3e9))) }
          test "outliers are left off the axes, and counted" {
              let wild = (1e9<m>, 1.<s>) :: (nan * 1.<m>, 1.<s>) :: spread

              for figure in
                  [ Plot.scatter "x" "y" [ ("", wild) ]
                    Plot.histogram "x" [ ("", List.map fst wild) ]
                    Plot.logs "t" [ Track.create "x" [ ("", [ for x, t in wild -> t, x ]) ] ] ] do
                  noted [ "1 value off scale"; "100" ] (texts figure)
          }
          test "an overlay keeps the lower labels, names both in one legend and holds both" {
              let line = Plot.linesOf "other" "" [ ("template", [ 0.<m>, 0.<s>; 900.<m>, 5.<s> ]) ]
              let figure = Plot.scatter "offset" "time" [ ("picks", spread) ] |> Plot.overlay line
              same
                  [ 1; 1; 1; 1; 0 ]
                  [ for text in [ "offset"; "picks"; "template"; "800"; "other" ] -> countOf text figure ]
          }
          test "opacity sets how dark a point is" {
              let dot (opacity: float) =
                  Plot.scatter
                      ""
                      ""
                      [ ("",
                         [ for i in 0..9 do
                               for j in 0..9 -> float i, float j ]) ]
                  |> Plot.withOpacity opacity
                  |> ink (100, 600) (50, 400)

              near 0.02 0.5 ((dot 0.5 - dot 0.) / (dot 1. - dot 0.))
          }
          test "a section runs downwards and a map upwards, also from a turned grid" {
              // The sequential colours run from dark to light.
              let darkerBelow (figure: Figure) = ink (330, 380) (350, 400) figure - ink (330, 380) (110, 160) figure
              let turned (angle: float) =
                  [ for i in -15. .. 15. do
                        for j in -15. .. 15. do
                            let y = i * sin angle + j * cos angle
                            i * cos angle - j * sin angle, y, 100. + y ]

              isBelow (darkerBelow (Plot.sectionOf ("x", [ 0. ]) ("z", [ 0.; 1. ]) "v" [ [ 1.; 2. ] ])) -0.2 "section"
              isAbove (darkerBelow (Plot.map "x" "y" "v" (turned 0.))) 0.2 "map"
              isAbove (darkerBelow (Plot.map "x" "y" "v" (turned 0.5))) 0.2 "turned map"
          }
          test "logs name their curves and tops, and a logarithmic track has decades" {
              let curve = [ for i in 0..30 -> float i * 10.<m>, 10. ** (float i / 10. - 1.) ]
              let track = Track.create "Resistivity" [ "deep", curve; "shallow", curve ] |> Track.logarithmic
              let figure = Plot.logs "Depth" [ track ] |> Plot.withTops [ ("<Heimdal>", 120.<m>) ]
              noted [ "deep"; "shallow"; "<Heimdal>"; "0.1" ] (texts figure)
          }
          test "what cannot be drawn is refused with its cause" {
              let one, two = Plot.gather fading, Plot.angleGathers [ "a", angleGather 1.; "b", angleGather 1. ]
              refuses [ "2 panels" ] (fun () -> Plot.overlay two one)
              refuses [ "opacity" ] (fun () -> Plot.withOpacity 2. one)
              refuses [ "percentile" ] (fun () -> Plot.clippedAt 101. one)
              refuses [ "AGC" ] (fun () -> Plot.withGain (DisplayGain.Agc 0.<s>) one)
              refuses [ "at least one panel" ] (fun () -> Plot.grid 0 "" [ one ])
              refuses [ "no point" ] (fun () -> Plot.map "x" "y" "v" [ (0., 0., nan) ])
              refuses [ "no sample" ] (fun () -> Plot.logs "z" [ Track.create "x" [ ("", [ (nan, 1.) ]) ] ])
              refuses [ "2 columns of 1" ] (fun () -> Plot.sectionOf ("x", [ 0.; 1. ]) ("z", [ 0. ]) "v" [ [ 1. ] ])
              refuses [ "above the one before" ] (fun () ->
                  Plot.sectionOf ("x", [ 0. ]) ("z", [ 1.; 0. ]) "v" [ [ 1.; 2. ] ])
          } ]
