namespace Avo

open Avo.Core.Elasticity
open Avo.Core.Numerics

/// Where a layer ends.
type LayerBase =
    /// This far below its top, and parallel to it.
    | Thickness of float<m>
    /// At a surface.
    | Bottom of Surface
    /// Not given: a half-space, or a layer whose depth does not matter.
    | Unbounded

/// How velocity changes within a layer. All velocities keep their ratios, so an anisotropic layer is factorized.
[<RequireQualifiedAccess>]
type Trend =
    /// Velocity is the same throughout the layer.
    | Uniform
    /// vp grows by this for each metre below the mean depth of the layer's top.
    | Gradient of float</ s>
    /// k in A0 (1 + k z): how the stiffness grows with depth z below the mean depth of the layer's top.
    | StiffnessGradient of float</ m>
    /// vp runs linearly from its own value along the top to this one along the bottom.
    | ToBottom of float<m / s>

    member internal trend.Core: Avo.Core.Elasticity.Trend =
        match trend with
        | Uniform -> Avo.Core.Elasticity.Trend()
        | Gradient rate -> Avo.Core.Elasticity.Trend(TrendKind.Velocity, float rate)
        | StiffnessGradient rate -> Avo.Core.Elasticity.Trend(TrendKind.Stiffness, float rate)
        | ToBottom vp -> Avo.Core.Elasticity.Trend(TrendKind.ToBottom, float vp)

    override trend.ToString() =
        match trend with
        | Uniform -> ""
        | Gradient rate -> $"{number rate} /s"
        | StiffnessGradient rate -> $"stiffness {number rate} /m"
        | ToBottom vp -> $"to {number vp} m/s"

/// A named rock with its place in a model. It is checked when the model is built.
[<StructuredFormatDisplay "{Text}">]
type Layer =
    {
        /// What results and messages call it.
        Name: string
        /// The layer's rock, at the mean depth of its top unless RockDepth says otherwise.
        Rock: Rock
        /// How the layer's velocities change.
        Trend: Trend
        /// The depth at which the rock is given. A model converts the rock to that of the top, and clears this.
        RockDepth: float<m> option
        /// Whether vs and density are unknown, and NaN in the rock. Such a layer has travel times, but no amplitudes.
        VpOnly: bool
        /// Where the layer ends.
        Base: LayerBase
    }

    member private layer.Text =
        match Rock.faults layer.Rock with
        | _ when layer.VpOnly -> $"{layer.Name}: vp {number layer.Rock.Vp} m/s; vs and density unknown"
        | [] -> $"{layer.Name}: {layer.Rock}"
        | faults -> $"""{layer.Name}, which is not valid: {String.concat " " faults}"""

    override layer.ToString() = layer.Text

/// Layers without the builder.
[<RequireQualifiedAccess>]
module Layer =
    /// A uniform layer with no base.
    let create (name: string) (rock: Rock) : Layer =
        { Name = name
          Rock = rock
          Trend = Trend.Uniform
          RockDepth = None
          VpOnly = false
          Base = Unbounded }

    /// A uniform layer with no base, of which only vp is known.
    let ofVp (name: string) (vp: float<m / s>) : Layer =
        { create name (Rock.create vp (nan * 1.<_>) (nan * 1.<_>)) with VpOnly = true }

    let internal baseFault (layer: Layer) : string option =
        match layer.Base with
        | Thickness height when not (height > 0.<m> && System.Double.IsFinite(float height)) ->
            Some $"thickness = {number height} m; it must be a finite number above zero."
        | Bottom surface ->
            try
                Surface.spline surface |> ignore<Spline>
                None
            with :? AvoException as error ->
                Some error.Message
        | Thickness _
        | Unbounded -> None

    /// Every fault that the layer has on its own.
    let faults (layer: Layer) : string list =
        let rock = layer.Rock

        [ yield! Rock.faults (if layer.VpOnly then Rock.fluid rock.Vp 1000.<_> else rock)
          if layer.VpOnly && not (System.Double.IsNaN(float rock.Vs) && System.Double.IsNaN(float rock.Rho)) then
              "it is marked as vp only, but has a vs or a density."
          if not (System.Double.IsFinite(layer.Trend.Core.Value + float (defaultArg layer.RockDepth 0.<m>))) then
              "its gradient and depths must be finite numbers."
          match layer.Trend with
          | Trend.ToBottom vp when vp < 10.<m / s> -> $"vpBottom = {number vp} m/s is too slow for a rock."
          | Trend.ToBottom _ when layer.Base = Unbounded -> "vpBottom needs a thickness or a bottom."
          | Trend.ToBottom _ when layer.RockDepth.IsSome -> "with vpBottom, vp is that of the top: drop atDepth."
          | _ -> ()
          yield! Option.toList (baseFault layer) ]
