module Avo.Tests.DatumTests

open System
open System.IO
open Avo
open Expecto
open FsCheck.FSharp

let private pitfall name = sample $"pitfalls/{name}"
let private shotsIn name = Checkshot.read (pitfall name)
let private shotsOf text = Checkshot.ofTable (parse text)
let private wellOf text = Avo.Formats.WellReader.From(parse text)
let private sound () = Well.read (pitfall "well.las")
let private inTime shots well = TimeLog.ofWell shots None 0.001<s> well
let private span (logs: TimeLog) = [ logs.Time.Start; logs.Time.End ]

let private las (parameters: string) (index: string) =
    $"~V\nVERS. 2.0:\nWRAP. NO:\n~P\n{parameters.Replace('|', '\n')}\n~C\n{index}\nVP.M/S :\n~A\n100 2000\n200 2100"

/// How the depths of a file are written.
type private Depths = { Heading: string; InFeet: bool }

let private ways =
    let depths =
        Gen.map2
            (fun heading inFeet -> { Heading = heading; InFeet = inFeet })
            (Gen.elements [ "MD"; "TVD"; "TVDSS"; "Elevation" ])
            (Gen.elements [ false; true ])

    let times =
        Gen.elements [ "TWT (s)", 1.; "TWT (ms)", 1000.; "OWT (s)", 0.5; "One-way time (ms)", 500.; "TWT", -1000. ]
    let hole = Gen.zip (Gen.choose (5, 1500)) (Gen.choose (0, 60))
    Arb.fromGen (Gen.zip (Gen.zip depths depths) (Gen.zip times hole))

/// Logs in time from files of one well that are written in the given ways.
let private written (logs: Depths, shots: Depths) (timeHeading: string, perSecond: float) (kb: float, tilt: float) =
    let path = WellPath.ofSurvey [ 0.<m>, 0.<deg>, 0.<deg>; 1300.<m>, tilt * 1.<deg>, 70.<deg> ]
    let vertical (measured: float) = float (WellPath.verticalAt (measured * 1.<m>) path)
    let heading (way: Depths) = way.Heading + if way.InFeet then " (ft)" else " (m)"

    let depth (way: Depths) (measured: float) =
        let metres =
            match way.Heading with
            | "MD" -> measured
            | "TVD" -> vertical measured
            | "TVDSS" -> vertical measured - kb
            | _ -> kb - vertical measured

        if way.InFeet then metres / 0.3048 else metres

    let file (headings: string) (rows: float list list) =
        let line (row: float list) =
            String.Join(',', row |> List.map _.ToString("R", Globalization.CultureInfo.InvariantCulture))
        parse (String.Join('\n', headings :: List.map line rows))

    let well = sound ()

    let logsFile =
        file
            $"{heading logs},vp_m_s,vs_m_s,rho_kg_m3"
            [ for i in 0 .. well.Count - 1 -> [ depth logs well.Depth[i]; well.Vp[i]; well.Vs[i]; well.Rho[i] ] ]

    let shotsFile =
        file
            $"{heading shots},{timeHeading}"
            [ for z in 900. .. 200. .. 1700. -> [ depth shots z; perSecond * (0.3003 + vertical z / 1500.) ] ]

    Avo.Formats.WellReader.From(logsFile, WellSettings(Kb = Nullable kb))
    |> TimeLog.ofWell (Checkshot.ofTable shotsFile) (Some path) 0.001<s>

