namespace Avo

open Avo.Core.Inversion
open Avo.Formats
open MathNet.Numerics.LinearAlgebra

/// The probability of each facies given some data: odds["gas"], Best, FitsNone.
type FaciesOdds = Avo.Core.Inversion.FaciesOdds

/// What cases of known facies were taken for.
type Confusion = Avo.Core.Inversion.Confusion

/// How often a facies was the true one, of the cases in which it was given some probability: Cases, Given, True.
type Reliability = Avo.Core.Inversion.Reliability

/// Facies with their priors, and a kind of data with its noise: all that Bayes' rule needs. Make it once, and use it
/// on any number of data.
[<RequireQualifiedAccess; NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Classifier<'Data> =
    internal
        { Core: FaciesClassifier
          Odds: 'Data -> FaciesOdds
          OddsWith: Matrix<float> -> 'Data -> FaciesOdds }

    /// What was assumed.
    member this.Notes: string list = List.ofSeq this.Core.Notes

    member private this.Text = string this.Core
    override this.ToString() = this.Text

/// The probability of each facies, given picks, an intercept and gradient, or vp, vs and density.
[<RequireQualifiedAccess>]
module Classifier =
    let private ofValues (valuesOf: 'Data -> float[]) (core: ValueClassifier) : Classifier<'Data> =
        { Core = core
          Odds = fun data -> core.Odds(valuesOf data)
          OddsWith = fun covariance data -> core.Odds(valuesOf data, covariance) }

    let private both (intercept: float, gradient: float) : float[] = [| intercept; gradient |]

    /// For picks with the waves and angles of the given ones, at the base of a cap rock. The noise is that of any pick
    /// that does not know its own sd.
    let ofPicksLike
        (method: Method)
        (picks: Amplitudes)
        (noise: Noise)
        (cap: Facies)
        (facies: Facies list)
        : Classifier<Amplitudes> =
        let core = PickClassifier(method, picks, noise, cap, facies)

        { Core = core
          Odds = fun data -> core.Odds data
          OddsWith = fun covariance data -> core.Odds(data, covariance) }

    /// For picks of each wave at each angle, at the base of a cap rock. The noise is that of any pick that does not
    /// know its own sd.
    let ofPicks
        (method: Method)
        (waves: Wave list)
        (angles: float<deg> seq)
        (noise: Noise)
        (cap: Facies)
        (facies: Facies list)
        : Classifier<Amplitudes> =
        let layout = Amplitudes.create (Seq.allPairs waves angles |> Seq.map (fun (wave, angle) -> wave, angle, 0.))
        ofPicksLike method layout noise cap facies

    /// For Shuey's (intercept, gradient) at the base of a cap rock, with noise from Covariance.ofAttributes.
    let ofAttributes (noise: Matrix<float>) (cap: Facies) (facies: Facies list) : Classifier<float * float> =
        ofValues both (ValueClassifier.OfAttributes(noise, cap, facies))

    /// For the (intercept, gradient) of a line that was fitted to Rpp at some angles, each with noise of an sd. The
    /// bias of such a fit, and the correlation of its errors, follow from the angles.
    let ofFittedAttributes
        (angles: float<deg> seq)
        (sd: float)
        (cap: Facies)
        (facies: Facies list)
        : Classifier<float * float> =
        ofValues both (ValueClassifier.OfFittedAttributes(radians angles, sd, cap, facies))

    /// For vp, vs and density, as logged or inverted, with errors from Covariance.ofRock.
    let ofRocks (noise: Matrix<float>) (facies: Facies list) : Classifier<Rock> =
        let valuesOf (rock: Rock) = [| rock.Core.Vp; rock.Core.Vs; rock.Core.Rho |]
        ofValues valuesOf (ValueClassifier.OfRocks(noise, facies))

    /// The probability of each facies, given data.
    let odds (data: 'Data) (classifier: Classifier<'Data>) : FaciesOdds = classifier.Odds data

    /// The probability of each facies, given data whose errors have their own covariance in SI.
    let oddsWith (covariance: Matrix<float>) (data: 'Data) (classifier: Classifier<'Data>) : FaciesOdds =
        classifier.OddsWith covariance data

    /// The probability of each facies, given an estimate with its covariance: of an intercept and gradient, or of vp,
    /// vs and density. What the estimate does not resolve is not used.
    let oddsOfEstimate (estimate: Estimate) (classifier: Classifier<'Data>) : FaciesOdds = classifier.Core.Odds estimate

    /// What so many noisy cases of each facies are taken for, from a seed: could these data tell them apart?
    let confusion (trials: int) (seed: int) (classifier: Classifier<'Data>) : Confusion =
        classifier.Core.Confusion(trials, RandomSource(int64 seed))

/// Making and reading confusion matrices. Names and Accuracy are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Confusion =
    /// Scores your own cases: for the name of each true facies, the odds that one classifier gave its cases.
    let ofOdds (cases: (string * #seq<FaciesOdds>) list) : Confusion =
        Confusion(pairs (cases |> Seq.collect (fun (truth, all) -> all |> Seq.map (fun odds -> truth, odds))))

    /// The share of the cases of one facies that were taken for another, or for itself.
    let share (truth: string) (takenFor: string) (confusion: Confusion) : float = confusion.Share(truth, takenFor)

    /// The share of the cases of a facies that fitted none.
    let unfitted (truth: string) (confusion: Confusion) : float = confusion.Unfitted truth

    /// How often the data choose rightly between two facies that are equally likely beforehand: 0.5 is a toss of a
    /// coin, and 1 is certainty.
    let separation (first: string) (second: string) (confusion: Confusion) : float = confusion.Separation(first, second)

    /// How often a facies that was given a probability between two bounds, such as 0.7 and 0.9, was the true one.
    let calibration (lowest: float) (highest: float) (confusion: Confusion) : Reliability =
        confusion.Calibration(lowest, highest)

    /// A row for each true facies, with the share of its cases that were taken for each facies, and for none.
    let toTable (confusion: Confusion) : Table =
        let names = Seq.toArray confusion.Names
        let column (name: string) (shareOf: string -> float) = Column(name, Array.map shareOf names)

        Table(
            "confusion",
            [ Column("true", names)
              for name in names do
                  column name (fun truth -> share truth name confusion)
              column "none" confusion.Unfitted ]
        )
