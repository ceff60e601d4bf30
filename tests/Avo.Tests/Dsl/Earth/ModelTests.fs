module Avo.Tests.ModelTests

open Avo
open Avo.Tests.Field
open Expecto

[<Tests>]
let building =
    testList
        "models"
        [ test "each keyword converts its units" {
              let a =
                  layer "a" {
                      vp 3.048<km / s>
                      vs 5000.<ft / s>
                      rho 2.5<g / cm^3>
                      thickness 0.25<km>
                  }
              let b =
                  layer "a" {
                      vpVs 2.
                      vp 10000.<ft / s>
                      rho 2500.<kg / m^3>
                      thickness 250.<m>
                  }
              same { Layer.create "a" (rock 3048. 1524. 2500.) with Base = Thickness 250.<m> } a
              same a b
          }
          test "loops and conditions work inside a model" {
              let earth =
                  model {
                      for i in 1..3 do
                          if i <> 2 then layer $"bed {i}" { rock shale }

                      yield! field.Layers[2..]
                  }

              same [ "bed 1"; "bed 3"; "sand" ] [ for layer in earth.Layers -> layer.Name ]
          }
          test "every fault of every layer is listed" {
              let faults =
                  [ "Layer 1 \"a\": vs = 2500 m/s is above vp = 2400 m/s"
                    "below 2078 m/s"
                    "Layer 1 \"a\": thickness = -5"
                    "Layer 2 \"b\": vs is missing"
                    "write 2.25<g/cm^3>"
                    "write 3.1<km/s>" ]

              refuses faults (fun () ->
                  model {
                      layer "a" {
                          vp 2400.<m / s>
                          vs 2500.<m / s>
                          rho 2.<g / cm^3>
                          thickness -5.<m>
                      }
                      layer "b" {
                          vp 3.1<m / s>
                          rho 2.25<kg / m^3>
                      }
                  })

              refuses [ "given twice" ] (fun () ->
                  layer "a" {
                      vs 1.<km / s>
                      vpVs 2.
                  })
              refuses [ "at least one layer" ] (fun () -> Model.create [])
          }
          test "interfaces that cross, and a gradient that ends below zero, are faults" {
              refuses [ "must not cross"; "x = 4000" ] (fun () ->
                  Model.update "sea" (fun l -> { l with Base = Thickness 1200.<m> }) field)
              refuses [ "takes vp down" ] (fun () ->
                  Model.update "shale" (fun l -> { l with Trend = Trend.Gradient -3.< / s> }) field)
          }
          test "a gradient is honoured in coefficients and times, once the model is level" {
              refuses [ "Model.flattenAt" ] (fun () -> Model.topOf "sand" field)
              refuses [ "Model.flattenAt" ] (fun () ->
                  Synthetic.angleGather Exact PP (Wavelet.ricker 25.<Hz>) [ 0.<deg> ] field)
              let level = Model.flattenAt 2100.<m> field
              let above = (Model.topOf "sand" level).Upper
              allNear 1e-9 [ 2752.5; 1376.25 ] [ float above.Vp; float above.Vs ]
              allNear 1e-12 [ 0.12; 0.12 + 4. * log (2752.5 / 2200.) ] (List.map float (Model.times level))
          }
          test "a wrong name lists the right ones" {
              refuses [ "sea, shale, sand" ] (fun () -> Model.topOf "salt" field)
          }
          test "a model prints as a table, and a gather as its shape" {
              mentions [ "vp m/s"; "fluid"; "3 sand   1100–1300" ] $"%A{field}"
              let gather =
                  Synthetic.angleGather Exact PP (Wavelet.ricker 25.<Hz>) (upTo 40.) (Model.flattenAt 0.<m> field)
              mentions [ "PP gather: 41 angles (0° to 40°)" ] $"%A{gather}"
          }
          test "a range of angles keeps its last" { same 4 (Angles.range 0.<deg> 0.1<deg> 0.3<deg>).Length } ]
