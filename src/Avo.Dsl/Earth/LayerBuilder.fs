namespace Avo

open Avo.UnitTags

/// A layer while its builder runs.
type LayerDraft =
    private
        {
            Layer: Layer
            /// Steps that need other keywords' values, so that the order of keywords does not matter.
            Finish: Rock -> Rock
            Fractures: Fractures list
            Given: Set<string>
        }

/// The keywords of layer "name" { … }.
type LayerBuilder(name: string) =
    let set (what: string) (change: Layer -> Layer) (draft: LayerDraft) =
        if draft.Given.Contains what then
            refuse $"Layer \"{name}\": {what} is given twice. Keep one."
        { draft with Layer = change draft.Layer; Given = draft.Given.Add what }

    let setRock (what: string) (change: Rock -> Rock) = set what (fun layer -> { layer with Rock = change layer.Rock })
    let setBase (value: LayerBase) = set "its base (thickness or bottom)" (fun layer -> { layer with Base = value })
    let setTrend (value: Trend) =
        set "its trend (gradient, stiffnessGradient or vpBottom)" (fun layer -> { layer with Trend = value })
    let setVs (value: float<m / s>) = setRock "vs (vs, vpVs or fluid)" (fun rock -> { rock with Vs = value })

    let setStiffness (make: float<kg / m^3> -> Rock) (draft: LayerDraft) =
        let finish (rock: Rock) =
            try
                if System.Double.IsNaN(float rock.Rho) then
                    refuse "rho (the density) is missing."
                else
                    make rock.Rho
            with :? AvoException as error ->
                refuse $"Layer \"{name}\": {error.Message}"

        { (draft |> setVs 0.<m / s> |> set "vp" id |> set "anisotropy" id) with Finish = finish }

    /// Starts with nothing known.
    member _.Yield(_: unit) : LayerDraft =
        { Layer = Layer.create name (Rock.create (nan * 1.<_>) (nan * 1.<_>) (nan * 1.<_>))
          Finish = id
          Fractures = []
          Given = Set.empty }

    /// Starts from a whole rock, which later keywords can change.
    [<CustomOperation "rock">]
    member _.Rock(draft: LayerDraft, rock: Rock) : LayerDraft =
        if not draft.Given.IsEmpty then
            refuse $"Layer \"{name}\": rock must be the first keyword."
        setRock "rock" (fun _ -> rock) draft

    /// P velocity in m/s.
    [<CustomOperation "vp">]
    member _.Vp(draft: LayerDraft, value: float<m / s>) : LayerDraft =
        setRock "vp" (fun rock -> { rock with Vp = value }) draft

    /// P velocity in km/s.
    [<CustomOperation "vp">]
    member this.Vp(draft: LayerDraft, value: float<km / s>, ?_unit: Scaled) : LayerDraft =
        this.Vp(draft, Units.ofKm value)

    /// P velocity in ft/s.
    [<CustomOperation "vp">]
    member this.Vp(draft: LayerDraft, value: float<ft / s>, ?_unit: Imperial) : LayerDraft =
        this.Vp(draft, Units.ofFeet value)

    /// S velocity in m/s.
    [<CustomOperation "vs">]
    member _.Vs(draft: LayerDraft, value: float<m / s>) : LayerDraft = setVs value draft

    /// S velocity in km/s.
    [<CustomOperation "vs">]
    member _.Vs(draft: LayerDraft, value: float<km / s>, ?_unit: Scaled) : LayerDraft = setVs (Units.ofKm value) draft

    /// S velocity in ft/s.
    [<CustomOperation "vs">]
    member _.Vs(draft: LayerDraft, value: float<ft / s>, ?_unit: Imperial) : LayerDraft =
        setVs (Units.ofFeet value) draft

    /// S velocity as the ratio vp/vs.
    [<CustomOperation "vpVs">]
    member _.VpVs(draft: LayerDraft, ratio: float) : LayerDraft =
        { setVs 0.<m / s> draft with Finish = fun rock -> { rock with Vs = rock.Vp / ratio } }

    /// No shear strength: vs is zero.
    [<CustomOperation "fluid">]
    member _.Fluid(draft: LayerDraft) : LayerDraft = setVs 0.<m / s> draft

    /// Density in kg/m³.
    [<CustomOperation "rho">]
    member _.Rho(draft: LayerDraft, value: float<kg / m^3>) : LayerDraft =
        setRock "rho" (fun rock -> { rock with Rho = value }) draft

    /// Density in g/cm³.
    [<CustomOperation "rho">]
    member this.Rho(draft: LayerDraft, value: float<g / cm^3>, ?_unit: Scaled) : LayerDraft =
        this.Rho(draft, Units.ofGramsPerCc value)

    /// How the stiffness departs from that of vp and vs, such as Vti.thomsen 0.12 0.05 0.1.
    [<CustomOperation "anisotropy">]
    member _.Anisotropy(draft: LayerDraft, value: Anisotropy) : LayerDraft =
        setRock "anisotropy" (Rock.withAnisotropy value) draft

    /// A set of fractures in the rock. Repeat it for more sets.
    [<CustomOperation "fractures">]
    member _.Fractures(draft: LayerDraft, fractures: Fractures) : LayerDraft =
        { draft with Fractures = draft.Fractures @ [ fractures ] }

    /// In place of vp, vs and anisotropy: the 21 constants of the upper triangle, or all 36, in GPa.
    [<CustomOperation "stiffness">]
    member _.Stiffness(draft: LayerDraft, constants: float<GPa> list) : LayerDraft =
        setStiffness (fun rho -> Rock.ofStiffness rho constants) draft

    /// In place of vp, vs and anisotropy: the 21 or 36 constants divided by density, in (km/s)².
    [<CustomOperation "stiffness">]
    member _.Stiffness(draft: LayerDraft, constants: float<km^2 / s^2> list, ?_unit: Scaled) : LayerDraft =
        setStiffness (fun rho -> Rock.ofModuli rho constants) draft

    /// How fast vp grows below the layer's top, in (m/s)/m.
    [<CustomOperation "gradient">]
    member _.Gradient(draft: LayerDraft, value: float</ s>) : LayerDraft = setTrend (Trend.Gradient value) draft

    /// In place of a gradient: the stiffness is that of the top times 1 + k z, with k in 1/m.
    [<CustomOperation "stiffnessGradient">]
    member _.StiffnessGradient(draft: LayerDraft, k: float</ m>) : LayerDraft =
        setTrend (Trend.StiffnessGradient k) draft

    /// In place of a gradient: the stiffness is that of the top times 1 + k z, with k in 1/km.
    [<CustomOperation "stiffnessGradient">]
    member this.StiffnessGradient(draft: LayerDraft, k: float</ km>, ?_unit: Scaled) : LayerDraft =
        this.StiffnessGradient(draft, k / 1000.<m / km>)

    /// In place of a gradient: vp along the layer's bottom in m/s, to which it runs linearly from the top.
    [<CustomOperation "vpBottom">]
    member _.VpBottom(draft: LayerDraft, value: float<m / s>) : LayerDraft = setTrend (Trend.ToBottom value) draft

    /// In place of a gradient: vp along the layer's bottom in km/s, to which it runs linearly from the top.
    [<CustomOperation "vpBottom">]
    member this.VpBottom(draft: LayerDraft, value: float<km / s>, ?_unit: Scaled) : LayerDraft =
        this.VpBottom(draft, Units.ofKm value)

    /// The depth at which the velocities are given, if that is not the layer's top.
    [<CustomOperation "atDepth">]
    member _.AtDepth(draft: LayerDraft, depth: float<m>) : LayerDraft =
        set "atDepth" (fun layer -> { layer with RockDepth = Some depth }) draft

    /// In place of vs and rho: they are not known.
    [<CustomOperation "vpOnly">]
    member _.VpOnly(draft: LayerDraft) : LayerDraft = set "vpOnly" (fun layer -> { layer with VpOnly = true }) draft

    /// Thickness in m.
    [<CustomOperation "thickness">]
    member _.Thickness(draft: LayerDraft, value: float<m>) : LayerDraft = setBase (Thickness value) draft

    /// Thickness in km.
    [<CustomOperation "thickness">]
    member _.Thickness(draft: LayerDraft, value: float<km>, ?_unit: Scaled) : LayerDraft =
        setBase (Thickness(Units.ofKm value)) draft

    /// Thickness in ft.
    [<CustomOperation "thickness">]
    member _.Thickness(draft: LayerDraft, value: float<ft>, ?_unit: Imperial) : LayerDraft =
        setBase (Thickness(Units.ofFeet value)) draft

    /// The surface at which the layer ends.
    [<CustomOperation "bottom">]
    member _.Bottom(draft: LayerDraft, surface: Surface) : LayerDraft = setBase (Bottom surface) draft

    /// The finished layer.
    member _.Run(draft: LayerDraft) : Layer =
        let host = draft.Finish draft.Layer.Rock
        let fractured =
            if draft.Fractures.IsEmpty then
                host.Anisotropy
            else
                Anisotropy.Fractured(host.Anisotropy, draft.Fractures)
        { draft.Layer with Rock = Rock.withAnisotropy fractured host }

/// The layer builder.
[<AutoOpen>]
module LayerSyntax =
    /// layer "shale" { vp 3270.<m/s>; vs 1650.<m/s>; rho 2.2<g/cm^3>; thickness 100.<m> }
    let layer (name: string) : LayerBuilder = LayerBuilder name