[<Tests>]
let datums =
    testList
        "depths and datums"
        [ property
              "a well ties at the same time whatever its depths, units and times"
              ways
              (fun (depths, (time, hole)) ->
                  let plain = { Heading = "MD"; InFeet = false }
                  let hole = float (fst hole), float (snd hole)
                  let expected, found = written (plain, plain) ("TWT (s)", 1.) hole, written depths time hole
                  allNear 1e-9 (span expected) (span found)
                  allNear 1e-4 (Array.map float (TimeLog.vp expected)) (Array.map float (TimeLog.vp found)))
          test "TVDSS on one side needs the datum, and ties with it" {
              for logs, shots in [ "well-tvdss.las", "cs.csv"; "well.las", "cs-tvdss.csv" ] do
                  refuses [ "--kb"; "below sea level" ] (fun () -> inTime (shotsIn shots) (Well.read (pitfall logs)))
                  let found = Well.readWith (wellFile { kb 30.<m> }) (pitfall logs) |> inTime (shotsIn shots)
                  allNear 1e-9 [ 1.001; 1.408 ] (span found)
                  noted [ "TVDSS + 30 m" ] (TimeLog.notes found)
          }
          test "no datum is needed if both are below sea level, or the checkshot gives both depths" {
              for shots in [ "cs-tvdss.csv"; "cs-tvdss-title.txt"; "cs-header-block.txt" ] do
                  allNear 1e-9 [ 1.001; 1.408 ] (span (inTime (shotsIn shots) (Well.read (pitfall "well-tvdss.las"))))
          }
          test "an elevation that crosses zero is not turned upside down" {
              let well = Well.read (pitfall "elevation-crosses-zero.csv")
              same DepthKind.Subsea well.DepthKind
              allNear 0. [ -100.; 250.; 2000.; 3000. ] [ well.Depth[0]; well.Depth[7]; well.Vp[0]; well.Vp[7] ]
          }
          test "TVDSS that is negative because the land is high keeps its sign" {
              let depths comment values = List.ofSeq (wellOf $"# {comment}\ntvdss_m\n{values}").Depth
              same [ -400.; -200.; 100. ] (depths "" "-400\n-200\n100")
              same [ -400.; -200. ] (depths "KB = 1200 m" "-400\n-200")
              same [ 200.; 400. ] (depths "KB = 25 m" "-400\n-200")
          }
          test "the kind of depth comes from the heading, the description, a comment or the user" {
              for expected, text in
                  [ DepthKind.Subsea, las "" "DEPT.M : true vertical depth from MSL"
                    DepthKind.Vertical, las "" "TVD.M :"
                    DepthKind.Measured, las "" "DEPT.M : measured depth, rig 25 m above MSL"
                    DepthKind.Subsea, "Depth (m TVDSS),vp_m_s\n1,2000"
                    DepthKind.Subsea, "# Depths are below sea level\ndepth_m,vp_m_s\n1,2000"
                    DepthKind.Measured, "# Water depth: 120 m below sea level\ndepth_m,vp_m_s\n1,2000" ] do
                  same expected (wellOf text).DepthKind

              let told = Well.readWith (wellFile { depthIs DepthKind.Elevation }) (pitfall "well.las")
              same (DepthKind.Subsea, -1600.) (told.DepthKind, told.Depth[0])
          }
          test "the datum comes from the header or a comment" {
              for expected, parameters in
                  [ Some 25., "EKB.M 25 :"
                    Some 30.48, "EKB.FT 100 :"
                    Some 24., "EKB.M 25 :|EREF.M 24 :"
                    Some 24., "LMF. DF :|EKB.M 25 :|EDF.M 24 :"
                    Some 808., "PDAT. GL :|APD.M 8 :|EPD.M 800 :"
                    Some 808., "EKB.M 8 : above permanent datum|EPD.M 800 :"
                    Some 25., "PDAT. MSL :|APD.M 25 :|EKB.M -999.25 :"
                    None, "PDAT. GL :|APD.M 8 :"
                    None, "EKB.M 0 :" ] do
                  same
                      expected
                      (Well.kb (wellOf (las parameters "DEPT.M :")) |> Option.map (fun kb -> Math.Round(float kb, 6)))

              for expected, comment in
                  [ Some 25.5<m>, "KB = 25.5 m"
                    Some 25.<m>, "depths below KB (25 m above sea level)"
                    None, "TD below KB: 3000 m"
                    None, "KB 8 m above ground" ] do
                  same expected (Well.kb (wellOf $"# {comment}\nmd_m,vp_m_s\n1,2000"))
          }
          test "files that disagree on the datum say so" {
              let logs = sound () |> Well.withKb 25.<m> |> inTime (shotsIn "cs-header-block.txt")
              noted [ "disagree"; "30 m in the checkshot"; "25 m in the logs" ] logs.Notes
          }
          test "a saved well keeps its kind of depth and its datum" {
              inFolder (fun path ->
                  sound () |> Well.withKb 30.<m> |> WellPath.convert DepthKind.Subsea None |> Well.save (path "w.las")
                  let again = Well.read (path "w.las")
                  same (DepthKind.Subsea, Some 30.<m>, 970.) (again.DepthKind, Well.kb again, again.Depth[0]))
          }
          test "a path is applied to measured depth only" {
              let path = WellPath.read (pitfall "path-plan.csv")
              let once = WellPath.toVertical path (sound ())
              same (Well.depths once) (Well.depths (WellPath.toVertical path once))
              allNear 1e-6 (sound ()).Depth (WellPath.convert DepthKind.Measured (Some path) once).Depth
          }
          test "the notes of every reader reach the logs in time, and stay with them" {
              let path = WellPath.read (pitfall "path-bare.track")
              let logs = sound () |> TimeLog.ofWell (shotsIn "cs-tvdss-title.txt") (Some path) 0.001<s>
              let notes = logs |> TimeLog.delay 0.01<s> |> TimeLog.smooth 0.05<s> |> TimeLog.notes
              noted [ "vp from VP"; "X, Y, TVDSS, MD"; "column 1 as depth"; "TVDSS + 30 m" ] notes
          }
          test "logs of several wells ask which" {
              inFolder (fun path ->
                  File.WriteAllText(path "all.csv", "WELL,md_m,vp_m_s\nA-1,1,2000\nA-1,2,2000\nB-2,1,3000\nB-2,2,3100")
                  refuses [ "A-1, B-2"; "--well" ] (fun () -> Well.read (path "all.csv"))
                  let well = Well.readWith (wellFile { wellName "B-2" }) (path "all.csv")
                  same ("B-2", [ 3000.; 3100. ]) (well.Name, List.ofSeq well.Vp))
          } ]

