module Avo.Tests.LayeredTests

open System
open System.IO
open System.Numerics
open Avo
open Avo.Core.Elasticity
open Avo.Core.Reflectivity
open Expecto
open FsCheck.FSharp

let private rows (name: string) = [ for line in Seq.tail (File.ReadLines(shared name)) -> line.Split ',' ]

let private referenceMedium (name: string) =
    let cells = rows "reference/layered-models.csv" |> List.filter (fun row -> row[0] = name)
    let value (absent: float) (cell: string) = if cell = "" then absent else float cell

    let layer (row: string[]) =
        let rock = IsotropicRock(float row[3], float row[4], float row[5])
        StackLayer(row[1], rock, value 0. row[2], value infinity row[6], value infinity row[7])

    LayeredMedium(List.map layer cells, cells |> List.map (fun row -> value 1. row[8]) |> List.max)

let private bed (height: float) (vp, vs, rho) = StackLayer("bed", IsotropicRock(vp, vs, rho), height)

let private stacks =
    Generate.pair Generate.solidOrFluid (Generate.number 1. 60.)
    |> _.Generator
    |> Gen.map (fun (rock, height) -> StackLayer("bed", rock, height))
    |> fun one -> Gen.choose (2, 7) |> Gen.bind (fun count -> Gen.listOfLength count one)
    |> Arb.fromGen

let private cases = Generate.triple stacks (Generate.number 1. 90.) Generate.angle

let private responses (layers: StackLayer list) (frequency: float) (p: float) =
    [ for wave in allWaves -> LayeredMedium(layers).Response(wave, frequency, p) ]

let private exact (wave: Wave) (upper: IsotropicRock) (lower: IsotropicRock) (angle: float) =
    let at = over (upper.Vp, upper.Vs, upper.Rho) (lower.Vp, lower.Vs, lower.Rho)
    Reflectivity.coefficient Exact wave (Units.ofRadians angle) at

let private field =
    model {
        layer "cap" { rock (Check.rock 3270. 1650. 2200.) }

        layer "sand" {
            rock (Check.rock 3040. 2050. 2050.)
            thickness 60.<m>
        }

        layer "base" { rock (Check.rock 3500. 1800. 2350.) }
    }

