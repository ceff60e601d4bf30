module Avo.Tests.LogSubstitutionTests

open Avo
open Expecto

let private brine, oil, gas = fluidOf 2.7 1030., fluidOf 0.9 750., fluidOf 0.07 190.

/// Gassmann by way of the dry modulus, in SI, from gas at one water saturation to gas at another.
let private plainGassmann (vp: float, vs: float, rho: float) (phi: float) (clay: float) (before: float) (after: float) =
    let k0 = ((1. - clay) * 37e9 + clay * 21e9 + 1. / ((1. - clay) / 37e9 + clay / 21e9)) / 2.
    let modulus sw = 1. / (sw / 2.7e9 + (1. - sw) / 0.07e9)
    let mu = rho * vs * vs
    let k = rho * vp * vp - 4. * mu / 3.
    let dry = (k * (phi * k0 / modulus before + 1. - phi) - k0) / (phi * k0 / modulus before + k / k0 - 1. - phi)
    let wet = dry + (1. - dry / k0) ** 2. / (phi / modulus after + (1. - phi) / k0 - dry / (k0 * k0))
    let density = rho + phi * (after - before) * (1030. - 190.)
    [ sqrt ((wet + 4. * mu / 3.) / density); sqrt (mu / density); density ]

let private logsAt (i: int) (well: Well) = [ well.Vp[i]; well.Vs[i]; well.Rho[i] ]

/// A well of (vp, porosity, clay, water saturation), a metre apart from 1000 m.
let private wellOf (samples: (float * float * float * float) list) =
    let curve part = samples |> List.map part |> Array.ofList

    Well.ofCurves
        "test"
        [ for i in 1 .. samples.Length -> 999.<m> + 1.<m> * float i ]
        [ "VP", "m/s", curve (fun (vp, _, _, _) -> vp)
          "VS", "m/s", curve (fun (vp, _, _, _) -> vp / 1.7)
          "RHOB", "kg/m3", curve (fun _ -> 2200.)
          "PHIT", "v/v", curve (fun (_, phi, _, _) -> phi)
          "VSH", "v/v", curve (fun (_, _, clay, _) -> clay)
          "SW", "v/v", curve (fun (_, _, _, sw) -> sw) ]

let private gasPlan =
    substitution {
        porosityCurve "PHIT"
        clayCurve "VSH"
        swCurve "SW"
        poreWater brine
        inSitu gas
    }

let private sand = 3000., 0.25, 0.1, 0.3

