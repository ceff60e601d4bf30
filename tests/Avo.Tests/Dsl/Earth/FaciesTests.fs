module Avo.Tests.FaciesTests

open Avo
open Expecto
open MathNet.Numerics.Statistics

let private sand = rock 3000. 1600. 2200.
let private spread = Covariance.ofRock 150.<m / s> 100.<m / s> 40.<kg / m^3> (0.8, 0.5, 0.4)
let private counts (facies: Facies list) = [ for one in facies -> one.Name, one.Count ]
let private setVp (vp: float<m / s>) (one: Rock) = { one with Vp = vp }
let private setRho (rho: float<kg / m^3>) (one: Rock) = { one with Rho = rho }

/// Ten samples a metre apart, with no density in the third.
let private labelled (body: Well -> unit) =
    inFolder (fun path ->
        let codes = [ "0"; "0"; "0"; "1"; "1"; "0.5"; "2"; "7"; ""; "0" ]
        let row (i: int) (code: string) =
            $"""{1000 + i},{3000 + 10 * i},1500,{if i = 2 then "" else "2200"},{code},0.25"""
        let heading = "depth (m),vp (m/s),vs (m/s),rho (kg/m3),LITH,PHIT"
        System.IO.File.WriteAllLines(path "well.csv", heading :: List.mapi row codes)
        body (Well.read (path "well.csv")))

