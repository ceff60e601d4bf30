[<AutoOpen>]
module Avo.Tests.Check

open System
open System.IO
open System.Numerics
open Avo
open Expecto
open FsCheck
open FsCheck.FSharp

let private testFolder = Path.GetDirectoryName __SOURCE_DIRECTORY__

/// A file of the reference data beside the repository. Without it the test is skipped.
let shared (name: string) =
    let path = Path.GetFullPath(Path.Combine(testFolder, "..", "..", "..", "shared", name))
    if File.Exists path then path else skiptest $"needs ../shared/{name}"

let sample (name: string) = Path.Combine(testFolder, "Samples", name)

/// The properties' seed: that of AVO_SEED, or a fixed one.
let private propertySeed =
    match Environment.GetEnvironmentVariable "AVO_SEED" with
    | null -> 42UL
    | text -> UInt64.Parse text

let propertyOf (cases: int) name (arb: Arbitrary<'T>) (law: 'T -> unit) =
    let config =
        { FsCheckConfig.defaultConfig with
            maxTest = cases
            replay = Some(propertySeed, 1337UL, None) }
    testPropertyWithConfig config name (Prop.forAll arb law)

let property name arb law = propertyOf 200 name arb law

let private exceeds (tolerance: float) (error: float) = Double.IsNaN(error + tolerance) || error > tolerance

let near (tolerance: float) (expected: float<'U>) (actual: float<'U>) =
    if exceeds tolerance (abs (float actual - float expected)) then
        failtestf "Expected %.15g within %g, but got %.15g." (float expected) tolerance (float actual)

let nearComplex (tolerance: float) (expected: Complex) (actual: Complex) =
    if exceeds tolerance (actual - expected).Magnitude then
        failtestf "Expected %O within %g, but got %O." expected tolerance actual

/// The value must be less than the limit. Expecto's own comparisons pass NaN, so CI forbids them.
let isBelow (value: float) (limit: float) (what: string) =
    if Double.IsNaN(value - limit) || value >= limit then
        failtestf "%s: expected less than %.15g, but got %.15g." what limit value

/// The value must be more than the limit.
let isAbove (value: float) (limit: float) (what: string) =
    if Double.IsNaN(value - limit) || value <= limit then
        failtestf "%s: expected more than %.15g, but got %.15g." what limit value

/// The greatest value, or NaN if there is one; Seq.max would pass over it.
let greatest (values: float seq) = Seq.reduce (fun a b -> Double.Max(a, b)) values

/// The greatest size, or NaN if there is one.
let largest (values: float seq) = greatest (Seq.map abs values)

let private pairs (expected: 'T seq) (actual: 'T seq) =
    Expect.equal (Seq.length actual) (Seq.length expected) "the number of values"
    Seq.zip expected actual

let allNear tolerance (expected: float seq) (actual: float seq) =
    for e, a in pairs expected actual do
        near tolerance e a

/// For logs and tables, in which NaN is a null: the nulls must be in the same places.
let allNearOrNull tolerance (expected: float seq) (actual: float seq) =
    for e, a in pairs expected actual do
        if not (Double.IsNaN e && Double.IsNaN a) then
            near tolerance e a

let allNearComplex tolerance expected actual =
    for e, a in pairs expected actual do
        nearComplex tolerance e a
let same expected actual = Expect.equal actual expected "values"
let between (low: float) (high: float) (actual: float) = near ((high - low) / 2.) ((high + low) / 2.) actual
let mentions (parts: string list) (text: string) =
    for part in parts do
        Expect.stringContains text part "the text"
let noted (parts: string list) (notes: string seq) = mentions parts (String.concat "\n" notes)

