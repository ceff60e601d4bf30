namespace Avo

/// Input that cannot be used. Its message says what was found, what is needed and what to try.
type AvoException = Avo.Core.AvoException

/// What a down-going P wave turns into: PP, PS, TransmittedPP or TransmittedPS.
type Wave = Avo.Core.Reflectivity.Wave

/// A way to compute coefficients: Exact, or an approximation.
type Method = Avo.Core.Reflectivity.Method

/// A kind of body wave: P, S1 or S2.
type Mode = Avo.Core.Elasticity.Mode

/// Above or Below an interface.
type Side = Avo.Core.Reflectivity.Side

/// How a misfit is made least.
type Solver = Avo.Core.Inversion.Solver

/// What a residual costs.
type Loss = Avo.Core.Inversion.Loss

/// Why a solver stopped.
type StopReason = Avo.Core.Numerics.StopReason

/// An unknown of an inversion, such as Parameter.Dz.
type Parameter = Avo.Core.Inversion.Parameter

/// A value ± its standard deviation.
type Uncertain = Avo.Core.Numerics.Uncertain

/// A seeded stream of random numbers, as Pipeline.randomStage gives it: NextGaussian(), NextUniform(low, high).
type RandomSource = Avo.Core.Numerics.RandomSource

/// Describing waves.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Wave =
    /// The symbol of a wave's coefficient, such as "Rpp".
    let symbol (wave: Wave) : string = Avo.Core.Reflectivity.WaveNames.Symbol wave

/// The core's choices under their bare names. They work in patterns too.
[<AutoOpen>]
module Vocabulary =
    /// Reflected P.
    [<Literal>]
    let PP: Wave = Wave.PP

    /// Reflected SV from an incident P.
    [<Literal>]
    let PS: Wave = Wave.PS

    /// Transmitted P.
    [<Literal>]
    let TransmittedPP: Wave = Wave.TransmittedPP

    /// Transmitted SV from an incident P.
    [<Literal>]
    let TransmittedPS: Wave = Wave.TransmittedPS

    /// Reflected SH from an incident P, which only anisotropy makes.
    [<Literal>]
    let PSH: Wave = Wave.PSH

    /// The faster shear wave of an anisotropic rock.
    [<Literal>]
    let S1: Mode = Mode.S1

    /// The slower shear wave of an anisotropic rock.
    [<Literal>]
    let S2: Mode = Mode.S2

    /// A P wave.
    [<Literal>]
    let P: Mode = Mode.P

    /// A shear wave polarized in the plane of incidence.
    [<Literal>]
    let SV: Mode = Mode.S1

    /// A shear wave polarized across the plane of incidence.
    [<Literal>]
    let SH: Mode = Mode.S2

    /// The upper medium.
    [<Literal>]
    let Above: Side = Side.Above

    /// The lower medium.
    [<Literal>]
    let Below: Side = Side.Below

    /// The exact plane-wave coefficients.
    [<Literal>]
    let Exact: Method = Method.Exact

    /// First order in the contrasts, at the angle of incidence.
    [<Literal>]
    let Linear: Method = Method.Linear

    /// Second order in the contrasts, at the angle of incidence.
    [<Literal>]
    let Quadratic: Method = Method.Quadratic

    /// First order, at the average of the two P angles.
    [<Literal>]
    let LinearAverage: Method = Method.LinearAverage

    /// Second order, at the average of the two P angles.
    [<Literal>]
    let QuadraticAverage: Method = Method.QuadraticAverage

    /// Linear, cut off after sin²θ (PP) or sin³θ (PS): Santos' appendix C.
    [<Literal>]
    let LinearTruncated: Method = Method.LinearTruncated

    /// Quadratic, cut off after sin²θ (PP) or sin³θ (PS): Santos' appendix C.
    [<Literal>]
    let QuadraticTruncated: Method = Method.QuadraticTruncated

    /// LinearAverage, cut off as in Santos' appendix D.
    [<Literal>]
    let LinearAverageTruncated: Method = Method.LinearAverageTruncated

    /// QuadraticAverage, cut off as in Santos' appendix D.
    [<Literal>]
    let QuadraticAverageTruncated: Method = Method.QuadraticAverageTruncated

    /// Second order in the slowness, for any contrast.
    [<Literal>]
    let PseudoQuadratic: Method = Method.PseudoQuadratic

    /// PseudoQuadratic, with the slowness taken from the average angle and the mean vp.
    [<Literal>]
    let PseudoQuadraticAverage: Method = Method.PseudoQuadraticAverage

    /// Aki and Richards' linear form, for PP and PS.
    [<Literal>]
    let AkiRichards: Method = Method.AkiRichards

    /// Intercept + gradient sin²θ, for PP.
    [<Literal>]
    let ShueyTwoTerm: Method = Method.ShueyTwoTerm

    /// ShueyTwoTerm + curvature (tan²θ − sin²θ), for PP.
    [<Literal>]
    let ShueyThreeTerm: Method = Method.ShueyThreeTerm

    /// Linear in the P and S impedance reflectivities and in density, for PP.
    [<Literal>]
    let Fatti: Method = Method.Fatti

    /// Linear in vp and vs, with density from Gardner's law, for PP.
    [<Literal>]
    let SmithGidlow: Method = Method.SmithGidlow

    /// Bortfeld's logarithmic form, for PP.
    [<Literal>]
    let Bortfeld: Method = Method.Bortfeld

    /// The normal-incidence coefficient and the Poisson reflectivity, for PP.
    [<Literal>]
    let Hilterman: Method = Method.Hilterman

    /// Rüger's forms for VTI and HTI rocks, for PP.
    [<Literal>]
    let Ruger: Method = Method.Ruger

    /// Damped Gauss–Newton steps, for any forward model.
    [<Literal>]
    let LevenbergMarquardt: Solver = Solver.LevenbergMarquardt

    /// The least-squares answer, for a linear forward model.
    [<Literal>]
    let LeastSquares: Solver = Solver.LeastSquares

    /// Least squares on the largest singular values.
    [<Literal>]
    let TruncatedSvd: Solver = Solver.TruncatedSvd

    /// Least squares with a penalty on size.
    [<Literal>]
    let Ridge: Solver = Solver.Ridge
