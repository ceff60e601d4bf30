module Avo.Tests.RockReferenceTests

open System
open System.Globalization
open System.IO
open Avo.Core.Elasticity
open Avo
open Expecto

type private Row = Map<string, float>

let private rowsOf (model: string) : (Row * Row) list =
    let read (cell: string) =
        Map
            [ for pair in cell.Split ' ' do
                  let parts = pair.Split '='
                  parts[0], Double.Parse(parts[1], CultureInfo.InvariantCulture) ]

    [ for line in File.ReadLines(shared "reference/rock-physics.csv") do
          let cells = line.Split ','
          if cells[0] = model then read cells[1], read cells[2] ]

let private orZero (key: string) (row: Row) = defaultArg (row.TryFind key) 0.
let private solid (suffix: string) (row: Row) =
    Mineral(row["k" + suffix], orZero ("g" + suffix) row, defaultArg (row.TryFind("rho" + suffix)) 2650.)
let private moduli (suffix: string) (row: Row) = Moduli(row["k" + suffix], row["g" + suffix])
let private fluid (suffix: string) (row: Row) = PoreFluid(row["k" + suffix], orZero ("rho" + suffix) row)
let private named (result: Moduli) = [ "k", result.Bulk; "g", result.Shear ]
let private pressure (row: Row) = row["pressure"] * 1e-6<MPa>
let private celsius (row: Row) = row["celsius"] * 1.<degC>
let private api (row: Row) = 141500. / row["rho0"] - 131.5
let private ofFluid (fluid: Fluid) = [ "rho", fluid.Rho; "v", fluid.Velocity; "k", fluid.BulkModulus ]
let private bulk (rock: Rock) = 1e9 * float (RockPhysics.bulkModulus rock)
let private shear (rock: Rock) = 1e9 * float (RockPhysics.shearModulus rock)

let private dry (porosity: float) (row: Row) (frame: Frame) =
    let rock = RockModel.create [ 1., solid "0" row ] frame porosity (fluidOf 2. 1000.) |> RockModel.dryRock
    [ "k", bulk rock; "g", shear rock ]

let private loose (make: float<MPa> -> Frame) (row: Row) =
    make (pressure row) |> Frame.withContacts row["n"] |> Frame.withNoSlip row["no_slip"]

let private sand make (row: Row) = loose make row |> Frame.withCriticalPorosity row["phi_c"] |> dry row["phi"] row

let private cemented (make: Mineral -> Frame) (row: Row) =
    make (solid "_cement" row)
    |> Frame.withContacts row["n"]
    |> Frame.withCriticalPorosity row["phi_c"]
    |> (if row["scheme"] = 1. then Frame.withCementAtContacts else id)
    |> dry row["phi"] row

let private inclusions (row: Row) =
    [| for i in 1..9 do
           if row.ContainsKey $"x{i}" then
               Inclusion(row[$"x{i}"], moduli (string i) row, Spheroid row[$"aspect{i}"]) |]

let private shalySand (make: float -> float -> Frame) (row: Row) =
    let minerals = [ 1. - row["clay"], solid "_sand" row; row["clay"], solid "_clay" row ]
    let model = RockModel.create minerals (make row["aspect_sand"] row["aspect_clay"]) row["phi"] (fluid "_fluid" row)
    let frame, rock = RockModel.dryRock model, RockModel.rock model

    [ "k0", model.Solid.BulkModulus
      "g0", model.Solid.ShearModulus
      "k_dry", bulk frame
      "g_dry", shear frame
      "rho", float rock.Rho
      "vp", float rock.Vp
      "vs", float rock.Vs ]

let private constants (rock: Rock) =
    let c = Rock.stiffness rock
    [ for struct (i, j) in Stiffness.Indices -> $"c{i}{j}", c[i, j] ]

let private hudson (row: Row) =
    let cracks = Cracks.horizontal row["crack_density"] row["aspect"]
    let ordered = if row["order"] = 2. then Cracks.secondOrder cracks else cracks
    ordered.In(IsotropicRock.OfModuli(row["k0"], row["g0"], 2650.), solid "1" row)
    |> Rock.ofMedium
    |> constants

let private brownKorringa (row: Row) =
    [ for struct (i, j) in Stiffness.Indices -> orZero $"c{i}{j}" row * 1e-9<GPa> ]
    |> Rock.ofStiffness 2200.<kg / m^3>
    |> RockPhysics.brownKorringa (solid "0" row) row["phi"] (fluid "_fluid" row)
    |> constants

let private mixture (row: Row) =
    [ for kind in Enum.GetValues<Lithology>() -> orZero ((string kind).ToLowerInvariant()) row, kind ]

let private inSitu (row: Row) =
    let toBrine = RockPhysics.gassmann (solid "0" row) (fluid "_fluid" row) (fluid "_brine" row)
    let vp, rho = row["vp"] * 1.<m / s>, row["rho"] * 1.<kg / m^3>
    let vs = RockPhysics.greenbergCastagnaInSitu (mixture row) row["phi"] toBrine vp rho
    let wet = Rock.create vp vs rho |> RockPhysics.substitute row["phi"] toBrine
    [ "vs", float vs; "vp_brine", float wet.Vp; "vs_brine", float wet.Vs ]

