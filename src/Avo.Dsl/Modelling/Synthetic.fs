namespace Avo

open Avo.Core.Numerics
open Avo.Core.Signal

/// A sampled source pulse.
type Wavelet = Avo.Core.Signal.Wavelet

/// Traces at one place, one for each angle of incidence.
type AngleGather = Avo.Core.Signal.AngleGather

/// Source pulses.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Wavelet =
    /// A zero-phase Ricker wavelet of peak 1, sampled at 2 ms, or finer if its spectrum needs it.
    let ricker (frequency: float<Hz>) : Wavelet = Wavelet.Ricker(float frequency)

    /// A Ricker wavelet with the given sample interval and length.
    let rickerSampled (dt: float<s>) (length: float<s>) (frequency: float<Hz>) : Wavelet =
        Wavelet.Ricker(float frequency, float dt, float length)

/// What the seismic would show.
[<RequireQualifiedAccess>]
module Synthetic =
    let internal gatherOn
        (work: Work)
        (method: Method)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (model: Model)
        : AngleGather =
        let times = [| for time in Model.times model -> float time |]
        Synthetics.AngleGather(
            wave,
            Reflectivity.ofModelAt method wave model,
            times,
            wavelet,
            radians angles,
            work = work
        )

    /// The PP or PS gather of a level model, in PP time from the model's top, sampled as the wavelet is.
    let angleGather
        (method: Method)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (model: Model)
        : AngleGather =
        gatherOn Work.AllCores method wave wavelet angles model