/// The action must raise our own error, with each of the parts in its message.
let refuses (parts: string list) (action: unit -> 'T) =
    let message =
        try
            action () |> ignore<'T>
            None
        with :? AvoException as error ->
            Some error.Message

    mentions parts (message |> Option.defaultWith (fun () -> failtest "Nothing was refused."))

let inFolder (body: (string -> string) -> unit) =
    let folder = Directory.CreateTempSubdirectory "avo tests "

    try
        body (fun name -> Path.Combine(folder.FullName, name))
    finally
        folder.Delete true

let parse (text: string) = Table.Parse(Text.Encoding.UTF8.GetBytes text, "test.txt")
let quiet = { Run.defaults with Progress = Progress.Silent }
let rms (values: float seq) = values |> Seq.averageBy (fun value -> value * value) |> sqrt
let rock (vp: float) (vs: float) (rho: float) = Rock.create (vp * 1.<_>) (vs * 1.<_>) (rho * 1.<_>)
let fluidOf (bulk: float) (rho: float) = Fluid.create (bulk * 1.<_>) (rho * 1.<_>)
let over (vp1, vs1, rho1) (vp2, vs2, rho2) = Interface.between (rock vp1 vs1 rho1) (rock vp2 vs2 rho2)
let upTo (last: float) = Angles.range 0.<deg> 1.<deg> (last * 1.<deg>)
let gasSand = over (3270., 1650., 2200.) (3040., 2050., 2050.)

/// Models 1 to 4 of Santos (2002).
let santos =
    [ gasSand
      over (6095., 3770., 2950.) (3780., 2360., 2650.)
      over (3098., 2490., 2450.) (1875., 826., 2000.)
      over (3270., 1650., 2200.) (3040., 1740., 2050.) ]

/// Models A, B with its densities swapped, and C of the thesis on quadratic inversion.
let modelA, swappedB, modelC =
    over (2743., 1394., 2060.) (2835., 1762., 2040.),
    over (2380., 940., 2060.) (2250., 1300., 2270.),
    over (2310., 940., 1900.) (3040., 1920., 2090.)

let allWaves = [ PP; PS; TransmittedPP; TransmittedPS ]
let truthOf at = Contrasts.values (Reflectivity.contrasts at)

let private orthorhombic rho (c11, c22, c33) (c23, c13, c12) (c44, c55, c66) =
    Rock.ofStiffness
        (rho * 1.<_>)
        [ for c in Stiffness.Orthorhombic(c11, c22, c33, c23, c13, c12, c44, c55, c66).UpperTriangle() -> c * 1.<GPa> ]

/// Models I to IV of Gomes et al. (2001).
let gomes =
    let cracked = orthorhombic 2600. (31.10, 40.43, 40.43) (12.69, 10.37, 10.37) (13.86, 12.38, 12.38)
    let shale = orthorhombic 2590. (66.66, 39.96, 66.66) (39.42, 19.62, 39.42) (10.94, 23.52, 10.94)

    [ Interface.between (rock 4000. 2310. 2650.) cracked
      Interface.between (rock 4230. 2730. 2200.) (shale |> Rock.rotate X1 30.<deg> |> Rock.rotate X3 60.<deg>)
      Interface.between (rock 2500. 1200. 2000.) cracked
      Interface.between (rock 2000. 1200. 1800.) shale ]

/// The bytes with a few changed, and sometimes cut short.
let damaged (seed: int) (whole: byte[]) =
    let random, bytes = Avo.Core.Numerics.RandomSource(int64 seed), Array.copy whole
    let troublesome = "\000\255\127\n ,.;\"~:#-"

    for _ in 0 .. random.Next 6 do
        // In a seismic file, nearly all the layout is decided by a few hundred bytes.
        let at =
            if bytes.Length > 3840 && random.Next 2 = 0 then
                random.Next(3200, 3840)
            else
                random.Next bytes.Length
        bytes[at] <-
            if random.Next 2 = 0 then
                byte troublesome[random.Next troublesome.Length]
            else
                byte (random.Next 256)

    if random.Next 3 = 0 then Array.take (random.Next bytes.Length) bytes else bytes

/// The action may succeed or raise our own error, but nothing else, and must not allocate much.
let survives (action: unit -> 'T) =
    let before = GC.GetAllocatedBytesForCurrentThread()

    try
        action () |> ignore<'T>
    with :? AvoException as error ->
        Expect.isNotEmpty error.Message "the message"

    isBelow (float (GC.GetAllocatedBytesForCurrentThread() - before)) 5e7 "bytes allocated"