[<Tests>]
let layered =
    testList
        "the layered response"
        [ test "matches the reference to 1e-10, at every vector width" {
              let table = rows "reference/layered.csv"
              same 73 table.Length

              for name, ofStack in List.groupBy (fun (row: string[]) -> row[0]) table do
                  let medium = referenceMedium name

                  for row in ofStack do
                      for i, wave in List.indexed allWaves do
                          let expected = Complex(float row[4 + 2 * i], float row[5 + 2 * i])
                          let axis = FrequencyAxis(float row[1], 0., 1, 0.)
                          nearComplex 1e-10 expected (medium.Response(wave, float row[1], float row[2]))

                          for width in [ 2; 4; 8 ] do
                              let values = medium.Spectrum(wave, float row[2], axis, LayeredEffects(), width)
                              nearComplex 1e-10 expected values[0]
          }
          test "a spectrum of any length is that of plain complex numbers, at every vector width" {
              let layers = PlainLayered.beds 3 40

              for count in [ 1; 3; 7; 9; 300 ] do
                  for p in [ 1e-4; 0.97 / layers[0].Rock.Vp ] do
                      let frequencies = [| for i in 0 .. count - 1 -> 2. + 0.4 * float i |]
                      let pp, ps = Array.unzip (PlainLayered.reflections layers p frequencies)

                      for width in [ 2; 4; 8 ] do
                          for wave, expected in [ PP, pp; PS, ps ] do
                              LayeredMedium(layers)
                                  .Spectrum(wave, p, FrequencyAxis(2., 0.4, count, 0.), LayeredEffects(), width)
                              |> allNearComplex 1e-11 expected
          }
          test "a spectrum with Q, or of a transmitted wave, is that of single frequencies" {
              for name in [ "random_20"; "random_20_q" ] do
                  let medium = referenceMedium name

                  for wave in allWaves do
                      let singly = [ for i in 0..18 -> medium.Response(wave, 5. + 3. * float i, 2.6e-4) ]

                      for width in [ 2; 4; 8 ] do
                          medium.Spectrum(wave, 2.6e-4, FrequencyAxis(5., 3., 19, 0.), LayeredEffects(), width)
                          |> allNearComplex 1e-11 singly
          }
          property "conserves energy, with fluids and past critical angles too" cases (fun (layers, frequency, angle) ->
              let top, bottom = layers.Head.Rock, (List.last layers).Rock
              let p = sin angle / top.Vp
              let flux (rho: float) (speed: float) = rho * speed * sqrt (max 0. (1. - (p * speed) ** 2.))
              let fluxes =
                  [ flux top.Rho top.Vp; flux top.Rho top.Vs; flux bottom.Rho bottom.Vp; flux bottom.Rho bottom.Vs ]
              let scattered =
                  List.map2 (fun w (z: Complex) -> w * z.Magnitude ** 2.) fluxes (responses layers frequency p)

              // Where p is many times the slowness of S, evanescent P and S are nearly one wave, and digits are lost.
              near 1e-7 1. (List.sum scattered / fluxes.Head))
          property "is not changed by splitting a layer" (Generate.pair cases Generate.fraction) (fun (case, share) ->
              let layers, frequency, angle = case
              let whole, p = layers[1], sin angle / layers.Head.Rock.Vp
              let part (share: float) = StackLayer("part", whole.Rock, share * whole.Thickness)
              let below = layers[2..] @ [ layers.Head ]

              responses (layers.Head :: part share :: part (1. - share) :: below) frequency p
              |> allNearComplex 1e-7 (responses (layers.Head :: whole :: below) frequency p))
          property
              "of one interface is Zoeppritz's"
              (Generate.triple Generate.solidOrFluid Generate.solidOrFluid Generate.angle)
              (fun (upper, lower, angle) ->
                  responses [ StackLayer("a", upper, 0.); StackLayer("b", lower, 0.) ] 30. (sin angle / upper.Vp)
                  |> allNearComplex 1e-9 [ for wave in allWaves -> exact wave upper lower angle ])
          test "of a fluid layer is the limit of a solid that loses its rigidity" {
              let around (vs: float) =
                  let soft = StackLayer("soft", IsotropicRock(1500., vs, 1000.), 20., infinity, 5.)
                  let layers =
                      [ bed 0. (2500., 1200., 2200.)
                        soft
                        bed 9. (3000., 1500., 2300.)
                        soft
                        bed 0. (2800., 1600., 2100.) ]
                  [ for wave in allWaves -> LayeredMedium(layers, 30.).Response(wave, 30., 2e-4) ]

              allNearComplex 1e-4 (around 0.01) (around 0.)
          }
          test "is smooth exactly at a critical slowness inside a layer" {
              let layers = [ bed 0. (2000., 1000., 2000.); bed 25. (4000., 2200., 2500.); bed 0. (2300., 1100., 2150.) ]

              (responses layers 30. 250e-6)[..1]
              |> allNearComplex
                  1e-9
                  [ Complex(0.440977239043, -0.245278016684); Complex(-0.332807115817, -0.0732091984) ]
          }
          test "of a model takes its Q from the settings" {
              let lossy =
                  layeredResponse {
                      qualityOf "sand" 15. 25.
                      referenceFrequency 30.<Hz>
                  }

              let expected = referenceMedium("lossy_bed").Response(PS, 45., 120e-6)
              nearComplex 1e-14 expected (field |> Reflectivity.layeredWith lossy PS 45.<Hz> 120e-6<s / m>)
          }
          test "each effect that is turned off takes its own paths away" {
              let p, omega = 120e-6, 2. * Math.PI * 30.
              let angleIn (vp: float) = Units.ofRadians (asin (p * vp))
              let top, bottom = Model.topOf "sand" field, Model.baseOf "sand" field
              let upwards = Interface.between top.Lower top.Upper
              let at wave (vp: float) = Reflectivity.coefficient Exact wave (angleIn vp)
              let r1, r2, ru = at PP 3270. top, at PP 3040. bottom, at PP 3040. upwards
              let both = at TransmittedPP 3270. top * at TransmittedPP 3040. upwards
              let delay (v: float) = Complex.Exp(Complex(0., omega * 60. * sqrt (1. / (v * v) - p * p)))
              let z = delay 3040. * delay 3040.

              let response wave (withMultiples: bool) (withLoss: bool) =
                  let settings =
                      layeredResponse {
                          conversions false
                          multiples withMultiples
                          transmissionLoss withLoss
                      }

                  field |> Reflectivity.layeredWith settings wave 30.<Hz> 120e-6<s / m>

              nearComplex 1e-13 (r1 + r2 * z) (response PP false false)
              nearComplex 1e-13 (r1 + both * r2 * z) (response PP false true)
              nearComplex 1e-13 (r1 + r2 * z / (1. - ru * r2 * z)) (response PP true false)
              nearComplex 1e-13 (r1 + both * r2 * z / (1. - ru * r2 * z)) (response PP true true)
              nearComplex
                  1e-13
                  (at PS 3270. top + at PS 3040. bottom * delay 3040. * delay 2050.)
                  (response PS false false)
          }
          test "refuses by name what it cannot honour" {
              let respond (earth: Model) () = earth |> Reflectivity.layered PP 30.<Hz> 120e-6<s / m>
              let under (settings: LayeredSettings) (f: float<Hz>) () =
                  Reflectivity.layeredWith settings PP f 0.<_> field
              let sand (change: Layer -> Layer) = respond (Model.update "sand" change field)
              let slope = Surface.through [ 0.<m>, 10.<m>; 100.<m>, 20.<m> ]
              let lossy = layeredResponse { quality 50. 30. }

              refuses [ "sand"; "Model.withoutGradients" ] (sand (fun l -> { l with Trend = Trend.Gradient 0.5< / s> }))
              refuses [ "sand"; "Model.assuming" ] (sand (fun l -> { Layer.ofVp "sand" 3000.<_> with Base = l.Base }))
              refuses [ "sand"; "Model.isotropic" ] (sand (fun l -> { l with Rock = gomes.Head.Lower }))
              refuses [ "sand"; "thickness" ] (sand (fun l -> { l with Base = Unbounded }))
              refuses
                  [ "Model.flattenAt" ]
                  (respond (Model.update "cap" (fun l -> { l with Base = Bottom slope }) field))
              refuses [ "two layers" ] (respond (Model.create [ field.Layers.Head ]))
              refuses [ "cap"; "1/vp" ] (fun () -> field |> Reflectivity.layered PP 30.<Hz> 400e-6<s / m>)
              refuses [ "frequency" ] (under Layered.full -1.<Hz>)
              refuses [ "referenceFrequency" ] (under lossy 30.<Hz>)
              refuses [ "no layer \"snad\"" ] (under (layeredResponse { qualityOf "snad" 50. 30. }) 30.<Hz>)
              refuses [ "sand"; "Qp = 0" ] (under (layeredResponse { qualityOf "sand" 0. 30. }) 30.<Hz>)
              refuses [ "0 Hz" ] (fun () -> referenceMedium("lossy_bed").Response(PP, 0., 0.))
          } ]
