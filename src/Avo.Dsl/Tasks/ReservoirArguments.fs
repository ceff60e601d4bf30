namespace Avo

open Avo.Core

/// The three pore fluids of a reservoir, and where they came from.
[<RequireQualifiedAccess>]
type ReservoirFluids =
    {
        Brine: Fluid
        Oil: Fluid
        Gas: Fluid
        /// How each was made.
        Notes: string list
        /// What had to be guessed.
        Doubts: string list
    }

/// The options with which a task is told of a reservoir's zone and fluids.
[<RequireQualifiedAccess>]
module ReservoirArguments =
    /// The options of ReservoirArguments.fluids, to add to a task's usage.
    [<Literal>]
    let Usage =
        "
  --temperature CELSIUS, --pressure MPA
                      of the pore fluid; default: 10 °C and 30 °C/km, and hydrostatic
  --salinity FRACTION, --api DEGREES, --gor RATIO, --gas-gravity RATIO
                      default 0.05; 32; half of what dissolves, in litres per litre; and 0.65
  --brine GPA:KG_M3, --oil GPA:KG_M3, --gas GPA:KG_M3
                      a fluid's bulk modulus and density, in place of those from the conditions"

    // No pore fluid is stiffer than this, and sound in one lies between these speeds.
    let private stiffest = 10.<GPa>
    let private slowest, fastest = 100.<m / s>, 2500.<m / s>

    let private given (args: Arguments) (name: string) : Fluid option =
        let unlike () : Fluid =
            refuse (
                $"--{name} is {Wording.Quoted (args.Text name).Value}, which is no pore fluid. "
                + "Give its bulk modulus in GPa and density in kg/m³, such as 2.7:1030 for brine or 0.07:190 for gas."
            )

        let read (text: string) =
            let parse (part: string) =
                match System.Double.TryParse(part, System.Globalization.CultureInfo.InvariantCulture) with
                | true, value when not (part.Contains ',') -> value
                | _ -> nan

            match Array.map parse (text.Split ':') with
            | [| bulk; rho |] when bulk > 0. && bulk < float stiffest && rho > 0. ->
                let fluid = Fluid.create (withUnit bulk) (withUnit rho)
                if Fluid.velocity fluid > slowest && Fluid.velocity fluid < fastest then
                    fluid
                else
                    unlike ()
            | _ -> unlike ()

        args.Text name |> Option.map read

    /// The (top, bottom) of --zone, which is A:B in metres, or the name of one of the well's zones or tops.
    let zone (args: Arguments) (well: Well) : float<m> * float<m> =
        let text = args.Required("zone", args.Text)
        let hasNames = not (List.isEmpty (Well.tops well) && List.isEmpty (Well.zones well))

        if hasNames && not (text.Contains ':') then
            Well.zone text well
        else
            args.Span("zone", 1.<m>).Value

    /// The fluids that the options of ReservoirArguments.Usage give. Conditions that are not given are those of a depth.
    let fluids (args: Arguments) (depth: float<m>) : ReservoirFluids =
        let t = args.Number("temperature", Signal.Burial.Temperature(float depth)) * 1.<degC>
        let p = args.Number("pressure", Signal.Burial.PorePressure(float depth) / 1e6) * 1.<MPa>
        let salinity, api, gravity =
            args.Number("salinity", 0.05), args.Number("api", 32.), args.Number("gas-gravity", 0.65)
        let gor = lazy (args.Number("gor", round (Fluid.largestGasOilRatio t p api gravity / 2.)))

        let fluid (name: string) (made: unit -> Fluid * string) =
            match given args name with
            | Some fluid -> fluid, $"The {name} has {fluid}, as given."
            | None ->
                let fluid, how = made ()
                fluid, $"The {name} has {fluid}, by Batzle and Wang at %.0f{t} °C and %.1f{p} MPa, with {how}."

        let brine, ofBrine = fluid "brine" (fun () -> Fluid.brine t p salinity, $"a salinity of {number salinity}")
        let gas, ofGas = fluid "gas" (fun () -> Fluid.gas t p gravity, $"a gravity of {number gravity}")

        let oil, ofOil =
            fluid "oil" (fun () ->
                Fluid.oil t p api gor.Value gravity, $"{number api} API and a gas-oil ratio of {number gor.Value}")

        let lacking (names: string list) = List.filter (args.Has >> not) names
        let computed, guessed = lacking [ "brine"; "oil"; "gas" ], lacking [ "temperature"; "pressure" ]

        { Brine = brine
          Oil = oil
          Gas = gas
          Notes = [ ofBrine; ofOil; ofGas ]
          Doubts =
            [ if not computed.IsEmpty then
                  for name in guessed do
                      $"The {name} was taken as that of an ordinary basin at %.0f{depth} m. Give --{name}." ] }
