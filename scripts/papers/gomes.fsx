// Gomes, Protázio, Costa and Simões Filho (2001): linearized qP reflection in general anisotropy.
#load "paper.fsx"

open Avo
open Paper

let solid (rho: float<kg/m^3>) diagonal offDiagonal shear : Rock =
    let inGPa (a: float, b: float, c: float) = a * 1.<GPa>, b * 1.<GPa>, c * 1.<GPa>
    Rock.ofStiffness rho (Stiffness.orthorhombic (inGPa diagonal) (inGPa offDiagonal) (inGPa shear))

let cracked = solid 2600.<kg/m^3> (31.10, 40.43, 40.43) (12.69, 10.37, 10.37) (13.86, 12.38, 12.38)

/// The paper prints 39.49 for c23, which its axis along x2 makes equal to c12.
let shale = solid 2590.<kg/m^3> (66.66, 39.96, 66.66) (39.42, 19.62, 39.42) (10.94, 23.52, 10.94)

let models =
    [ for name, (vp, vs, rho), lower in
          [ "I", (4000., 2310., 2650.), cracked
            "II", (4230., 2730., 2200.), shale |> Rock.rotate X1 30.<deg> |> Rock.rotate X3 60.<deg>
            "III", (2500., 1200., 2000.), cracked
            "IV", (2000., 1200., 1800.), shale ] ->
          name,
          { Interface.between (Rock.create (vp * 1.<m/s>) (vs * 1.<m/s>) (rho * 1.<kg/m^3>)) lower with
              Label = $"Model {name}" } ]

/// The worst error at any angle up to the widest, and azimuths 15° apart.
let worst (relative: bool) (wave: Wave) (widest: float) (at: Interface) : float =
    let exact, linear = Reflectivity.surface Exact wave at, Reflectivity.surface Linear wave at

    List.allPairs (upTo widest).Tail (Angles.range 0.<deg> 15.<deg> 345.<deg>)
    |> List.map (fun (angle, azimuth) ->
        (linear angle azimuth - exact angle azimuth).Magnitude
        / (if relative then (exact angle azimuth).Magnitude / 100. else 1.))
    |> List.max

let reproduce (paper: Paper) =
    let claims =
        [ 0, PP, 30., true, "< 6"
          0, PS, 30., true, "< 10"
          0, PSH, 30., false, "about 0.001"
          1, PP, 30., true, "< 7"
          1, PS, 15., false, "about 0.005"
          1, PSH, 30., false, "< 0.02"
          2, PP, 15., true, "< 3"
          2, PP, 30., true, "> 10"
          2, PS, 30., true, "> 15"
          2, PSH, 15., false, "< 0.02"
          3, PP, 15., true, "none"
          3, PS, 15., true, "none"
          3, PSH, 15., false, "none" ]

    paper.Table(
        "errors",
        "worst error of the linearized coefficients",
        [ [ "model"; "wave"; "to angle"; "error"; "printed"; "ours" ]
          for index, wave, widest, relative, printed in claims do
              let name, at = models[index]
              [ name
                Wave.symbol wave
                $"{widest}°"
                (if relative then "%" else "absolute")
                printed
                $"%.3g{worst relative wave widest at}" ] ]
    )

    for name, at in models do
        let widest =
            List.min (
                40.<deg>
                :: [ for azimuth in [ 0.<deg>; 90.<deg> ] do
                         for angle in Reflectivity.criticalAngles (Interface.atAzimuth azimuth at) -> 0.9 * angle ]
            )

        [ for wave in [ PP; PS; PSH ] do
              yield!
                  [ Plot.stereogram Exact wave widest at
                    Plot.stereogram Linear wave widest at
                    Plot.errorMap Linear wave widest at ] ]
        |> Plot.grid 3 $"{at.Label}, to %.0f{float widest}°"
        |> fun figure -> paper.Figure($"model-{name.ToLowerInvariant()}", figure)
