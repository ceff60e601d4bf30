namespace Avo

/// Adds figures of fluid substitution to Plot.
[<AutoOpen>]
module FluidPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// The porosity, clay and saturation of a well, beside the elastic logs of named cases over the same depths.
        let fluidLogs (plan: Substitution) (cases: (string * Well) list) (well: Well) : Figure =
            let depths = Well.depths well
            let curves = plan.PorosityCurve :: List.choose id [ plan.ClayCurve; plan.SwCurve ]
            let fractions = [ for name in curves -> name, Array.zip depths (Well.fraction name well) ]
            let shown = [ for name, case in cases -> name, Well.between depths[0] (Array.last depths) case ]

            let edges =
                [ for top, bottom in Option.toList plan.Within do
                      yield! [ "Top of zone", top; "Base of zone", bottom ] ]

            [ Track.create "Fraction" fractions |> Track.between 0. 1.05
              Track.ofWells "vp (m/s)" _.Vp shown
              Track.ofWells "vs (m/s)" _.Vs shown
              Track.ofWells "Density (kg/m³)" _.Rho shown
              Track.ofWells "Poisson's ratio" RockPhysics.poissonRatio shown ]
            |> Plot.logs $"{Avo.Core.Signal.DepthKinds.Label well.DepthKind} (m)"
            |> Plot.withTops edges
