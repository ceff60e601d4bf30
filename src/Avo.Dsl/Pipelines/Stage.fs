namespace Avo

/// The library's functions as stages. Each is also a plain function.
[<RequireQualifiedAccess>]
module Stage =
    /// Reflectivity.curve as a stage.
    let curve (method: Method) (wave: Wave) (angles: float<deg> seq) : Pipeline<Interface, Curve> =
        Pipeline.stage "curve" (Reflectivity.curve method wave (Seq.toArray angles))

    /// Synthetic.angleGather as a stage.
    let angleGather
        (method: Method)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        : Pipeline<Model, AngleGather> =
        Pipeline.longStage "angle gather" (fun work -> Synthetic.gatherOn work method wave wavelet angles)

    /// Amplitudes.model as a stage.
    let amplitudes (method: Method) (waves: Wave list) (angles: float<deg> seq) : Pipeline<Interface, Amplitudes> =
        Pipeline.stage "amplitudes" (Amplitudes.model method waves (Seq.toArray angles))

    /// Amplitudes.azimuthal as a stage.
    let azimuthalAmplitudes
        (method: Method)
        (waves: Wave list)
        (angles: float<deg> seq)
        (azimuths: float<deg> seq)
        : Pipeline<Interface, Amplitudes> =
        Pipeline.stage
            "azimuthal amplitudes"
            (Amplitudes.azimuthal method waves (Seq.toArray angles) (Seq.toArray azimuths))

    /// Azimuthal.direction as a stage.
    let fractureDirection (inversion: Inversion) : Pipeline<Amplitudes, FractureDirection> =
        Pipeline.stage "fracture direction" (Azimuthal.direction inversion)

    /// Noise.add as a stage, with the run's random numbers.
    let noise (noise: Noise) : Pipeline<Amplitudes, Amplitudes> =
        Pipeline.randomStage "noise" (fun random (data: Amplitudes) -> noise.AddTo(data, random))

    /// AngleGather.addNoise as a stage, with the run's random numbers.
    let gatherNoise (noise: Noise) : Pipeline<AngleGather, AngleGather> =
        Pipeline.randomStage "gather noise" (fun random (gather: AngleGather) -> noise.AddTo(gather, random))

    /// AngleGather.addNoiseInBand as a stage, with the run's random numbers.
    let gatherNoiseInBand (band: Wavelet) (noise: Noise) : Pipeline<AngleGather, AngleGather> =
        Pipeline.randomStage "gather noise" (fun random (gather: AngleGather) -> noise.AddTo(gather, random, band))

    /// Amplitudes.ofGathers as a stage, on one gather.
    let pickEvent (time: float<s>) : Pipeline<AngleGather, Amplitudes> =
        Pipeline.stage "pick event" (List.singleton >> Amplitudes.ofGathers time)

    /// Inversion.run as a stage.
    let invert (inversion: Inversion) : Pipeline<Amplitudes, Estimate> =
        Pipeline.stage "invert" (Inversion.run inversion)

    /// Inversion.sample as a stage, with the run's random numbers.
    let sample (draws: int) (inversion: Inversion) : Pipeline<Amplitudes, Posterior> =
        Pipeline.lift "sample" 1 (fun scope data ->
            inversion.Core.Sample(data, scope.Stream, Avo.Core.Inversion.SamplingOptions(Draws = draws), scope.Work))

    /// Facies.draw as a stage, with the run's random numbers.
    let drawRock (facies: Facies) : Pipeline<unit, Rock> =
        Pipeline.randomStage "draw rock" (fun random () -> Facies.draw random facies)

    /// Facies.drawUnder as a stage, with the run's random numbers.
    let drawInterface (cap: Facies) (facies: Facies) : Pipeline<unit, Interface> =
        Pipeline.randomStage "draw interface" (fun random () -> Facies.drawUnder random cap facies)

    /// Attributes.interceptAndGradient as a stage.
    let interceptAndGradient: Pipeline<Interface, float * float> =
        Pipeline.stage "intercept and gradient" Attributes.interceptAndGradient

    /// Classifier.odds as a stage.
    let classify (classifier: Classifier<'Data>) : Pipeline<'Data, FaciesOdds> =
        Pipeline.stage "classify" (fun data -> Classifier.odds data classifier)

    /// GatherInversion.run as a stage.
    let invertGathers (inversion: GatherInversion) : Pipeline<AngleGather list, GatherEstimate> =
        Pipeline.stage "invert gathers" (GatherInversion.run inversion)

    /// Line.model as a stage, with the run's random numbers.
    let line (survey: LineSurvey) : Pipeline<Model, SyntheticLine> =
        Pipeline.randomStage "line" (fun random model -> SyntheticLine(Model.toRays model, survey, random))

    /// Walkaway.model as a stage.
    let walkaway (survey: WalkawaySurvey) : Pipeline<Model, WalkawayPicks> =
        Pipeline.longStage "walkaway" (fun work model -> survey.Picks(Model.toRays model, work))

    /// Walkaway.addNoise as a stage, with the run's random numbers.
    let walkawayNoise (direct: VspNoise) (reflected: VspNoise) : Pipeline<WalkawayPicks, WalkawayPicks> =
        Pipeline.randomStage "walkaway noise" (fun random picks -> picks.WithNoise(direct, reflected, random))

    /// Walkaway.fitLinear as a stage.
    let fitLinear (unknowns: WalkawayModel) (known: WalkawaySettings) : Pipeline<WalkawayPicks, LinearWalkawayFit> =
        Pipeline.stage "linear fit" (Walkaway.fitLinear unknowns known)

    /// Walkaway.fitExact as a stage.
    let fitExact (known: WalkawaySettings) : Pipeline<WalkawayPicks, ExactWalkawayFit> =
        Pipeline.stage "exact fit" (Walkaway.fitExact known)

    /// Crs.search as a stage.
    let crs (search: CrsSearch) : Pipeline<PrestackLine, CrsSections> =
        Pipeline.longStage "CRS" (fun work line -> CrsSections(line, search.Core, work))

    /// Horizons.pick as a stage.
    let pickHorizons (options: PickingSettings) : Pipeline<CrsSections, Horizons> =
        Pipeline.stage "pick horizons" (Horizons.pick options)

    /// VelocityModel.strip as a stage.
    let stripLayers (options: StrippingSettings) : Pipeline<Horizons, VelocityModel> =
        Pipeline.longStage "strip layers" (fun work horizons ->
            Avo.Core.Imaging.LayerStripping.Run(horizons, options, work))

    /// Migration.run as a stage, on the line that the layers were found from.
    let migrate (options: MigrationSettings) : Pipeline<VelocityModel, DepthImage> =
        Pipeline.longStage "migrate" (fun work found ->
            DepthImage(VelocityModel.lineOf found, found.Rays, options, work))

    /// Ava.at as a stage, for each (interface, x).
    let ava (points: (int * float<m>) list) : Pipeline<VelocityModel, AvaCurve list> =
        Pipeline.stage "AVA" (fun found ->
            let picker = Ava.picker found in [ for reflector, x in points -> Ava.at reflector x picker ])
