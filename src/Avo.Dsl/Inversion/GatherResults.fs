namespace Avo

open Avo.Core.Inversion

/// The best tie with a Ricker wavelet. Its Scale and Correlation are plain properties.
type RickerTie = Avo.Core.Inversion.RickerTie

/// An inversion whose noise, scale and prior have been settled on some gathers.
type GatherInverter = Avo.Core.Inversion.GatherInverter

/// Reading ties with a Ricker wavelet.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module RickerTie =
    /// The peak frequency of a tie's Ricker wavelet.
    let frequency (tie: RickerTie) : float<Hz> = withUnit tie.Frequency

    /// How much later the data of a Ricker tie are than the logs.
    let shift (tie: RickerTie) : float<s> = withUnit tie.Shift

    /// The phase by which a tie's Ricker wavelet is rotated.
    let phase (tie: RickerTie) : float<deg> = Units.ofRadians tie.Phase

/// Reading well ties. Correlation, Wavelet, Logs, Data, Synthetic, ZeroPhase and Rotated are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module WellTie =
    /// How much later the data of a tie are than the logs were.
    let shift (tie: WellTie) : float<s> = withUnit tie.Shift

    /// The correlation of a tie's wavelet on angles that it was not fitted to, if there are enough of them.
    let heldOutCorrelation (tie: WellTie) : float option = Option.ofNullable tie.HeldOutCorrelation

/// How far rocks stray from their background.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ElasticPrior =
    /// The prior that a well's logs show about a background.
    let ofLogs (background: TimeLog) (logs: TimeLog) : ElasticPrior = ElasticPrior.FromWell(logs, background)

    /// A prior from the relative sds of (vp, vs, density), the correlations of (vp and vs, vp and density, vs and
    /// density), and the time over which the correlation between samples falls to 1/e.
    let create
        (vp: float, vs: float, rho: float)
        (vpVs: float, vpRho: float, vsRho: float)
        (correlationTime: float<s>)
        : ElasticPrior =
        ElasticPrior.Of([| vp; vs; rho |], [| vpVs; vpRho; vsRho |], float correlationTime)

/// Reading inverted gathers. Each log has a value with its sd at each time.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module GatherEstimate =
    let private log (parameter: Parameter) (estimate: GatherEstimate) : Measured<'U>[] =
        Array.init estimate.Time.Count (fun sample -> measured estimate[parameter, sample])

    /// The two-way time of each sample of an inverted gather.
    let times (estimate: GatherEstimate) : float<s>[] = withUnits (estimate.Time.ToArray())

    /// The P velocity of an inverted gather.
    let vp (estimate: GatherEstimate) : Measured<m / s>[] = log Parameter.Vp estimate

    /// The S velocity of an inverted gather.
    let vs (estimate: GatherEstimate) : Measured<m / s>[] = log Parameter.Vs estimate

    /// The density of an inverted gather.
    let rho (estimate: GatherEstimate) : Measured<kg / m^3>[] = log Parameter.Rho estimate

    /// The P impedance of an inverted gather. Its sd allows for the correlation of vp and density.
    let impedance (estimate: GatherEstimate) : Measured<kg / (m^2 s)>[] = log Parameter.Impedance estimate

    /// vp/vs of an inverted gather. Its sd allows for the correlation of the two.
    let vpVs (estimate: GatherEstimate) : Measured<1>[] = log Parameter.VpVs estimate

    /// The best values of an inverted gather as logs, which can be modelled again.
    let logs (estimate: GatherEstimate) : TimeLog = estimate.ToLog()

    /// The share of a true log that the 95 % intervals hold, for vp, vs and density.
    let coverage (truth: TimeLog) (estimate: GatherEstimate) : float list = List.ofArray (estimate.Coverage truth)

/// Using the settled inversion of a volume. IsExact, Noise and Notes are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module GatherInverter =
    /// Inverts the gathers of one more place as those of the volume were.
    let run (inverter: GatherInverter) (gathers: AngleGather list) : GatherEstimate =
        inverter.Invert(List.toArray gathers)
