module Avo.Tests.ModelFileTests

open System.IO
open Avo
open Avo.Tests.Field
open Expecto

[<Tests>]
let saving =
    testList
        "saved models"
        [ property "save then load is the identity" Generate.layers (fun layers ->
              inFolder (fun path ->
                  let earth = Model.create layers
                  Model.save (path "model.json") earth
                  same earth (Model.load (path "model.json"))))
          test "version 1 opens whole" {
              let earth = Model.load (sample "model-v1.json")
              same (field.Layers, 10.<m>, [ "A sample of format version 1." ]) (earth.Layers, earth.Top, earth.Notes)
          }
          test "version 2 opens whole, and is what is written" {
              let earth = Model.load (sample "model-v2.json")
              same
                  [ Trend.StiffnessGradient 0.00043< / m>; Trend.ToBottom 2400.<m / s>; Trend.Gradient 0.5< / s> ]
                  (List.map _.Trend earth.Layers)
              same [ false; false; true ] (List.map _.VpOnly earth.Layers)
              same (File.ReadAllText(sample "model-v2.json")) (Model.toJson earth)
          }
          test "a later version, an unknown field and broken JSON are refused" {
              let edited (a: string) (b: string) () =
                  Model.ofJson (File.ReadAllText(sample "model-v1.json").Replace(a, b))
              refuses [ "version 99"; "newer release" ] (edited "\"version\": 1" "\"version\": 99, \"new\": 0")
              refuses [ "Layer 1"; "thicknes_m" ] (edited "thickness_m" "thicknes_m")
              refuses [ "vp_m_s"; "must be a number" ] (edited "1500" "\"fast\"")
              refuses [ "not valid JSON"; "line 4" ] (edited "10," "10 10,")
          } ]
