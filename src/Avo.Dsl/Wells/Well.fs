namespace Avo

open Avo.Core
open Avo.Core.Signal
open Avo.Formats

/// Logs of vp, vs and density against depth, with NaN for nulls; and the other curves, header, tops and zones.
type Well = WellLog

/// Reading wells and turning them into models.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Well =
    /// Reads a LAS file or a table with the given curves or units.
    let readWith (options: WellSettings) (path: string) : Well = WellReader.Read(path, options)

    /// Reads a LAS file or a table, finding the curves and their units. The well's notes say what was taken.
    let read (path: string) : Well = WellReader.Read path

    /// A well from its name, its increasing depths and its three logs, with NaN for nulls.
    let create
        (name: string)
        (depths: float<m> seq)
        (vp: float<m / s> seq)
        (vs: float<m / s> seq)
        (rho: float<kg / m^3> seq)
        : Well =
        Well(name, plain depths, plain vp, plain vs, plain rho)

    /// A well from its name, and a (depth, rock) for each sample.
    let ofRocks (name: string) (samples: (float<m> * Rock) seq) : Well =
        let depths, rocks = samples |> Seq.toArray |> Array.unzip
        let log (part: Elasticity.IsotropicRock -> float) = [| for rock in rocks -> part rock.Core |]
        Well(name, plain depths, log _.Vp, log _.Vs, log _.Rho)

    /// The depth of each sample of a well, of the kind that its DepthKind names.
    let depths (well: Well) : float<m>[] = withUnits well.Depth

    /// The height above sea level from which a well's MD and TVD count, if that is known.
    let kb (well: Well) : float<m> option = well.Kb |> Option.ofNullable |> Option.map withUnit

    /// The well with the height above sea level from which its MD and TVD count.
    let withKb (height: float<m>) (well: Well) : Well = well.WithKb(float height)

    /// The P velocity at each sample of a well, as read; NaN for nulls.
    let vp (well: Well) : float<m / s>[] = withUnits well.Vp

    /// The S velocity at each sample of a well, as read; NaN for nulls.
    let vs (well: Well) : float<m / s>[] = withUnits well.Vs

    /// The density at each sample of a well, as read; NaN for nulls.
    let rho (well: Well) : float<kg / m^3>[] = withUnits well.Rho

    /// The (depth, rock) of each usable sample of a well.
    let rocks (well: Well) : (float<m> * Rock)[] =
        [| for i in well.Usable() -> withUnit well.Depth[i], Rock.ofCore well[i] |]

    /// The (top, bottom) of each gap in a well's usable samples.
    let gaps (well: Well) : (float<m> * float<m>) list =
        [ for gap in well.Gaps() -> withUnit gap.Top, withUnit gap.Bottom ]

    /// What was assumed in reading or changing a well, the samples that were set aside, and its gaps.
    let notes (well: Well) : string list = List.ofSeq (well.Remarks())

    /// The well with another P velocity at each sample.
    let withVp (values: float<m / s> seq) (well: Well) : Well = well.With("vp was replaced.", vp = plain values)

    /// The well with another S velocity at each sample.
    let withVs (values: float<m / s> seq) (well: Well) : Well = well.With("vs was replaced.", vs = plain values)

    /// The well with another density at each sample.
    let withRho (values: float<kg / m^3> seq) (well: Well) : Well =
        well.With("Density was replaced.", rho = plain values)

    /// A well from its name, its increasing depths, and the (name, unit, values) of each curve. Its vp, vs and density
    /// are found among them as in a file.
    let ofCurves (name: string) (depths: float<m> seq) (curves: (string * string * float[]) list) : Well =
        let column (name: string, unit: string, values: float[]) = Column(name, Array.copy values, Unit = unit)
        WellReader.From(Table(name, List.map column (("DEPT", "m", plain depths) :: curves), IsLas = true))

    /// The (name, unit) of each curve of a well: VP, VS and RHOB, then the others.
    let curves (well: Well) : (string * string) list = [ for curve in well.AllCurves() -> curve.Name, curve.Unit ]

    /// Whether a well has a curve of a name, in any case.
    let hasCurve (name: string) (well: Well) : bool = not (isNull (well.FindCurve name))

    /// A curve's value at each sample, in its own unit; NaN for nulls. VP, VS and RHOB are the elastic logs, in SI.
    let curve (name: string) (well: Well) : float[] = Array.ofSeq (well.Curve name).Values

    /// The unit of a curve, as its file spells it; empty if it has none.
    let curveUnit (name: string) (well: Well) : string = (well.Curve name).Unit

    /// The texts that the codes 0, 1, … of a curve stand for, if its file held text; otherwise none.
    let curveLabels (name: string) (well: Well) : string list = List.ofSeq (well.Curve name).Labels

    /// A curve such as porosity or saturation as a fraction, whether it is held as one or in percent.
    let fraction (name: string) (well: Well) : float[] = (well.Curve name).AsFraction(ResizeArray())

    /// The well with a curve added or replaced, with a value for each sample. VP, VS and RHOB set the elastic logs.
    let withCurve (name: string) (unit: string) (values: float seq) (well: Well) : Well =
        WellFiles.WithCurve(well, LogCurve(name, unit, Array.ofSeq values))

    /// The well without a curve.
    let withoutCurve (name: string) (well: Well) : Well = well.WithoutCurve name

    /// The well with a curve computed at each sample from others, which the formula asks for by name:
    /// `Well.compute "BVW" "v/v" (fun at -> at "PHIT" * at "SW")`. It is null wherever one of those is.
    let compute (name: string) (unit: string) (formula: (string -> float) -> float) (well: Well) : Well =
        withCurve name unit (well.Computed(fun at -> formula at.Invoke)) well

    /// The (mnemonic, value) of each line of a well's LAS header.
    let header (well: Well) : (string * string) list = [ for line in well.Header -> line.Mnemonic, line.Value ]

    /// The well with a line of its header set, such as FLD or UWI.
    let withHeader (mnemonic: string) (value: string) (well: Well) : Well = well.WithHeader(mnemonic, value)

    /// The (name, depth) of each of a well's tops, from the shallowest.
    let tops (well: Well) : (string * float<m>) list =
        match well.Tops with
        | null -> []
        | tops -> List.ofSeq (Seq.zip tops.Names (withUnits tops.Depths))

    /// The well with tops. Those in another kind of depth are converted as for a vertical well; see Tops.onLogs.
    let withTops (tops: Tops) (well: Well) : Well = well.WithTops tops

    /// The (name, top, bottom) of each zone that was given to a well.
    let zones (well: Well) : (string * float<m> * float<m>) list =
        [ for zone in well.Zones -> zone.Name, withUnit zone.Range.Top, withUnit zone.Range.Bottom ]

    /// The well with a named zone between two depths, added or replaced.
    let withZone (name: string) (top: float<m>) (bottom: float<m>) (well: Well) : Well =
        well.WithZone(WellZone(name, DepthRange(float top, float bottom)))

    /// The (top, bottom) of a zone; or, for the name of a top, from there to the next top or the end of the logs.
    let zone (name: string) (well: Well) : float<m> * float<m> =
        let range = well.Zone name
        withUnit range.Top, withUnit range.Bottom

    /// Writes LAS 2.0: depth, vp, vs and density in SI, then the other curves; and the header, tops and zones.
    let save (path: string) (well: Well) : unit = LasWriter.Write(path, well)

    /// The part between two depths.
    let between (top: float<m>) (bottom: float<m>) (well: Well) : Well = well.Between(float top, float bottom)

    /// Estimates vs from a constant vp/vs wherever it was not logged.
    let withVpVs (ratio: float) (well: Well) : Well = well.WithVpVs ratio

    /// Estimates vs from vp by Greenberg and Castagna's relation for a brine-filled mixture, wherever it was not logged.
    let estimateVs (mixture: (float * Lithology) list) (well: Well) : Well = well.WithEstimatedVs(pairs mixture)

    /// Estimates density from vp by Gardner's relation, wherever it was not logged.
    let estimateDensity (well: Well) : Well = well.WithGardnerDensity()

    /// Replaces by the median of its window each value that differs from that by more than a fraction, such as 0.2.
    let despike (window: float<m>) (tolerance: float) (well: Well) : Well = well.Despike(float window, tolerance)

    /// The usable logs at an even step. Gaps stay null.
    let resample (step: float<m>) (well: Well) : Well = well.Resample(float step)

    /// Changes the pore fluid between two depths, with porosity from density.
    let substitute (top: float<m>) (bottom: float<m>) (change: FluidSubstitution) (well: Well) : Well =
        well.Substitute(change, DepthRange(float top, float bottom))

    /// The Backus average in a running window: the vertical velocities, and Thomsen's parameters at each sample.
    let backus (window: float<m>) (well: Well) : Well * Elasticity.Thomsen[] =
        well.Backus(float window) |> System.TupleExtensions.ToTuple

    /// Any property of the rock at each sample, such as RockPhysics.poissonRatio; NaN where the sample is not usable.
    let log (property: Rock -> float<'U>) (well: Well) : float<'U>[] =
        Array.init well.Count (fun i ->
            if well.IsUsable i then
                property (Rock.ofCore well[i])
            else
                LanguagePrimitives.FloatWithMeasure nan)

    /// Two-way vertical time at each sample, from zero at the first usable one; NaN outside the usable logs.
    let times (well: Well) : float<s>[] = [| for time in Blocking.TwoWayTimes well -> time * 1.<s> |]

    /// Two-way vertical time at a depth, from zero at the first usable sample.
    let timeAt (depth: float<m>) (well: Well) : float<s> = Blocking.TwoWayTime(well, float depth) * 1.<s>

    let private ofLayers (well: Well) (layers: LogLayer seq) : Model =
        let toLayer (part: LogLayer) =
            let name = number (System.Math.Round(part.Top, 3)) + if part.Interpolated then " m (gap)" else " m"
            { Layer.create name (Rock.ofCore part.Rock) with
                Base = Thickness((part.Bottom - part.Top) * 1.<m>) }

        let gaps = well.Gaps()

        let notes =
            [ if gaps.Count > 0 then
                  $"""The logs of {well.Name} were interpolated across {Wording.Counted(gaps.Count, "gap")}: {Wording.Listed(Seq.map string gaps, 5)}.""" ]

        Model.build ((Seq.head layers).Top * 1.<m>) notes (Seq.map toLayer layers)

    /// A model with a layer for each usable sample. Gaps are interpolated, and named in the model's notes.
    let toModel (well: Well) : Model = ofLayers well (Blocking.Layers well)

    /// A model of layers of one thickness, each with the travel times and mass of the log within it.
    let block (thickness: float<m>) (well: Well) : Model = ofLayers well (Blocking.Blocks(well, float thickness))

    /// A model whose layers part at the given depths, such as formation tops.
    let blockAt (depths: float<m> seq) (well: Well) : Model =
        ofLayers well (Blocking.BlocksAt(well, Seq.map float depths))

    /// The depth at which impedance differs most between the windows above and below it.
    let strongestContrast (window: float<m>) (well: Well) : float<m> =
        Blocking.StrongestContrast(well, float window) * 1.<m>

    /// The interface between the mean rocks of a window above a depth and one below it.
    let interfaceAt (depth: float<m>) (window: float<m>) (well: Well) : Interface =
        let struct (upper, lower) = Blocking.AveragesAround(well, float depth, float window)
        { Interface.between (Rock.ofCore upper) (Rock.ofCore lower) with
            Label = $"{well.Name} at {number depth} m" }
