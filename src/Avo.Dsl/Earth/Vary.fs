namespace Avo

open Avo.Core.Numerics
open MathNet.Numerics.LinearAlgebra

/// One uncertain input of a model: its distribution, and how a value of it is put into the model.
[<RequireQualifiedAccess; NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Varying<'Model> =
    internal
        { Distribution: Variation
          Set: float -> 'Model -> 'Model }

    member private this.Text = string this.Distribution
    override this.ToString() = this.Text

/// Uncertain inputs. Each has a name, and a function that sets it in a model, such as RockModel.withPorosity.
[<RequireQualifiedAccess>]
module Vary =
    let private input (set: float<'U> -> 'Model -> 'Model) (distribution: Variation) : Varying<'Model> =
        { Distribution = distribution; Set = fun value -> set (withUnit value) }

    /// An input that is Gaussian, with a mean and an sd.
    let normal (name: string) (set: float<'U> -> 'Model -> 'Model) (mean: float<'U>) (sd: float<'U>) : Varying<'Model> =
        input set (Variation.Gaussian(name, float mean, float sd))

    /// A positive input that is skewed to high values: one sd multiplies its median by a factor, such as 1.3.
    let logNormal
        (name: string)
        (set: float<'U> -> 'Model -> 'Model)
        (median: float<'U>)
        (factor: float)
        : Varying<'Model> =
        input set (Variation.LogNormal(name, float median, factor))

    /// An input that is equally likely anywhere between two bounds.
    let uniform
        (name: string)
        (set: float<'U> -> 'Model -> 'Model)
        (lowest: float<'U>)
        (highest: float<'U>)
        : Varying<'Model> =
        input set (Variation.Uniform(name, float lowest, float highest))

    /// An input whose density rises from one bound to its likeliest value, and falls to the other bound.
    let triangular
        (name: string)
        (set: float<'U> -> 'Model -> 'Model)
        (lowest: float<'U>)
        (likeliest: float<'U>)
        (highest: float<'U>)
        : Varying<'Model> =
        input set (Variation.Triangle(name, float lowest, float likeliest, float highest))

    /// An input that takes one of some values, such as those of a log. NaN is passed over.
    let among (name: string) (set: float<'U> -> 'Model -> 'Model) (values: float<'U>[]) : Varying<'Model> =
        input set (Variation.Among(name, plain values))

    /// A function that draws the model with its inputs varied. Each (name, name, correlation) ties two inputs by their
    /// ranks, so that both keep their own distributions.
    let draw
        (inputs: Varying<'Model> list)
        (correlations: (string * string * float) list)
        (model: 'Model)
        : RandomSource -> 'Model =
        let distributions = [| for input in inputs -> input.Distribution |]
        let ties = [ for first, second, correlation in correlations -> struct (first, second, correlation) ]
        let joint = Variation.Jointly(distributions, ties)
        let set (varied: 'Model) (input: Varying<'Model>) (value: float) = input.Set value varied
        fun random -> Seq.fold2 set model inputs (joint.Invoke random)

/// Covariance matrices, from standard deviations and correlations.
[<RequireQualifiedAccess>]
module Covariance =
    /// The covariance of an intercept and a gradient, from the sd of each and their correlation. That of a fitted line
    /// is negative: about −0.75 for angles from 0° to 30°.
    let ofAttributes (interceptSd: float) (gradientSd: float) (correlation: float) : Matrix<float> =
        Covariances.Of([| interceptSd; gradientSd |], [| correlation |])

    /// The covariance in SI of vp, vs and density, from the sd of each and the correlations of vp with vs, vp with
    /// density, and vs with density.
    let ofRock
        (vpSd: float<m / s>)
        (vsSd: float<m / s>)
        (rhoSd: float<kg / m^3>)
        (vpWithVs: float, vpWithRho: float, vsWithRho: float)
        : Matrix<float> =
        Covariances.Of([| float vpSd; float vsSd; float rhoSd |], [| vpWithVs; vpWithRho; vsWithRho |])
