module Avo.Tests.IsotropicTests

open System
open System.Numerics
open Avo
open Avo.Core.Elasticity
open Avo.Core.Numerics
open Avo.Core.Reflectivity
open Avo.Tests.Generate
open Expecto
open MathNet.Numerics.LinearAlgebra

let private anyPair = triple solidOrFluid solidOrFluid angle
let private rpp degrees at = Reflectivity.coefficient Exact PP (degrees * 1.<deg>) at
let private pSv (all: Matrix<Complex>) = Matrix<Complex>.Build.Dense(4, 4, fun i j -> all[i + i / 2, j + j / 2])

let private ofIncidentP (s: Scattering) =
    [ s.Reflection(P, P); s.Reflection(P, SV); s.Transmission(P, P); s.Transmission(P, SV) ]

let private randomColumn (seed: int) (count: int) =
    let random = RandomSource(int64 seed)
    RockColumn.Of
        [| for _ in 1..count ->
               let vp = random.NextUniform(1500., 6000.) in
               IsotropicRock(vp, vp * random.NextUniform(0.2, 0.8), random.NextUniform(1500., 3000.)) |]

[<Tests>]
let values =
    testList
        "exact values"
        [ test "the 50-digit reference table is matched" {
              let table = Table.read (shared "reference/isotropic.csv")
              let inputs = Table("inputs", Seq.take 7 table.Columns)
              let ours = CoefficientTable.compute inputs
              same [ for c in table.Columns -> c.Name ] [ for c in ours.Columns -> c.Name ]
              for column in table.Columns do
                  allNear 1e-10 column.Values ours[column.Name].Values
          }
          test "past critical the imaginary part is kept, with the sign of exp(-iωt)" {
              nearComplex 1e-4 (Complex(-0.3173, -0.2444)) (rpp 40. (over (2000., 1000., 2200.) (4000., 2200., 2500.)))
              nearComplex
                  1e-9
                  (Complex(-0.278706067, -0.429210187))
                  (rpp 40. (over (2000., 1000., 2000.) (4000., 2000., 2500.)))
          }
          test "a fast rock below has two critical angles, and above it none" {
              let slow, fast = (2000., 1000., 2200.), (4000., 2200., 2500.)
              allNear 0.005 [ 30.; 65.38 ] (List.map float (Reflectivity.criticalAngles (over slow fast)))
              same [] (Reflectivity.criticalAngles (over fast slow))
          }
          test "water over sediment needs no nudge to vs" {
              let floor = over (1500., 0., 1000.) (2000., 800., 2000.)
              allNear 5e-5 [ 0.4545; 0.4421; 0.4566 ] [ for angle in [ 0.; 20.; 40. ] -> (rpp angle floor).Real ]
          }
          test "at grazing incidence Rpp is -1, and 0 between identical rocks" {
              nearComplex 1e-12 (Plain.real -1.) (rpp 90. gasSand)
              nearComplex 1e-12 Complex.Zero (rpp 90. (Interface.between gasSand.Upper gasSand.Upper))
          }
          test "bad angles and rocks are refused by name" {
              refuses [ "95°"; "between 0° and 90°" ] (fun () -> rpp 95. gasSand)
              refuses [ "NaN" ] (fun () -> rpp nan gasSand)
              refuses [ "lower rock"; "above vp" ] (fun () -> rpp 0. { gasSand with Lower = rock 2000. 2500. 2000. })
              refuses [ "Sample 2" ] (fun () -> RockColumn([| 2000.; nan |], [| 900.; 900. |], [| 2000.; 2000. |]))
              refuses [ "fluid" ] (fun () ->
                  over (1500., 0., 1000.) (2000., 800., 2000.) |> Reflectivity.scattering SH Above 5.<deg>)
              refuses [ "line 3"; "95°" ] (fun () ->
                  parse "vp1,vs1,rho1,vp2,vs2,rho2,angle_deg\n3,1,2,4,2,2,10\n3,1,2,4,2,2,95"
                  |> CoefficientTable.compute)
          }
          test "the batch kernel allocates nothing on one thread" {
              let rocks, angles, buffer = randomColumn 1 2000, [| 0.; 0.7 |], Array.zeroCreate<Complex> 3998
              let mutable least = Int64.MaxValue

              for _ in 1..3 do
                  let before = GC.GetAllocatedBytesForCurrentThread()
                  Coefficients.OfLog(Exact, PP, rocks, angles, buffer, Work.OneCore)
                  least <- min least (GC.GetAllocatedBytesForCurrentThread() - before)

              same 0L least
          } ]