let private brie (row: Row) =
    let gas = 1. - row["s_brine"] - row["s_oil"]
    let fluids =
        [| struct (row["s_brine"], fluid "_brine" row)
           row["s_oil"], fluid "_oil" row
           gas, fluid "_gas" row |]
    [ "k", PoreFill(fluids, FluidMixing.Brie row["exponent"]).Effective.BulkModulus ]

let private patchy (row: Row) =
    let fluids =
        [| for i in 1..9 do
               if row.ContainsKey $"s{i}" then
                   struct (row[$"s{i}"], fluid (string i) row) |]

    let bulkOf (fill: PoreFill) = fill.Saturate(moduli "_dry" row, solid "0" row, row["phi"]).BulkModulus
    let mean = PoreFluid(fluids |> Array.sumBy (fun (struct (s, part)) -> s * part.BulkModulus), 0.)

    [ "k_uniform", bulkOf (PoreFill(fluids, FluidMixing.Uniform))
      "k_patchy", bulkOf (PoreFill(fluids, FluidMixing.Patchy))
      "k_voigt", bulkOf (PoreFill([| struct (1., mean) |], FluidMixing.Uniform)) ]

let private liveOil (row: Row) =
    let oil = Fluid.oil (celsius row) (pressure row) (api row) row["gas_oil_ratio"] row["gravity"]

    // The density before the pressure term is not a result, so that term is undone here, by iteration.
    let p = float (pressure row)
    let undo (r: float) = oil.Rho / 1000. - (0.00277 * p - 1.71e-7 * p ** 3.) * (r - 1.15) ** 2. - 3.49e-4 * p

    [ yield! ofFluid oil
      "rho_uncompressed", 1000. * List.fold (fun r _ -> undo r) 1. [ 1..50 ]
      "max_gas_oil_ratio", Fluid.largestGasOilRatio (celsius row) (pressure row) (api row) row["gravity"] ]

/// Other coefficients than Gardner's own only rescale and bend his curve.
let private gardner (row: Row) =
    let usual = float (RockPhysics.gardner (row["vp"] * 1.<m / s>))
    [ "rho", row["a"] * (usual / 310.) ** (4. * row["b"]) ]

let private shapeFactors (row: Row) =
    let struct (p, q) = Spheroid(row["aspect"]).StrainFactors(moduli "0" row, moduli "1" row)
    [ "p", p; "q", q ]

let private selfConsistent (row: Row) = named (Inclusions.SelfConsistent(inclusions row))

let private models: (string * (Row -> (string * float) list)) list =
    [ "hertz_mindlin", (fun row -> loose Frame.hertzMindlin row |> dry row["phi_c"] row)
      "soft_sand", sand Frame.softSand
      "stiff_sand", sand Frame.stiffSand
      "contact_cement", cemented Frame.contactCement
      "constant_cement", (fun row -> cemented (Frame.constantCement (row["phi_c"] - row["phi_b"])) row)
      "shape_factors", shapeFactors
      "kuster_toksoz", (fun row -> named (Inclusions.KusterToksoz(moduli "0" row, inclusions row)))
      "self_consistent", selfConsistent
      "dem", (fun row -> named (Inclusions.Differential(moduli "0" row, inclusions row)))
      "xu_white", shalySand Frame.xuWhite
      "keys_xu", shalySand Frame.keysXu
      "hudson", hudson
      "greenberg_castagna",
      (fun row -> [ "vs", float (RockPhysics.greenbergCastagna (mixture row) (row["vp"] * 1.<_>)) ])
      "greenberg_castagna_in_situ", inSitu
      "gardner", gardner
      "brie", brie
      "patchy", patchy
      "brown_korringa", brownKorringa
      "brine", (fun row -> ofFluid (Fluid.brine (celsius row) (pressure row) row["salinity"]))
      "gas", (fun row -> ofFluid (Fluid.gas (celsius row) (pressure row) row["gravity"]))
      "dead_oil", (fun row -> ofFluid (Fluid.oil (celsius row) (pressure row) (api row) 0. 0.6))
      "live_oil", liveOil ]

[<Tests>]
let reference =
    testList
        "rock models against 30-digit values"
        [ for model, compute in models do
              test model {
                  let share = if List.contains model [ "self_consistent"; "dem"; "xu_white" ] then 1e-7 else 1e-9

                  for inputs, outputs in rowsOf model do
                      let computed = Map(compute inputs)

                      for KeyValue(key, expected) in outputs do
                          near (if expected = 0. then 1. else share * abs expected) expected computed[key]
              }
          test "every row is among those" {
              let rows = Seq.length (File.ReadLines(shared "reference/rock-physics.csv")) - 1
              same rows (models |> List.sumBy (fst >> rowsOf >> List.length))
          } ]