[<Tests>]
let checkshots =
    testList
        "checkshots"
        [ test "a comment can say that times are one-way; with none, the sonic refuses them" {
              near 1e-12 1.<s> (shotsIn "cs-one-way-in-comment.txt" |> Checkshot.timeAt 1000.<m>)
              let bare = shotsOf "1000 500.0\n1200 569.2\n1400 634.3\n1600 703.7"
              noted [ "taken to be two-way" ] bare.Notes
              refuses [ "looks like one-way time" ] (fun () -> inTime bare (sound ()))
          }
          test "Petrel's layout and a title are read" {
              near 1e-12 1.<s> (shotsIn "cs-header-block.txt" |> Checkshot.timeAt 1000.<m>)
              let titled = shotsIn "cs-tvdss-title.txt"
              same DepthKind.Subsea titled.DepthKind
              near 1e-12 1.<s> (Checkshot.timeAt 970.<m> titled)
          }
          test "a file of several wells asks which" {
              inFolder (fun path ->
                  let other = "\n0 0 -500 -600 520 \"B 2\"\n0 0 -900 -950 920 \"B 2\"\n"
                  File.WriteAllText(path "cs.txt", File.ReadAllText(pitfall "cs-header-block.txt") + other)
                  let read name = Checkshot.readWith (wellFile { wellName name }) (path "cs.txt")
                  refuses [ "2 wells: A-1, B 2"; "--well NAME" ] (fun () -> Checkshot.read (path "cs.txt"))
                  refuses [ "no well \"C\"" ] (fun () -> read "C")
                  allNear 1e-12 [ 0.6; 0.95 ] (read "b-2").Times)
          }
          test "a time above the datum keeps its sign" {
              near 1e-12 -0.04<s> (shotsIn "cs-above-datum.csv" |> Checkshot.timeAt 0.<m>)
              refuses [ "cover 0–1600 m MD" ] (fun () -> shotsIn "cs-above-datum.csv" |> Checkshot.timeAt 1700.<m>)
          }
          test "velocities tell feet, or refuse what could be several things" {
              let feet = shotsOf "Depth,TWT\n3000,1000\n4000,1200\n5000,1400"
              near 1e-9 914.4 feet.Depths[0]
              noted [ "feet were assumed" ] feet.Notes
              refuses [ "one-way"; "feet" ] (fun () -> shotsOf "3000 1000\n4000 1200\n5000 1400")
              refuses [ "both look like depths" ] (fun () -> shotsOf "1000 970 500\n1200 1170 569")
              refuses [ "line 3"; "must both increase" ] (fun () -> shotsOf "MD,TWT\n1000,900\n1200,800")
          }
          test "a checkshot reads back from its table" {
              let shots = shotsIn "cs-header-block.txt"
              let again = Checkshot.ofTable (Checkshot.toTable shots)
              same (List.ofSeq shots.Times, shots.Kb) (List.ofSeq again.Times, again.Kb)
              same (List.ofSeq shots.Vertical.Depths) (List.ofSeq again.Vertical.Depths)
          }
          test "real files give their depths, times and datum" {
              for file, kind, depth, time, kb in
                  [ "volve-15_9-19A/checkshot.txt", DepthKind.Vertical, 1078.3<m>, 1.1022<s>, 25.
                    "poseidon-boreas-1/checkshot.txt", DepthKind.Measured, 522.3<m>, 0.6554<s>, 21.1
                    "poseidon-torosa-1/time-depth.las", DepthKind.Measured, 20.9424<m>, 0.0002<s>, 20.79 ] do
                  let shots = Checkshot.read (shared $"data/avo/{file}")
                  same kind shots.DepthKind
                  near 1e-9 time (Checkshot.timeAt depth shots)
                  near 1e-9 kb shots.Kb.Value
          }
          test "damaged checkshots, paths and tops raise only our own error" {
              for name in
                  [ "cs-header-block.txt"; "cs-one-way-in-comment.txt"; "path-ragged-heading.txt"; "path-bare.track" ] do
                  let whole = File.ReadAllBytes(pitfall name)

                  for seed in 1..150 do
                      let table () = Table.Parse(damaged seed whole, name)
                      survives (table >> Checkshot.ofTable)
                      survives (table >> WellPath.ofTable)
                      survives (table >> Tops.ofTable)
                      survives (table >> WellFile.kind)
          } ]