[<Tests>]
let tests =
    testList
        "facies"
        [ test "of a curve of codes say what they left out" {
              labelled (fun well ->
                  let facies = well |> Facies.ofCurve "LITH" [ 0, "shale"; 1, "sand"; 2, "sand"; 3, "coal" ]
                  same [ "shale", 3; "sand", 3 ] (counts facies)
                  same [| 3030.<m / s>; 3040.<m / s>; 3060.<m / s> |] (Facies.rocks facies[1] |> Array.map _.Vp)
                  noted
                      [ "no name: 7"; "not a whole number"; "no usable sample of coal"; "1 sample of shale" ]
                      facies[0].Notes
                  same [ "LITH 0", 3; "LITH 1", 2; "LITH 2", 1; "LITH 7", 1 ] (counts (Facies.ofCurve "LITH" [] well))
                  refuses [ "no facies codes" ] (fun () -> Facies.ofCurve "PHIT" [] well)
                  refuses [ "named twice" ] (fun () -> Facies.ofCurve "LITH" [ 0, "a"; 0, "b" ] well))
          }
          test "of zones give a shared boundary to the lower one" {
              labelled (fun well ->
                  let zones = [ "a", 1000.<m>, 1004.<m>; "b", 1004.<m>, 1006.<m>; "a", 1008.<m>, 1020.<m> ]
                  same [ "a", 5; "b", 2 ] (counts (Facies.ofZones zones well))
                  refuses [ "no sample" ] (fun () -> Facies.ofZones [ "a", 0.<m>, 10.<m> ] well)
                  refuses [ "top must come first" ] (fun () -> Facies.ofZones [ "a", 10.<m>, 0.<m> ] well))
          }
          test "of one well tell gas at another" {
              let read (name: string) =
                  Well.read (shared $"data/field-a/{name}.las")
                  |> Facies.ofCurve "FACIES" [ 0, "shale"; 1, "brine sand"; 2, "gas sand" ]

              let classifier = Classifier.ofRocks (0. * spread) (read "w1")
              let shale = read "w2" |> Facies.find "shale" |> Facies.rocks
              let isGas (one: Rock) = if (Classifier.odds one classifier).Best = "gas sand" then 1. else 0.
              isBelow (Array.averageBy isGas shale) 0.01 "shale taken for gas"
              isAbove (read "w1" |> Facies.find "gas sand" |> Facies.rocks |> Array.averageBy isGas) 0.9 "gas found"
          }
          test "keep the correlations of a Gaussian" {
              let found = Facies.gaussian "sand" spread sand |> Facies.covariance

              for struct (i, j, value) in spread.EnumerateIndexed() do
                  // Three sds of a variance of 4000 draws.
                  near (0.067 * sqrt (spread[i, i] * spread[j, j])) value found[i, j]
          }
          test "count impossible draws, and keep none" {
              let draw (random: RandomSource) =
                  rock
                      2000.
                      (Avo.Core.Elasticity.IsotropicRock.LargestVsVp * 2000. + 100. * random.NextGaussian())
                      2200.
              let facies = Facies.ofFunction "edge" draw
              same 4000 (facies.Count + facies.Impossible)
              between 1900. 2100. (float facies.Impossible)
              same [||] (Facies.rocks facies |> Array.collect (Rock.faults >> List.toArray))
              noted
                  [ $"left out {facies.Impossible} of 4000"; "not distributed as described"; "bulk modulus" ]
                  facies.Notes
              refuses [ "No rock"; "bulk modulus" ] (fun () -> Facies.ofRocks "none" [ rock 2000. 1900. 2200. ])
              refuses [ "no rocks" ] (fun () -> Facies.ofRocks "none" [])
          }
          test "count the rocks that a change of fluid refuses" {
              let toGas =
                  RockPhysics.substitute
                      0.25
                      (RockPhysics.gassmann Mineral.quartz (fluidOf 2.7 1030.) (fluidOf 0.07 190.))
              let gas = Facies.ofRocks "wet" [ sand; rock 1600. 900. 2200. ] |> Facies.map "gas" toGas
              same (1, [| toGas sand |]) (gas.Impossible, Facies.rocks gas)
          }
          test "have priors by count, as given, or equal" {
              let seen (name: string) (count: int) = Facies.ofRocks name (List.replicate count sand)
              let a, b, made = seen "a" 3, seen "b" 1, seen "c" 9 |> Facies.map "c" id
              let priorsAre (expected: float list) facies = allNear 1e-12 expected (List.map snd (Facies.priors facies))
              priorsAre [ 0.75; 0.25 ] [ a; b ]
              priorsAre [ 0.6; 0.2; 0.2 ] [ a; b; Facies.withPrior 0.2 made ]
              priorsAre [ 0.5; 0.5 ] [ a; made ]
              priorsAre [ 0.25; 0.75 ] [ Facies.withPrior 0.1 a; Facies.withPrior 0.3 b ]
              priorsAre [ 0.875; 0.125 ] (Facies.pool [ a; b; seen "a" 4 ])
              noted [ "taken to be equal" ] (Classifier.ofRocks spread [ a; made ]).Notes
              refuses [ "nothing for b" ] (fun () -> Facies.priors [ Facies.withPrior 1. a; b ])
              refuses [ "2 facies are called" ] (fun () -> Facies.priors [ a; a ])
              refuses [ "prior"; "60" ] (fun () -> Facies.withPrior 60. a)
          }
          test "of uncertain inputs keep each distribution and the correlation of ranks" {
              let inputs =
                  [ Vary.logNormal "vp" setVp 3000.<m / s> 1.1
                    Vary.triangular "rho" setRho 2000.<kg / m^3> 2000.<kg / m^3> 2300.<kg / m^3> ]

              let rocks = Facies.ofFunction "sand" (Vary.draw inputs [ "rho", "vp", -0.6 ] sand) |> Facies.rocks
              let vp, rho = [| for one in rocks -> float one.Vp |], [| for one in rocks -> float one.Rho |]
              // Each to three sds of 4000 draws.
              near 0.0045 (log 3000.) (Array.averageBy log vp)
              near 0.0032 (log 1.1) (Statistics.StandardDeviation(Array.map log vp))
              near 3.4 2100. (Array.average rho)
              near 0.035 (6. / System.Math.PI * asin -0.3) (Correlation.Spearman(vp, rho))
          }
          test "of uncertain inputs stay within bounds and lists" {
              let drawn (input: Varying<Rock>) =
                  [| for one in Facies.rocks (Facies.ofFunction "" (Vary.draw [ input ] [] sand)) -> float one.Vp |]

              let even = drawn (Vary.uniform "vp" setVp 2900.<m / s> 3100.<m / s>)
              allNear 0.5 [ 2900.; 3100. ] [ Array.min even; Array.max even ]
              same
                  (set [ 2900.; 3100. ])
                  (set (drawn (Vary.among "vp" setVp [| 3100.<m / s>; nan * 1.<m / s>; 2900.<m / s> |])))
              near 1.7 50. (Statistics.StandardDeviation(drawn (Vary.normal "vp" setVp 3000.<m / s> 50.<m / s>)))
          }
          test "of a rock model are its rocks, without those of impossible porosity" {
              let model = RockModel.create [ 1., Mineral.quartz ] (Frame.softSand 20.<MPa>) 0.2 (fluidOf 2.7 1030.)
              let facies = model |> Facies.ofModel "sand" [ Vary.uniform "porosity" RockModel.withPorosity -0.1 0.3 ] []
              // A quarter of the draws, to three sds.
              near 83. 1000. (float facies.Impossible)
              noted [ "left out"; "orosity" ] facies.Notes

              for one in Array.take 20 (Facies.rocks facies) do
                  let pores = (2650. - float one.Rho) / (2650. - 1030.)
                  near 1e-6 (model |> RockModel.withPorosity pores |> RockModel.rock).Vp one.Vp
          }
          test "refuse correlations that cannot be" {
              let input = Vary.normal "vp" setVp 3000.<m / s> 50.<m / s>
              refuses [ "contradict" ] (fun () -> Covariance.ofRock 1.<m / s> 1.<m / s> 1.<kg / m^3> (0.9, 0.9, -0.9))
              refuses [ "correlation is 2" ] (fun () -> Covariance.ofAttributes 0.1 0.1 2.)
              refuses [ "\"clay\""; "vp" ] (fun () -> Vary.draw [ input ] [ "vp", "clay", 0.5 ] sand)
              refuses [ "Two uncertain inputs" ] (fun () -> Vary.draw [ input; input ] [] sand)
          } ]
