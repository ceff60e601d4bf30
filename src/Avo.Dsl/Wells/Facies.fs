namespace Avo

open System
open Avo.Core
open Avo.Core.Signal
open MathNet.Numerics.LinearAlgebra

/// A kind of rock as a distribution: a population of rocks, with whatever skew and correlations they have.
type Facies = Avo.Core.Elasticity.Facies

/// Making, reading and drawing from facies. Name, Count, Impossible and Notes are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Facies =
    /// The facies of observed isotropic rocks. Impossible ones are left out and counted.
    let ofRocks (name: string) (rocks: Rock seq) : Facies = Facies.Of(name, [| for rock in rocks -> rock.Core |])

    /// A facies for each name of the (code, name) pairs, from a well's curve of codes. With no pairs, each code is a
    /// facies. A name that has no usable sample is left out, with a note.
    let ofCurve (curve: string) (names: (int * string) list) (well: Well) : Facies list =
        List.ofSeq (LoggedFacies.OfCodes(well, curve, Well.curve curve well, pairs names))

    /// A facies for each name of the (name, top, bottom) zones of a well. Zones may share a name.
    let ofZones (zones: (string * float<m> * float<m>) list) (well: Well) : Facies list =
        let ranges = [ for name, top, bottom in zones -> name, DepthRange(float top, float bottom) ]
        List.ofSeq (LoggedFacies.OfZones(well, pairs ranges))

    /// The facies of so many draws of a function, from a seed. Impossible draws are left out and counted.
    let ofFunctionWith (draws: int) (seed: int) (name: string) (draw: RandomSource -> Rock) : Facies =
        Facies.Drawn(name, draws, RandomSource(int64 seed), fun random -> (draw random).Core)

    /// The facies of 4000 draws of a function, which are the same each time. Impossible ones are left out and counted.
    let ofFunction (name: string) (draw: RandomSource -> Rock) : Facies = ofFunctionWith Facies.DefaultDraws 0 name draw

    /// The facies of Gaussian vp, vs and density about a mean rock, with a covariance from Covariance.ofRock.
    /// Impossible draws are left out and counted.
    let gaussian (name: string) (covariance: Matrix<float>) (mean: Rock) : Facies =
        ofFunction name (Facies.Gaussian(mean.Core, covariance).Invoke >> Rock.ofCore)

    /// The facies of 4000 draws of a rock model whose inputs are uncertain, as Vary describes them, with a
    /// (name, name, correlation) for each pair that go together. Impossible draws are left out and counted.
    let ofModel
        (name: string)
        (inputs: Varying<RockModel> list)
        (correlations: (string * string * float) list)
        (model: RockModel)
        : Facies =
        let vary = Vary.draw inputs correlations model

        let rockWithNotes (random: RandomSource) =
            let varied = vary random
            struct ((RockModel.rock varied).Core, varied.Notes)

        Facies.OfModels(name, Facies.DefaultDraws, RandomSource 0L, rockWithNotes)

    /// Another facies, of each rock changed, as by RockPhysics.substitute. Rocks that become impossible are left out
    /// and counted. It has no prior.
    let map (name: string) (change: Rock -> Rock) (facies: Facies) : Facies =
        facies.Map(name, fun rock -> (change (Rock.ofCore rock)).Core)

    /// One facies for each name, with the rocks of all that have that name, as from several wells.
    let pool (facies: Facies list) : Facies list = List.ofSeq (Facies.Pool facies)

    /// The facies of a name.
    let find (name: string) (facies: Facies list) : Facies =
        let names = [ for one in facies -> one.Name ]

        match List.tryFindIndex ((=) name) names with
        | Some index -> facies[index]
        | None -> refuse $"{Wording.Quoted(name.AsSpan())} is not among the facies: {Wording.Listed names}."

    /// The facies with a probability before any data are seen.
    let withPrior (prior: float) (facies: Facies) : Facies = facies.WithPrior prior

    /// The (name, prior) of each facies, as a classifier takes them. Those that were given none share what is left:
    /// by their counts if all of them were observed, and otherwise equally.
    let priors (facies: Facies list) : (string * float) list =
        let struct (priors, _) = Facies.PriorsOf(List.toArray facies)
        [ for one, prior in Seq.zip facies priors -> one.Name, prior ]

    /// All the rocks of a facies.
    let rocks (facies: Facies) : Rock[] = [| for rock in facies.Rocks -> Rock.ofCore rock |]

    /// The rock that has a facies' mean vp, vs and density.
    let mean (facies: Facies) : Rock = Rock.ofCore facies.Mean

    /// The covariance in SI of a facies' vp, vs and density.
    let covariance (facies: Facies) : Matrix<float> = facies.Covariance

    /// One rock of a facies, at random.
    let draw (random: RandomSource) (facies: Facies) : Rock = Rock.ofCore (facies.Draw random)

    /// The interface between a rock of a cap and an independent one of a facies, labelled with the facies' name.
    let drawUnder (random: RandomSource) (cap: Facies) (facies: Facies) : Interface =
        { Interface.between (draw random cap) (draw random facies) with Label = facies.Name }