[<Tests>]
let laws =
    testList
        "exact laws"
        [ property
              "all 16 P-SV elements equal a plain 4 × 4 solve"
              (triple solid solid angle)
              (fun (upper, lower, theta) ->
                  let ours = Scattering.AtAngle(upper, lower, theta, SV)
                  let plain = Plain.zoeppritz upper lower ours.Slowness
                  allNearComplex (1e-9 * plain.L1Norm()) (plain.Enumerate()) ((pSv ours.Matrix).Enumerate()))

          property "SH follows its closed form" (triple solid solid angle) (fun (upper, lower, theta) ->
              let ours = Scattering.AtAngle(upper, lower, theta, SH)
              let w (r: IsotropicRock) = r.Rho * r.Vs * Plain.cosine ours.Slowness r.Vs
              nearComplex 1e-10 ((w upper - w lower) / (w upper + w lower)) (ours.Reflection(SH, SH))
              nearComplex 1e-10 (1. + ours.Reflection(SH, SH)) (ours.Transmission(SH, SH)))

          property "the closed form equals the boundary solve, with fluids too" anyPair (fun (upper, lower, theta) ->
              allNearComplex
                  1e-10
                  (ofIncidentP (Scattering.AtAngle(upper, lower, theta)))
                  [ for wave in allWaves -> Coefficients.At(Exact, wave, upper, lower, theta) ])

          property
              "scattered energy equals incident energy"
              (triple anyPair (oneOf [ P; SV; SH ]) (oneOf [ Above; Below ]))
              (fun ((upper, lower, theta), mode, side) ->
                  let mode = if (if side = Above then upper else lower).IsFluid then P else mode
                  let s = Scattering.AtAngle(upper, lower, theta, mode, side)
                  near
                      1e-10
                      1.
                      ([ P; SV; SH ]
                       |> List.sumBy (fun out ->
                           s.ReflectedEnergy(mode, out, side) + s.TransmittedEnergy(mode, out, side))))

          property "reciprocity: W S is symmetric, with W = diag(ρ v cos)" anyPair (fun (upper, lower, theta) ->
              let s = Scattering.AtAngle(upper, lower, theta)
              let w =
                  [| for r in [ upper; lower ] do
                         for v in [ r.Vp; r.Vs; r.Vs ] -> r.Rho * v / upper.Impedance * Plain.cosine s.Slowness v |]
              let weighted = Matrix<Complex>.Build.DenseOfDiagonalArray w * s.Matrix
              allNearComplex (1e-10 * weighted.L1Norm()) (weighted.Enumerate()) (weighted.Transpose().Enumerate()))

          property
              "at normal incidence only impedance counts, and nothing converts"
              (pair solidOrFluid solidOrFluid)
              (fun (upper, lower) ->
                  let r = (lower.Impedance - upper.Impedance) / (lower.Impedance + upper.Impedance)
                  allNearComplex
                      1e-14
                      (List.map Plain.real [ r; 0.; 1. - r; 0. ])
                      [ for wave in allWaves -> Coefficients.At(Exact, wave, upper, lower, 0.) ])

          property
              "a solid tends to a fluid as its vs vanishes"
              (triple fluid solidOrFluid (number 0. 1.4))
              (fun (water, other, theta) ->
                  let soft = IsotropicRock(water.Vp, 1e-5, water.Rho)
                  nearComplex
                      1e-5
                      (Coefficients.At(Exact, PP, water, other, theta))
                      (Coefficients.At(Exact, PP, soft, other, theta))
                  nearComplex
                      1e-5
                      (Coefficients.At(Exact, PP, other, water, theta))
                      (Coefficients.At(Exact, PP, other, soft, theta)))

          property "two fluids follow the acoustic formula" (triple fluid fluid angle) (fun (upper, lower, theta) ->
              let a, b =
                  Plain.real (lower.Impedance * cos theta),
                  upper.Impedance * Plain.cosine (sin theta / upper.Vp) lower.Vp
              nearComplex 1e-11 ((a - b) / (a + b)) (Coefficients.At(Exact, PP, upper, lower, theta)))

          propertyOf
              10
              "SIMD equals a plain 4 × 4 solve for every length and vector width"
              (pair seed angle)
              (fun (seed, theta) ->
                  for count in [ 0..19 ] @ [ 512..515 ] do
                      let rocks, angles = randomColumn seed count, [| theta; 0.9 |]
                      let plain =
                          [| for a in angles do
                                 for i in 0 .. count - 2 -> Plain.zoeppritz rocks[i] rocks[i + 1] (sin a / rocks[i].Vp) |]

                      for width in [ 2; 4; 8 ] do
                          for row, wave in List.indexed allWaves do
                              let ours = Array.create plain.Length Complex.NaN
                              Coefficients.OfLog(Exact, wave, rocks, angles, ours, Work.OneCore, width)
                              allNearComplex 1e-10 [ for s in plain -> s[row, 0] ] ours)

          propertyOf
              10
              "a log gives the same bits on any number of threads"
              (pair seed (integer 2 7))
              (fun (seed, threads) ->
                  let on (work: Work) = Coefficients.OfLog(Exact, PS, randomColumn seed 3001, [| 0.2; 1.1 |], work)
                  same (on Work.OneCore) (on (Work(Threads = threads)))) ]
