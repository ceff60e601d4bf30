module Avo.Tests.EventPickingTests

open Avo
open Expecto

let private ricker = Wavelet.ricker 30.<Hz>
let private angles = Angles.range 2.<deg> 2.<deg> 36.<deg>

let private earthOf (height: float) (at: Interface) =
    Model.create
        [ { Layer.create "cap" at.Upper with Base = Thickness(height * 1.<m>) }
          Layer.create "sand" at.Lower ]

let private values (data: Amplitudes) = [ for pick in data.Picks -> pick.Value ]

[<Tests>]
let events =
    testList
        "events of gathers"
        [ propertyOf
              20
              "an event between samples is found, and gives its coefficients"
              (Generate.number 150. 400.)
              (fun height ->
                  // Rpp of model A changes its sign with angle.
                  let earth = earthOf height modelA
                  let gathers = [ for wave in [ PP; PS ] -> Synthetic.angleGather Exact wave ricker angles earth ]
                  let time = gathers.Head |> AngleGather.eventNear ((Model.times earth).Head + 0.007<s>) 0.02<s>
                  near 1e-5 (Model.times earth).Head time
                  allNear
                      2e-5
                      (values (Amplitudes.model Exact [ PP; PS ] angles modelA))
                      (values (Amplitudes.ofGathers time gathers)))
          test "azimuthal gathers give the picks of the interface" {
              let earth, azimuths = earthOf 333. gomes[0], [ 0.<deg>; 40.<deg>; 90.<deg> ]
              let gatherAlong azimuth =
                  azimuth, earth |> Model.atAzimuth azimuth |> Synthetic.angleGather Exact PP ricker angles
              let picked = List.map gatherAlong azimuths |> Amplitudes.ofAzimuthalGathers (Model.times earth).Head
              let exact = Amplitudes.azimuthal Exact [ PP ] angles azimuths gomes[0]
              allNear 2e-5 (values exact) (values picked)
              same (Seq.toList (Seq.map Pick.azimuth exact.Picks)) (Seq.toList (Seq.map Pick.azimuth picked.Picks))
          }
          test "muted traces give no pick, and a time outside the gather is refused" {
              let gather =
                  AngleGather.create PP 0.<s> 0.004<s> [ 5.<deg>, [ 1.; 2.; 3.; 4. ]; 40.<deg>, [ 0.; 0.; 0.; 4. ] ]
              let picked = Amplitudes.ofGathers 0.004<s> [ gather ]
              allNear 1e-12 [ 2. ] (values picked)
              noted [ "1 trace" ] picked.Notes
              refuses [ "4 s is outside" ] (fun () -> Amplitudes.ofGathers 4.<s> [ gather ])
          }
          test "noise has the sd asked for, and is white or has the wavelet's autocorrelation" {
              let clean = AngleGather.create PP 0.<s> 0.002<s> [ for angle in angles -> angle, List.replicate 2000 0.5 ]
              let noiseOf (noisy: AngleGather) =
                  AngleGather.traces noisy |> Array.concat |> Array.map (fun x -> x - 0.5)
              let atLag (lag: int) (x: float[]) =
                  Seq.sum (Seq.map2 (*) x (Seq.skip lag x)) / Array.sumBy (fun v -> v * v) x
              let white = noiseOf (AngleGather.addNoise (Noise.relative 0.2) 1 clean)
              let banded = noiseOf (AngleGather.addNoiseInBand ricker (Noise.absolute 0.1) 1 clean)
              allNear 0.003 [ 0.1; 0.1 ] [ rms white; rms banded ]
              allNear 0.03 [ 0.; atLag 5 (Wavelet.samples ricker) ] [ atLag 5 white; atLag 5 banded ]
          }
          test "k survives every way of rebuilding picks" {
              let picks = Amplitudes.model Exact [ PP; PS ] angles gasSand
              let own = Amplitudes.create [ PP, 10.<deg>, 0.1 ]
              same None (Amplitudes.vsVp own)

              inFolder (fun path ->
                  Table.save (path "picks.csv") (Amplitudes.toTable picks)
                  for rebuilt in
                      [ Amplitudes.map (Pick.scale 2.) picks
                        Amplitudes.filter (fun pick -> Pick.angle pick < 20.<deg>) picks
                        Amplitudes.withPicks own.Picks picks
                        Amplitudes.append own picks
                        Amplitudes.read (path "picks.csv") ] do
                      same (Some (Reflectivity.contrasts gasSand).K) (Amplitudes.vsVp rebuilt))
          }
          test "impedance and vp/vs have the scatter that their sds say" {
              let estimates =
                  Stage.amplitudes Exact [ PP; PS ] angles
                  >=> Stage.noise (Noise.absolute 0.001)
                  >=> Stage.invert Inversion.defaults
                  >=> Pipeline.stage "impedance" (Estimate.toImpedance gasSand.Upper)
                  |> Pipeline.monteCarlo 400
                  |> Pipeline.run quiet gasSand
              let score (truth: float<'U>) (found: Measured<'U>) = (found.Value - truth) / found.Sd
              near 0.12 1. (rms [ for e in estimates -> score (Rock.impedance gasSand.Lower) (Estimate.impedance e) ])
              near 0.12 1. (rms [ for e in estimates -> score (Rock.vpVs gasSand.Lower) (Estimate.vpVs e) ])
          } ]
