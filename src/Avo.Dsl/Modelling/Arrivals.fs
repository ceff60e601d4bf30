namespace Avo

/// Reading the arrivals of Rays.between. Interface, Caustics, Reflection and Transmission are plain properties.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Arrival =
    /// The travel time of an arrival.
    let time (arrival: Arrival) : float<s> = withUnit arrival.Time

    /// The x of an arrival's source.
    let source (arrival: Arrival) : float<m> = withUnit arrival.SourceX

    /// The x of an arrival's receiver.
    let receiver (arrival: Arrival) : float<m> = withUnit arrival.ReceiverX

    /// The x and the depth at which an arrival was reflected.
    let point (arrival: Arrival) : float<m> * float<m> = withUnit arrival.X, withUnit arrival.Z

    /// An arrival's angle of incidence at its reflector.
    let angle (arrival: Arrival) : float<deg> = Units.ofRadians arrival.Angle

    /// The angle from the vertical at which an arrival's ray leaves the source, positive towards greater x.
    let takeOff (arrival: Arrival) : float<deg> = Units.ofRadians arrival.TakeOff

    /// The geometrical spreading of an arrival: in a uniform earth, the length of its path.
    let spreading (arrival: Arrival) : float<m> = withUnit arrival.Spreading

/// Making and reading events of a zero-offset section with their CRS attributes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module CrsPick =
    /// A pick from its midpoint, its time, its emergence angle and its two curvatures.
    let create (x: float<m>) (t0: float<s>) (beta0: float<deg>) (knip: float</ m>) (kn: float</ m>) : CrsPick =
        CrsPick(float x, float t0, Units.toRadians beta0, float knip, float kn)

    /// The midpoint of a pick.
    let x (pick: CrsPick) : float<m> = withUnit pick.X0

    /// The two-way time of a pick at zero offset.
    let time (pick: CrsPick) : float<s> = withUnit pick.T0

    /// The emergence angle β0 of a pick, positive where time grows with x.
    let beta0 (pick: CrsPick) : float<deg> = Units.ofRadians pick.Beta0

    /// The curvature K_NIP of the wave from a pick's reflection point.
    let knip (pick: CrsPick) : float</ m> = withUnit pick.Knip

    /// The curvature K_N of the wave from a pick's whole reflector, positive over a dome.
    let kn (pick: CrsPick) : float</ m> = withUnit pick.Kn
