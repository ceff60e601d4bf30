module Avo.Tests.FigureTests

open System.IO
open System.Xml.Linq
open Avo
open Expecto

[<Tests>]
let figures =
    testList
        "figures"
        [ test "an SVG has its labels as text, with the user's text escaped; without a font it is refused" {
              inFolder (fun path ->
                  let at = { over (2000., 1000., 2200.) (4000., 2200., 2500.) with Label = "<b> & co" }
                  let figure = Plot.curve (Reflectivity.curve Exact PP (upTo 60.) at)

                  if Plot.canDraw () then
                      Plot.save (path "a.svg") figure
                      Plot.save (path "a.png") figure
                      let texts =
                          [ for e in XDocument.Load(path "a.svg").Descendants() do
                                if e.Name.LocalName = "text" then e.Value ]
                      noted [ "<b> & co"; "Angle of incidence (°)"; "Phase (°)"; "critical, 30.0°" ] texts
                      same "PNG"B (File.ReadAllBytes(path "a.png")).[1..3]
                  else
                      refuses [ "fonts-dejavu-core" ] (fun () -> Plot.save (path "a.png") figure)
                      same [||] (Directory.GetFiles(path "")))
          }
          test "an unknown picture format is refused" {
              refuses [ ".png or .svg" ] (fun () -> Plot.save "a.gif" (Plot.lines "x" "y" [ "a", [ 0., 0. ] ]))
          } ]
