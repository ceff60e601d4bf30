module Avo.Tests.ExactWalkawayTests

open System
open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Rays
open Avo.Tests.Walkaways
open Expecto

[<Tests>]
let exactFits =
    let given (ratio, _, _) = WalkawayOptions(VsVp = Nullable ratio)
    let axisOf options lines medium =
        (Walkaway.model (star lines) (earth medium) |> Walkaway.fitExact options).Best.Axis

    testList
        "the exact fit of a walkaway"
        [ propertyOf
              40
              "one line returns an axis under it"
              (Generate.triple rocks (Generate.number -90. 90.) (Generate.number 0. 360.))
              (fun (ti, polar, line) ->
                  for options in [ given ti; Walkaway.defaults ] do
                      near 0.05 0. ((axisOf options [ line ] (tilted ti polar line)).AngleTo(toward polar line)))
          propertyOf
              25
              "several lines return any axis, slow or fast"
              (Generate.triple rocks axes (Generate.pair (Generate.integer 2 4) (Generate.oneOf [ 1.; -0.5 ])))
              (fun ((ratio, epsilon, delta), (polar, azimuth), (count, sign)) ->
                  let ti = ratio, sign * epsilon, (if sign < 0. then -epsilon * (0.4 + delta) else delta)
                  for options in [ given ti; Walkaway.defaults ] do
                      near
                          0.05
                          0.
                          ((axisOf
                              options
                              [ for i in 1..count -> 180. * float i / float count ]
                              (tilted ti polar azimuth))
                              .AngleTo(toward polar azimuth)))
          propertyOf
              10
              "turning the rock turns the axis, and the fitted rock gives the picks again"
              (Generate.pair rocks (Generate.number 0. 360.))
              (fun (ti, turn) ->
                  let lines = star [ 0.; 60.; 120. ]
                  let picks = Walkaway.model lines (earth (tilted ti 35. 20. |> Rock.rotate X3 (turn * 1.<deg>)))
                  let fit = Walkaway.fitExact Walkaway.defaults picks
                  near 0.05 0. (fit.Best.Axis.AngleTo(toward 35. (20. + turn)))
                  let again = Walkaway.model lines (earth (Walkaway.rock 2300.<kg / m^3> 0.05 fit))
                  allNear 1e-4 (picks.Picks |> Seq.map _.Time) (again.Picks |> Seq.map _.Time))
          test "at noise level V the median error is under 1°, and the sd is honest" {
              let fits =
                  levelV >=> Stage.fitExact (given (1.386 / 2.138, 0., 0.))
                  |> Pipeline.monteCarlo 100
                  |> Pipeline.run quiet thesis.Value
              let errors = List.sort [ for fit in fits -> abs (fit.Best.Axis.Tilt + 62.122) ]
              between 0. 1. errors[50]
              between
                  85.
                  100.
                  (float (fits |> List.filter (fun fit -> fit.Best.Axis.Polar.Covers 61.84) |> List.length))
              // Wherever the best is the false minimum, the true one must be offered too.
              for fit in fits |> List.filter (fun fit -> abs (fit.Best.Axis.Tilt + 62.) > 10.) do
                  Expect.exists fit.Rivals (fun rival -> abs (rival.Axis.Tilt + 62.) < 5.) "the true solution"
              fits |> List.collect (fun fit -> List.ofSeq fit.Notes) |> noted [ "A second solution fits as well" ]
              let struct (slowness, _) = fits.Head.Noise[VspWave.Reflected]
              near 0.01 (0.1 / sqrt 3.) slowness
          }
          test "flipped polarizations are repaired and reported, and a mirror image is refused" {
              let read (change: int -> VspPick -> VspPick) () =
                  WalkawayPicks(Seq.mapi change longest.Value.Picks) |> Walkaway.toTable |> Walkaway.ofTable
              let withSigns (p3: float) (g: Vector3D) (pick: VspPick) =
                  VspPick(pick.Offset, pick.Azimuth, pick.Wave, p3, g)
              let repaired =
                  read (fun i pick -> withSigns pick.P3 ((if i % 3 = 0 then -1. else 1.) * pick.Polarization) pick) ()
              noted [ $"{(longest.Value.Picks.Count + 2) / 3} polarizations" ] repaired.Notes
              near 1e-9 (linear longest.Value).Axis.Tilt (linear repaired).Axis.Tilt
              let upwards (sign: float -> float) _ (pick: VspPick) =
                  withSigns (sign pick.P3) (Vector3D(pick.Polarization.X, 0., sign pick.Polarization.Z)) pick
              refuses [ "mirror" ] (read (upwards abs))
              refuses [ "x3" ] (read (upwards (~-)))
          }
          test "too few picks, an isotropic rock and bad tables get clear messages" {
              refuses [ "too few picks"; "at least 8" ] (fun () ->
                  Walkaway.fitExact Walkaway.defaults (Walkaway.within 50.<m> thesis.Value))
              refuses [ "too few picks: 4" ] (fun () -> linear (Walkaway.within 50.<m> thesis.Value))
              let plain = Walkaway.model (star [ 0. ]) (earth (rock 2500. 1400. 2300.))
              mentions [ "no axis" ] (string (linear plain))
              for seed in 0..5 do
                  let noise = Walkaway.noise (0.01 * float seed) (float seed * 0.5<deg>)
                  refuses [ "too near isotropy" ] (fun () ->
                      plain |> Walkaway.addNoise noise noise seed |> Walkaway.fitExact Walkaway.defaults)
              refuses [ "vp/vs"; "0.5" ] (fun () -> Walkaway.fitExact (WalkawayOptions(VsVp = 2.)) thesis.Value)
              refuses [ "vertical slowness" ] (fun () -> Walkaway.ofTable (parse "offset,g1,g3\n1,0,1"))
              refuses [ "line 2"; "\"direct\" or" ] (fun () ->
                  Walkaway.ofTable (parse "offset,wave,p3,g1,g3\n1,shear,0.0004,0,1"))
              noted [ "s/km" ] (Walkaway.ofTable (parse "offset,p3,g1,g3\n1,0.4,0,1")).Notes
          } ]
