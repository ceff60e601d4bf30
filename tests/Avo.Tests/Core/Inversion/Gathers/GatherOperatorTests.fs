module Avo.Tests.GatherOperatorTests

open System
open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Tests.Gathers
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra

let private dot (a: float seq) (b: float seq) = Seq.map2 (*) a b |> Seq.sum
/// PP and PS traces of 30 samples with a lopsided wavelet and uneven weights, linearized at a rough model.
let private operator (seed: int) =
    let random = RandomSource(int64 seed)
    let wavelet = Wavelet.rickerSampled 0.004<s> 0.04<s> 40.<Hz> |> Wavelet.rotate 50.<deg>
    let weights () = gaussians random 30 |> Array.map (max 0.)
    let forward =
        GatherOperator([| TraceModel(PP, 0.2, wavelet, weights ()); TraceModel(PS, 0.5, wavelet, weights ()) |], 30)
    let model =
        gaussians random 90
        |> Array.mapi (fun i x -> log (List.item (i % 3) [ 3000.; 1500.; 2300. ]) + 0.05 * x)
    forward.Linearize model
    forward, model, random

let private seeds = Arb.fromGen (Gen.choose (0, 1_000_000))

[<Tests>]
let operators =
    testList
        "gather operator"
        [ propertyOf 20 "the dot test" seeds (fun seed ->
              let forward, _, random = operator seed
              let x, y = gaussians random 90, Array.init 2 (fun _ -> gaussians random 30)
              let weighted = Seq.map2 (*) (Seq.concat y) (forward.Traces |> Seq.collect _.Weights)
              near 1e-12 (dot (Seq.concat (forward.Apply x)) weighted) (dot x (forward.WeightedAdjoint y)))
          propertyOf 20 "the linear operator is the slope of the exact one" seeds (fun seed ->
              let forward, model, random = operator seed
              let x = gaussians random 90
              let at step = forward.Predict(Array.map2 (fun m d -> m + step * d) model x) |> Seq.concat
              allNear 1e-7 (Seq.map2 (fun a b -> (a - b) / 2e-6) (at 1e-6) (at -1e-6)) (Seq.concat (forward.Apply x)))
          propertyOf 5 "banded normal equations solve and invert as dense ones do" seeds (fun seed ->
              let forward, _, random = operator seed
              let column j = forward.WeightedAdjoint(forward.Apply(Array.init 90 (fun i -> if i = j then 1. else 0.)))
              let dense = Matrix.Build.DenseOfColumnArrays(Array.init 90 column) + Matrix<float>.Build.DenseIdentity 90
              let banded, x = BandedMatrix(90, forward.Band), gaussians random 90
              forward.AddNormalEquations banded
              for i in 0..89 do
                  banded[i, i] <- banded[i, i] + 1.
              banded.Factor()
              let expected = dense.Solve(Vector.Build.DenseOfArray x)
              banded.Solve(Span x)
              allNear 1e-10 expected x
              let inverse = dense.Inverse()
              for k, diagonal in Array.indexed (banded.InverseDiagonals(min 3 (banded.Band + 1))) do
                  allNear
                      1e-10
                      [ for i in 0 .. banded.Size - 1 - k -> inverse[i, i + k] ]
                      diagonal[.. banded.Size - 1 - k]) ]
