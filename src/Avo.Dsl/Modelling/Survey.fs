namespace Avo

open Avo.Core.Signal

/// A 2-D line along x, by shots or by midpoints.
type LineSurvey = Avo.Core.Rays.LineSurvey

/// Sources on lines through a well at the origin, and a geophone in it.
type WalkawaySurvey = Avo.Core.Rays.WalkawaySurvey

/// What the keywords of a survey have said so far.
[<NoEquality; NoComparison>]
type internal SurveyParts =
    { Stations: (bool * float[]) option
      Offsets: float[]
      Topography: Surface option
      Depth: float
      Azimuths: float[] option
      Array: (int * float) option
      Reflector: int option
      Pulse: Wavelet
      Dt: float
      Delay: float
      Length: float option
      Noise: float
      SignalToNoise: float option
      NoiseBand: Wavelet option }

/// A survey while its builder runs. The type says what it will become.
[<NoEquality; NoComparison>]
type SurveyDraft<'Survey> = internal { Parts: SurveyParts }

/// The keywords of survey { … }. With shots or midpoints it makes a line, and with a geophone a walkaway.
type SurveyBuilder() =
    let recording (parts: SurveyParts) : Recording =
        if parts.Offsets.Length = 0 then
            refuse "The survey has no offsets. Give some, such as: offsets [ 100.<m> .. 50.<m> .. 2000.<m> ]."

        Recording(
            parts.Pulse,
            Dt = parts.Dt,
            Delay = parts.Delay,
            Length = Option.toNullable parts.Length,
            Noise = parts.Noise,
            SignalToNoise = Option.toNullable parts.SignalToNoise,
            NoiseBand = Option.toObj parts.NoiseBand
        )

    /// Starts with a 25 Hz Ricker wavelet, 4 ms sampling and no noise.
    member _.Yield(_: unit) : SurveyDraft<unit> =
        let usual = Recording(Wavelet.ricker 25.<Hz>)

        { Parts =
            { Stations = None
              Offsets = [||]
              Topography = None
              Depth = nan
              Azimuths = None
              Array = None
              Reflector = None
              Pulse = usual.Wavelet
              Dt = usual.Dt
              Delay = usual.Delay
              Length = None
              Noise = usual.Noise
              SignalToNoise = None
              NoiseBand = None } }

    /// A line of shot gathers, with sources at these x.
    [<CustomOperation "shots">]
    member _.Shots(draft: SurveyDraft<unit>, xs: float<m> seq) : SurveyDraft<LineSurvey> =
        { Parts = { draft.Parts with Stations = Some(true, plain xs) } }

    /// A line of midpoint gathers at these x.
    [<CustomOperation "midpoints">]
    member _.Midpoints(draft: SurveyDraft<unit>, xs: float<m> seq) : SurveyDraft<LineSurvey> =
        { Parts = { draft.Parts with Stations = Some(false, plain xs) } }

    /// A walkaway with its geophone at this depth.
    [<CustomOperation "geophone">]
    member _.Geophone(draft: SurveyDraft<unit>, depth: float<m>) : SurveyDraft<WalkawaySurvey> =
        { Parts = { draft.Parts with Depth = float depth } }

    /// Signed offsets: receiver less source on a line, and source less well in a walkaway.
    [<CustomOperation "offsets">]
    member _.Offsets(draft: SurveyDraft<'S>, values: float<m> seq) : SurveyDraft<'S> =
        { Parts = { draft.Parts with Offsets = plain values } }

    /// The depth of the ground along a line: negative above the datum.
    [<CustomOperation "topography">]
    member _.Topography(draft: SurveyDraft<LineSurvey>, ground: Surface) : SurveyDraft<LineSurvey> =
        { Parts = { draft.Parts with Topography = Some ground } }

    /// The direction of each line of a walkaway; by default one along x1.
    [<CustomOperation "azimuths">]
    member _.Azimuths(draft: SurveyDraft<WalkawaySurvey>, values: float<deg> seq) : SurveyDraft<WalkawaySurvey> =
        { Parts = { draft.Parts with Azimuths = Some(radians values) } }

    /// For seismograms: so many geophones, this far apart, centred on the depth; by default 5 at 15 m.
    [<CustomOperation "levels">]
    member _.Levels(draft: SurveyDraft<WalkawaySurvey>, count: int, spacing: float<m>) : SurveyDraft<WalkawaySurvey> =
        { Parts = { draft.Parts with Array = Some(count, float spacing) } }

    /// The interface of the reflected wave, counted from 1; by default the first below the geophone.
    [<CustomOperation "reflector">]
    member _.Reflector(draft: SurveyDraft<WalkawaySurvey>, index: int) : SurveyDraft<WalkawaySurvey> =
        { Parts = { draft.Parts with Reflector = Some index } }

    /// The source pulse.
    [<CustomOperation "wavelet">]
    member _.Wavelet(draft: SurveyDraft<'S>, pulse: Wavelet) : SurveyDraft<'S> =
        { Parts = { draft.Parts with Pulse = pulse } }

    /// The sample interval.
    [<CustomOperation "sampling">]
    member _.Sampling(draft: SurveyDraft<'S>, dt: float<s>) : SurveyDraft<'S> =
        { Parts = { draft.Parts with Dt = float dt } }

    /// The times of the first and last samples; by default from 0 to just after the last arrival.
    [<CustomOperation "record">]
    member _.Record(draft: SurveyDraft<'S>, first: float<s>, last: float<s>) : SurveyDraft<'S> =
        { Parts = { draft.Parts with Delay = float first; Length = Some(float last) } }

    /// The rms of the noise. An event's peak is 1000 m × its coefficients over its spreading.
    [<CustomOperation "noiseRms">]
    member _.NoiseRms(draft: SurveyDraft<'S>, rms: float) : SurveyDraft<'S> =
        { Parts = { draft.Parts with Noise = rms; SignalToNoise = None } }

    /// In place of noiseRms: the median peak of the weakest event over the rms of the noise.
    [<CustomOperation "signalToNoise">]
    member _.SignalToNoise(draft: SurveyDraft<'S>, ratio: float) : SurveyDraft<'S> =
        { Parts = { draft.Parts with SignalToNoise = Some ratio } }

    /// The pulse whose spectrum the noise has; by default the source's.
    [<CustomOperation "noiseBand">]
    member _.NoiseBand(draft: SurveyDraft<'S>, pulse: Wavelet) : SurveyDraft<'S> =
        { Parts = { draft.Parts with NoiseBand = Some pulse } }

    /// The finished line.
    member _.Run(draft: SurveyDraft<LineSurvey>) : LineSurvey =
        match draft.Parts.Stations with
        | Some(byShot, stations) when stations.Length > 0 ->
            let ground = draft.Parts.Topography |> Option.map Surface.spline |> Option.toObj
            LineSurvey(stations, draft.Parts.Offsets, byShot, recording draft.Parts, Topography = ground)
        | _ -> refuse "The survey's list of shots or midpoints is empty."

    /// The finished walkaway.
    member _.Run(draft: SurveyDraft<WalkawaySurvey>) : WalkawaySurvey =
        let parts = draft.Parts
        let usual = WalkawaySurvey(parts.Depth, parts.Offsets, defaultArg parts.Azimuths [| 0. |], recording parts)
        let count, spacing = defaultArg parts.Array (usual.Levels, usual.Spacing)

        WalkawaySurvey(
            usual.Depth,
            usual.Offsets,
            usual.Azimuths,
            usual.Recording,
            Reflector = Option.toNullable parts.Reflector,
            Levels = count,
            Spacing = spacing
        )

/// The survey builder.
[<AutoOpen>]
module SurveySyntax =
    /// survey { midpoints [ … ]; offsets [ … ] } or survey { geophone 3000.<m>; offsets [ … ] }
    let survey: SurveyBuilder = SurveyBuilder()
