namespace Avo

open System
open Avo.Core.Elasticity
open Avo.Core.Numerics

/// How grains and pores are arranged: what gives a dry rock its moduli.
type Frame = RockFrame

/// A number in a rock model that can be fitted, such as RockSetting.Contacts.
type RockSetting = Avo.Core.Elasticity.RockSetting

/// One set of aligned, penny-shaped cracks.
type Cracks = CrackSet

/// The frames of rock models. A pack starts with a critical porosity of 0.4 and 8.6 contacts, none of which slips.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Frame =
    let private sand (model: SandModel) (pressure: float<MPa>) : Frame = SandFrame(model, 1e6 * float pressure)

    /// Hertz and Mindlin's pack of spheres at the rock's own porosity, under an effective pressure.
    let hertzMindlin (pressure: float<MPa>) : Frame = sand SandModel.HertzMindlin pressure

    /// Friable sand under an effective pressure: smaller grains fill the pores of a pack.
    let softSand (pressure: float<MPa>) : Frame = sand SandModel.Soft pressure

    /// Stiff sand under an effective pressure: the upper bound between a pack and its mineral.
    let stiffSand (pressure: float<MPa>) : Frame = sand SandModel.Stiff pressure

    /// A pack that has lost porosity to a cement alone, which coats its grains. It is for losses of up to 0.1.
    let contactCement (cement: Mineral) : Frame = CementedFrame(cement, Nullable())

    /// A pack with a fraction of the rock as cement, such as 0.02, which has lost more porosity by sorting.
    let constantCement (fraction: float) (cement: Mineral) : Frame = CementedFrame(cement, Nullable fraction)

    /// Kuster and Toksöz's sparse pores, as (share of the porosity, aspect ratio).
    let kusterToksoz (pores: (float * float) list) : Frame = PoreFrame(PoreModel.KusterToksoz, pairs pores)

    /// Berryman's self-consistent medium of round grains, and pores as (share of the porosity, aspect ratio).
    let selfConsistent (pores: (float * float) list) : Frame = PoreFrame(PoreModel.SelfConsistent, pairs pores)

    /// The differential effective medium, with pores as (share of the porosity, aspect ratio).
    let dem (pores: (float * float) list) : Frame = PoreFrame(PoreModel.Differential, pairs pores)

    /// Xu and White's shaly sand, from the aspect ratios of the sand's pores and the clay's, such as 0.12 and 0.035.
    let xuWhite (sandAspect: float) (clayAspect: float) : Frame = XuWhiteFrame(sandAspect, clayAspect, false)

    /// Keys and Xu's closed form of Xu and White's model. The two agree in clean sand, but not in clay.
    let keysXu (sandAspect: float) (clayAspect: float) : Frame = XuWhiteFrame(sandAspect, clayAspect, true)

    /// A sand's frame under another effective pressure.
    let withPressure (pressure: float<MPa>) (frame: Frame) : Frame =
        frame.With(RockSetting.Pressure, 1e6 * float pressure)

    /// A sand's frame with another porosity of its pack.
    let withCriticalPorosity (porosity: float) (frame: Frame) : Frame =
        frame.With(RockSetting.CriticalPorosity, porosity)

    /// A sand's frame with another mean number of contacts to a grain.
    let withContacts (contacts: float) (frame: Frame) : Frame = frame.With(RockSetting.Contacts, contacts)

    /// An uncemented sand's frame with another share of contacts that do not slip, from 0 to 1.
    let withNoSlip (share: float) (frame: Frame) : Frame = frame.With(RockSetting.NoSlip, share)

    /// A cemented frame with all its cement at the contacts, which is stiffer than a coat on the grains.
    let withCementAtContacts (frame: Frame) : Frame =
        match frame with
        | :? CementedFrame as cemented -> cemented.WithCementAtContacts()
        | _ -> refuse $"The {frame.Name} frame has no cement."

/// Hudson's aligned cracks, to first order in their density, which is at most 0.1.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Cracks =
    /// Cracks of a density and an aspect ratio, with their dip and the azimuth of the lower end of their normal.
    let dipping (density: float) (aspect: float) (dip: float<deg>) (normalAzimuth: float<deg>) : Cracks =
        CrackSet(density, aspect, Vector3D.Toward(Units.toRadians dip, Units.toRadians normalAzimuth))

    /// Vertical cracks of a density and an aspect ratio, with the azimuth of their normal. They make a rock HTI.
    let vertical (density: float) (aspect: float) (normalAzimuth: float<deg>) : Cracks =
        dipping density aspect 90.<deg> normalAzimuth

    /// Horizontal cracks of a density and an aspect ratio. They make a rock VTI.
    let horizontal (density: float) (aspect: float) : Cracks = dipping density aspect 0.<deg> 0.<deg>

    /// The cracks to second order in their density.
    let secondOrder (cracks: Cracks) : Cracks =
        CrackSet(cracks.Density, cracks.Aspect, cracks.Normal, IsSecondOrder = true)
