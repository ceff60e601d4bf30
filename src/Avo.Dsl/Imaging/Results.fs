namespace Avo

open Avo.Core.Imaging

/// Reading peaks of semblance. Semblance and Fold are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module VelocityPick =
    /// A pick by hand, for Semblance.nmo. Its semblance is 1 and its fold 0.
    let create (t0: float<s>) (velocity: float<m / s>) : VelocityPick = VelocityPick(float t0, float velocity, 1., 0)

    /// The two-way time of a velocity pick at zero offset.
    let time (pick: VelocityPick) : float<s> = withUnit pick.T0

    /// The NMO velocity of a pick.
    let velocity (pick: VelocityPick) : float<m / s> = withUnit pick.Velocity

/// Reading the semblance of one gather.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module VelocityPanel =
    /// The velocities that a panel tried.
    let velocities (panel: VelocityPanel) : float<m / s>[] = withUnits panel.Velocities

    /// The times of a panel's samples.
    let times (panel: VelocityPanel) : float<s>[] = withUnits (panel.Time.ToArray())

    /// The semblance of a panel, as [velocity][sample].
    let values (panel: VelocityPanel) : float[][] =
        Array.init panel.Velocities.Count (fun trial -> Array.init panel.Time.Count (fun i -> float panel[trial, i]))

/// A layer of a velocity model, with its uncertainty.
type FoundLayer = Avo.Core.Imaging.FoundLayer

/// Reading the layers of a velocity model. In each, vp = b + a z.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module FoundLayer =
    /// The P velocity of a layer at its middle depth.
    let velocity (layer: FoundLayer) : Measured<m / s> = measured layer.Velocity

    /// The depth at which a layer's velocity is given.
    let midDepth (layer: FoundLayer) : float<m> = withUnit layer.MidDepth

    /// a: how fast a layer's vp grows with depth. Its sd is infinite if it was not resolved.
    let gradient (layer: FoundLayer) : Measured</ s> = measured layer.Gradient

    /// b: a layer's vp if its law went up to depth zero.
    let velocityAtDatum (layer: FoundLayer) : float<m / s> = withUnit layer.B

    /// The first and last x at which the bottom of a layer is known, and not extrapolated.
    let lit (layer: FoundLayer) : float<m> * float<m> = withUnit layer.LitFrom, withUnit layer.LitTo

/// Reading depth images. Section and Gathers hold the traces.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module DepthImage =
    /// The x of each trace of a depth image.
    let xs (image: DepthImage) : float<m>[] = withUnits (Seq.init image.Section.Count image.X)

    /// The step in depth between the samples of an image.
    let step (image: DepthImage) : float<m> = withUnit image.Dz

    /// The depth of each sample of an image, from the datum.
    let depths (image: DepthImage) : float<m>[] = Array.init image.Section.Time.Count (fun i -> float i * step image)

/// Reading curves of amplitude at a reflection point. Interface and Gather are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module AvaCurve =
    /// The x and the depth of a curve's reflection point.
    let point (curve: AvaCurve) : float<m> * float<m> = withUnit curve.X, withUnit curve.Z

    /// The offset of each sample of a curve.
    let offsets (curve: AvaCurve) : float<m>[] = withUnits (Seq.map (fun (s: AvaSample) -> s.Offset) curve.Samples)

    /// The angle of incidence of each sample of a curve.
    let angles (curve: AvaCurve) : float<deg>[] = degrees (Seq.map (fun (s: AvaSample) -> s.Angle) curve.Samples)

    /// The amplitudes of a curve, corrected for spreading, on the scale of its line.
    let amplitudes (curve: AvaCurve) : Uncertain[] =
        [| for sample in curve.Samples -> Uncertain(sample.Amplitude, sample.Sd) |]

    /// The intercept and gradient of a curve up to an angle, on the scale of its line.
    let interceptAndGradient (widest: float<deg>) (curve: AvaCurve) : float * float =
        curve.Line(Units.toRadians widest) |> System.TupleExtensions.ToTuple