[<Tests>]
let alongLogs =
    testList
        "substitution along logs"
        [ test "a gas well agrees with a plain Gassmann, with brine and with more gas" {
              let well = Well.read (shared "data/field-a/w1.las")
              let plan = { gasPlan with Within = Some(2080.<m>, 2140.<m>) }
              let phi, clay, sw = Well.curve "PHIT" well, Well.curve "VSH" well, Well.curve "SW" well

              for after, result in
                  [ 1., Substitution.toBrine plan well; 0.1, Substitution.toHydrocarbon gas 0.1 plan well ] do
                  for i, outcome in Array.indexed (Substitution.outcomes result) do
                      if sw[i] < 1. then same SampleOutcome.Substituted outcome

                      if outcome = SampleOutcome.Substituted then
                          let logged = well.Vp[i], well.Vs[i], well.Rho[i]
                          allNear 1e-8 (plainGassmann logged phi[i] clay[i] sw[i] after) (logsAt i result.Well)
                      else
                          same (logsAt i well) (logsAt i result.Well)
          }

          test "tight rock at Volve makes no spike" {
              let well = Well.read (shared "data/avo/volve-15_9-19A/logs.csv")
              let plan =
                  { Substitution.create "PHIT" brine with
                      InSitu = Some oil
                      Within = Some(3821.<m>, 3920.<m>) }
              let result = Substitution.toBrine plan well
              isAbove (float (Substitution.count SampleOutcome.Tight result)) 0. "tight samples"

              for i, phi in Array.indexed (Well.curve "PHIT" well) do
                  if phi < 0.08 then
                      allNearOrNull 0. (logsAt i well) (logsAt i result.Well)

              let uncut = Substitution.toBrine { plan with MinPorosity = 0. } well
              isBelow result.LargestVpChange uncut.LargestVpChange "the largest change of vp"
          }

          property
              "there and back is the identity"
              (Generate.pair
                  (Generate.triple (Generate.number 2900. 3800.) (Generate.number 0.2 0.35) (Generate.number 0. 0.5))
                  (Generate.pair Generate.fraction Generate.fraction))
              (fun ((vp, phi, clay), (before, after)) ->
                  let well = wellOf (List.replicate 2 (vp, phi, clay, before))
                  let there = (Substitution.toHydrocarbon oil after gasPlan well).Well
                  let back = Substitution.toHydrocarbon gas before { gasPlan with InSitu = Some oil } there
                  isAbove (abs (there.Rho[0] - well.Rho[0]) + abs (there.Vp[0] - vp)) 0. "the change on the way"
                  allNear 1e-8 (logsAt 0 well) (logsAt 0 back.Well))

          test "each sample that is left alone is counted under its reason" {
              let well =
                  wellOf
                      [ sand
                        nan, 0.25, 0.1, 0.3
                        3000., nan, 0.1, 0.3
                        3000., 0.02, 0.1, 0.3
                        3000., 0.25, 0.8, 1.
                        1500., 0.1, 0.1, 1.02
                        sand ]

              let result = Substitution.toBrine { gasPlan with Within = Some(1000.<m>, 1005.<m>) } well

              same
                  [| SampleOutcome.Substituted
                     SampleOutcome.NoElasticLogs
                     SampleOutcome.NoPetrophysics
                     SampleOutcome.Tight
                     SampleOutcome.Shaly
                     SampleOutcome.NoDryFrame
                     SampleOutcome.OutsideZone |]
                  (Substitution.outcomes result)

              noted [ "Substituted 1 of 6"; "1 with porosity below 0.08"; "1 value of SW beyond" ] result.Notes
              noted [ "Under half"; "No dry frame fits 1" ] (Substitution.doubts result)
              allNearOrNull 0. (Array.tail (Well.curve "VP" well)) (Array.tail (Well.curve "VP" result.Well))
          }

          test "percentages give what fractions do" {
              let well = wellOf [ sand; sand ]
              let inPercent (logs: Well) name = Well.compute name "" (fun at -> 100. * at name) logs
              let result = List.fold inPercent well [ "PHIT"; "VSH"; "SW" ] |> Substitution.toBrine gasPlan
              allNear 1e-9 (logsAt 0 (Substitution.toBrine gasPlan well).Well) (logsAt 0 result.Well)
              noted [ "PHIT was taken to be in percent" ] (Substitution.notes result)
          }

          test "the cases keep a water leg, but fill a zone that has no pay" {
              let wet = 3000., 0.25, 0.1, 1.
              let well = wellOf [ sand; wet ]
              let logs = Substitution.addCurves (Substitution.cases oil gas gasPlan well) well
              allNear 0. (Well.curve "VP" well) (Well.curve "VP_GAS" logs)
              allNear 1e-9 [ 2200. + 0.25 * 0.7 * 560.; 2200. ] (Well.curve "RHO_OIL" logs)

              let filled = Substitution.swap gas gasPlan (wellOf [ wet; wet ])
              allNear 1e-8 (plainGassmann (3000., 3000. / 1.7, 2200.) 0.25 0.1 1. 0.2) (logsAt 0 filled.Well)
              noted [ "next to no oil or gas" ] filled.Doubts
              noted [ "shows oil or gas" ] (Substitution.toBrine { gasPlan with InSitu = None } well).Doubts
          }

          test "an estimated vs puts the rock on the brine trend once its gas is gone, and outside the zone at once" {
              let plan = { gasPlan with Within = Some(1000.<m>, 1001.<m>) }
              let bare = wellOf [ sand; 3000., nan, 0.1, 0.3; sand ] |> Well.withCurve "VS" "m/s" [ nan; nan; nan ]
              let wet = (Substitution.toBrine plan (Substitution.estimateVs Lithology.Sandstone plan bare)).Well
              let trend = RockPhysics.greenbergCastagna [ 0.9, Lithology.Sandstone; 0.1, Lithology.Shale ]
              isAbove wet.Vp[0] 3000. "vp with brine"
              allNear 1e-3 [ for vp in Well.vp wet -> float (trend vp) ] wet.Vs
          }

          test "a wrong zone, curve or plan is refused" {
              let well = wellOf [ sand; sand ]
              let run (plan: Substitution) () = Substitution.toBrine plan well
              refuses
                  [ "outside the logs"; "if those are feet" ]
                  (run { gasPlan with Within = Some(3280.<m>, 3290.<m>) })
              refuses [ "2 with porosity below 0.3" ] (run { gasPlan with MinPorosity = 0.3 })
              refuses [ "cut-off of porosity" ] (run { gasPlan with MinPorosity = 8. })
              refuses [ "no curve \"PHIE\"" ] (run { gasPlan with PorosityCurve = "PHIE" })
              refuses [ "porosityCurve and poreWater" ] (fun () -> substitution { inSitu gas })
          } ]
