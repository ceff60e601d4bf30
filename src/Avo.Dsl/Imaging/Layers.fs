namespace Avo

open Avo.Core.Imaging

/// Picks of reflectors on CRS sections.
type Horizons = Avo.Core.Imaging.Horizons

/// The P velocities and interfaces that focus some horizons, with their uncertainty.
type VelocityModel = Avo.Core.Imaging.VelocityModel

/// Picking horizons, and keeping them in tables.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Horizons =
    /// Smoothed events that cover 30 % of the line.
    let defaults: PickingSettings = PickingSettings()

    /// Refuses settings that picking would refuse, before there is a stack to pick.
    let check (options: PickingSettings) : unit = options.Check()

    /// Picks the horizons of a CRS stack.
    let pick (options: PickingSettings) (sections: CrsSections) : Horizons = HorizonPicker.Pick(sections, options)

    /// Horizons from lists of picks, such as those of Rays.attributes, and the velocity at the surface.
    let create (v0: float<m / s>) (picks: CrsPick list list) : Horizons = Horizons(List.map Seq.ofList picks, float v0)

    /// The picks of each horizon, from the top down, in order along their reflector.
    let picks (horizons: Horizons) : CrsPick list list = [ for horizon in horizons.Picks -> List.ofSeq horizon ]

    /// The picks as a table to edit.
    let toTable (horizons: Horizons) : Table = Avo.Formats.HorizonTable.ToTable horizons

    /// The horizons of a table that Horizons.toTable made, on their line.
    let ofTable (line: PrestackLine) (table: Table) : Horizons = Avo.Formats.HorizonTable.Read(table, line.V0, line)

/// From horizons to a model.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module VelocityModel =
    /// Gradients where they are resolved, as many knots as the picks can bear, and a joint refinement.
    let defaults: StrippingSettings = StrippingSettings()

    /// Refuses settings that stripping would refuse, before there are horizons to strip.
    let check (options: StrippingSettings) : unit = options.Check()

    /// Layer stripping. If a horizon gives no layer, the result has those above it, and says why.
    let strip (run: Run) (options: StrippingSettings) (horizons: Horizons) : VelocityModel =
        Run.withWork run (fun work -> LayerStripping.Run(horizons, options, work))

    /// The layers that were found, from the top down. FoundLayer reads them.
    let layers (found: VelocityModel) : FoundLayer list = List.ofSeq found.Layers

    /// Why the stripping ended before the last horizon, if it did.
    let failure (found: VelocityModel) : string option = Option.ofObj found.Failure

    /// The rms time by which the picks fail to focus in the layers.
    let misfit (found: VelocityModel) : float<s> = withUnit found.Estimate.Misfit

    let internal lineOf (found: VelocityModel) : PrestackLine =
        Option.ofObj found.Horizons.Line
        |> Option.defaultWith (fun () ->
            refuse
                "These layers came from picks alone, so they have no traces. Give the line and VelocityModel.toModel of them.")

    /// The result as a model to save, plot or trace rays in. Its vs and density are marked as unknown.
    let toModel (found: VelocityModel) : Model =
        let layer (index: int) (one: FoundLayer) =
            let bottom = found.Rays.Interfaces[index + 1]

            { Layer.ofVp $"layer {index + 1}" (one.Velocity.Value * 1.<m / s>) with
                Trend =
                    if one.Gradient.Value = 0. then
                        Trend.Uniform
                    else
                        Trend.Gradient(one.Gradient.Value * 1.< / s>)
                RockDepth = Some(one.MidDepth * 1.<m>)
                Base = Bottom(Surface.through [ for x in bottom.Knots -> x * 1.<m>, bottom.At x * 1.<m> ]) }

        let lit =
            [ for i, one in Seq.indexed found.Layers ->
                  $"Interface {i + 1} is known from x = {number (round one.LitFrom)} to {number (round one.LitTo)} m, and extrapolated beyond." ]
        Model.build 0.<m> (lit @ List.ofSeq found.Notes) (Seq.mapi layer found.Layers)

    /// Each layer's law vp = b + a z, with its mid-depth velocity and the sds.
    let toTable (found: VelocityModel) : Table =
        let column (part: FoundLayer -> float) = [| for layer in found.Layers -> part layer |]

        Table.ofColumns
            [ "layer", Array.init found.Layers.Count ((+) 1 >> float)
              "b_m_s", column _.B
              "a_per_s", column _.Gradient.Value
              "a_sd_per_s",
              column (fun layer -> if System.Double.IsFinite layer.Gradient.Sd then layer.Gradient.Sd else nan)
              "mid_depth_m", column _.MidDepth
              "mid_velocity_m_s", column _.Velocity.Value
              "mid_velocity_sd_m_s", column _.Velocity.Sd ]

    /// The depth of each interface at some x, with a column that is 1 where it is known and 0 where it is extrapolated.
    let interfacesAt (xs: float<m> seq) (found: VelocityModel) : Table =
        let rows = Array.allPairs [| 1 .. found.Layers.Count |] [| for x in xs -> float x |]
        let isLit (index: int, x: float) = x >= found.Layers[index - 1].LitFrom && x <= found.Layers[index - 1].LitTo

        Table.ofColumns
            [ "interface", Array.map (fst >> float) rows
              "x_m", [| for _, x in rows -> System.Math.Round(x, 6) |]
              "z_m", [| for index, x in rows -> found.Rays.Interfaces[index].At x |]
              "lit", [| for row in rows -> if isLit row then 1. else 0. |] ]
