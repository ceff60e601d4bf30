module Avo.Tests.LogEditingTests

open System
open Avo
open Avo.Core.Signal
open Expecto

let private wellOf (step: float) (count: int) (vp: int -> float) (rho: int -> float) =
    WellLog(
        "test",
        Array.init count (fun i -> 1000. + step * float i),
        Array.init count vp,
        Array.create count 1500.,
        Array.init count rho
    )

[<Tests>]
let logs =
    testList
        "log editing"
        [ for window in [ 0.9144<m>; 1.0668<m>; 1.<m> ] do
              test $"a Backus window of {window} m keeps a constant log, and does not move a ramp" {
                  let constant, _ = wellOf 0.1524 60 (fun _ -> 3000.) (fun _ -> 2300.) |> Well.backus window
                  allNear 1e-8 (Seq.replicate 60 3000.) constant.Vp
                  let density i = 2000. + 5. * float i
                  let ramp = wellOf 0.1524 60 (fun _ -> 3000.) density
                  allNear
                      1e-8
                      (Seq.toArray ramp.Rho |> fun rho -> rho[5..54])
                      (Seq.toArray (fst (Well.backus window ramp)).Rho |> fun rho -> rho[5..54])
              }
          test "a fluid is substituted between two depths only, with porosity from density" {
              let toGas = RockPhysics.gassmann Mineral.quartz (fluidOf 2.25 1000.) (fluidOf 0.05 200.)
              let well = wellOf 1. 10 (fun _ -> 3000.) (fun _ -> 2237.5) |> Well.substitute 1002.5<m> 1005.5<m> toGas
              let gas = rock 3000. 1500. 2237.5 |> RockPhysics.substitute 0.25 toGas
              allNear 1e-8 [ for i in 0..9 -> if i >= 3 && i <= 5 then float gas.Vp else 3000. ] well.Vp
          }
          test "despiking removes a spike and keeps a step" {
              let step i = if i < 30 then 3000. else 4000.
              let spiked = wellOf 0.5 60 (fun i -> if i = 10 then 5000. else step i) (fun _ -> 2300.)
              allNear 0. (Seq.init 60 step) (Well.despike 5.<m> 0.2 spiked).Vp
          }
          test "resampling keeps both sides of the FORCE well's gap, and the gap" {
              let well = Well.read (shared "data/wells/force-25_11-24.las") |> Well.resample 0.5<m>
              let usableAt depth = well.IsUsable(Seq.findIndex (fun d -> d >= depth) well.Depth)
              same [ true; false; true ] (List.map usableAt [ 1642.; 1648.; 1655. ])
          }
          test "a well that builds angle evenly is an arc of a circle" {
              near
                  1e-9
                  (2000. / Math.PI)
                  (WellPath.FromSurvey([| 0.; 1000. |], [| 0.; Math.PI / 2. |], [| 0.; 0. |]).VerticalAt 1000.)
          }
          test "rms velocity, and the angle of an offset" {
              near 0.005 2549.51<m / s> (Gather.rmsVelocity [ 1.<s>, 2000.<m / s>; 1.<s>, 3000.<m / s> ])
              near 1e-8 45.<deg> (Gather.angleAt 2000.<m> [ 1000.<m>, 2000.<m / s> ])
              let offset = 2. * (500. * tan (asin 0.3) + 700. * tan (asin 0.6))
              near
                  1e-8
                  (Units.ofRadians (asin 0.6))
                  (Gather.angleAt (offset * 1.<m>) [ 500.<m>, 1500.<m / s>; 700.<m>, 3000.<m / s> ])
          } ]
