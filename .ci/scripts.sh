# shellcheck shell=bash
# The part of .ci/run that uses the product as a user does: tasks, gallery, docs and packages, from another folder.
cd "$scratch" || exit 1
avo() { dotnet fsi "$root/scripts/run.fsx" "$@"; }

# mpi COUNT COMMAND...: on this machine alone, over shared memory and loopback.
mpi() {
    local count=$1
    shift
    timeout 300 mpirun.openmpi -n "$count" --allow-run-as-root --oversubscribe --bind-to none --host "localhost:$count" --mca plm isolated \
        --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo "$@" </dev/null
}

# gives FILTER TASK ARGS...: the task succeeds, writes its report and a figure or a table, and its summary passes the jq filter.
gives() {
    local filter=$1
    shift
    rm -rf result && avo "$@" --out result && compgen -G 'result/*.[pc][ns][gv]' >/dev/null && test -s result/report.html &&
        jq -e "$filter" result/summary.json
}

# refuses TEXT TASK ARGS...: the task exits with 2 and says the text, with no stack trace.
refuses() {
    fails_with "$1" avo "${@:2}"
}

# fails_with TEXT COMMAND...: the same of any command.
fails_with() {
    local text=$1
    shift
    "$@" 2>said
    local code=$?
    cat said
    ((code == 2)) && grep -qF -- "$text" said && ! grep -q '^ *at ' said
}

does_not_compile() {
    printf 'open Avo\nlet wrong = layer "a" { %s }\n' "$1" >wrong.fsx
    ! avo wrong.fsx 2>said && cat said && grep -q "No overloads match for method 'Vp'" said
}

# blocks LANGUAGE PAGE: the code blocks of a page, joined.
blocks() { awk -v opening="\`\`\`$1" '$0 == "```" { on = 0 } on { print } $0 == opening { on = 1 }' "$2"; }

page_runs() { blocks fsharp "$1" >page.fsx && avo page.fsx; }

# The README's route, from a clone that is then deleted. A snapshot is cloned, so that work not yet committed is tried too.
tool_installs() {
    local git=(git --git-dir "$scratch/origin.git" --work-tree "$root" -c user.name=CI -c user.email=ci@localhost)
    git init -q --bare origin.git && "${git[@]}" add -A "$root" && "${git[@]}" commit -qm Snapshot || return
    git clone -q "file://$scratch/origin.git" clone && (cd clone && dotnet pack -c Release -o "$scratch/feed" && git diff --exit-code) || return
    dotnet tool install Avo.Tool --tool-path tools --add-source "$scratch/feed" && rm -rf clone origin.git
}

installed=$scratch/tools/avo

tool_studies_a_well() {
    mkdir field && cd field && cp ../well.las . && "$installed" study well.las --noise 0 --trials 20 || return
    test -s out/study/report.html && compgen -G 'out/study/*.png' && jq -e "$exact" out/study/summary.json
}

tool_helps() {
    "$installed" --version | grep -Ex '[0-9]+\.[0-9]+\.[0-9]+' && "$installed" --help | grep '^  study ' &&
        "$installed" study --help | grep '^Usage: study' && fails_with 'Did you mean "study"' "$installed" stuyd
}

# A task that a user has copied still runs as a script, and gives what the compiled one does.
tool_runs_a_copied_task() {
    cp "$root/scripts/study.fsx" mine.fsx && "$installed" mine.fsx --out copied && "$installed" study --out compiled && diff -r copied compiled
}

# The session outlives an error, and can draw.
tool_holds_a_session() {
    printf '%s;;\n' 'Well.read "nowhere.las"' 'Rock.create 3270.<m/s> 1650.<m/s> 2200.<kg/m^3>' | "$installed" fsi >printed 2>&1
    cat printed
    grep -q 'does not exist' printed && ! grep -q '^ *at ' printed
}

tool_runs_on_ranks() {
    local job=(semblance "$shared/data/formats/segy/viking-shots.segy")
    "$installed" "${job[@]}" --out alone >once && mpi 2 "$installed" "${job[@]}" --out shared >twice &&
        diff -r alone shared && (($(wc -l <once) == $(wc -l <twice)))
}

# An error that is not ours keeps its stack trace, and one that the script catches is its own affair.
other_errors_are_left() {
    printf '%s\n' 'open Avo' 'try Well.read "nowhere.las" |> ignore with _ -> printfn "caught"' 'do failwith "mine"' >buggy.fsx
    avo buggy.fsx >printed 2>said
    (($? == 1)) && grep caught printed && grep '^ *at ' said
}

packages_work() {
    local cache
    cache=$(dotnet nuget locals global-packages --list | sed 's/^[^:]*: //')
    # NuGet would otherwise go on using the last packages of this version that it saw.
    rm -rf "${cache:?}"/avo.{core,formats,dsl,dsl.plot,dsl.mpi}
    mkdir elsewhere && cd elsewhere || return
    dotnet new nugetconfig && sed -i '/<clear/d; /<add /d' nuget.config && dotnet nuget add source "$scratch/feed" --configfile nuget.config || return
    { blocks 'fsharp title="from packages"' "$root/README.md" && blocks fsharp "$root/README.md"; } | sed "s|/path/to/feed|$scratch/feed|" >job.fsx
    dotnet fsi job.fsx && test -s top-sand.png || return
    { head -n 2 job.fsx && cat "$scratch/mistaken.fsx"; } >mistaken.fsx && fails_with "does not exist" dotnet fsi mistaken.fsx || return
    blocks csharp "$root/docs/csharp.md" >example.cs && dotnet run example.cs
}

# prints_as_released SCRIPT: it compiles with no warning, and prints what it printed with the release.
prints_as_released() {
    AVO_DATA=$shared/data avo "$1" >printed 2>said
    local code=$?
    cat said
    ((code == 0)) && ! grep -q 'warning FS' said &&
        python3 "$root/tests/Interop/same_output.py" "$(dirname "$1")/expected/$(basename "$1" .fsx).txt" printed
}

read_by_segyio() { avo "$root/tests/Interop/write.fsx" && /usr/bin/python3 "$root/tests/Interop/read_back.py"; }

# The files that the docs' code names.
ln -s "$shared/data/wells/qsi-well-2.las" well.las
ln -s "$shared/data/prestack/line-a.sgy" line.sgy
ln -s "$shared/data/formats/segy/viking-shots.segy" shots.sgy

exact='[.true, .estimate] as [$t, $e] | all("dz", "dalpha", "dmu"; ($t[.] - $e[.] | fabs) < 1e-6)'
check "study" gives '.upper.vp == 3270 and .sd.dz > 0' study
for well in wells/qsi-well-2.las wells/force-25_11-24.las wells/poseidon-torosa-1.las avo/volve-15_9-19A/logs.csv; do
    check "study $well" gives "$exact" study "$shared/data/$well" --noise 0 --trials 20
done
check "study without a shear log" refuses "no shear log" study "$shared/data/wells/panuke-b-90.las"
check "study of a missing file" refuses "does not exist" study nowhere.las
check "study to 95°" refuses "95°" study --max-angle 95
check "coefficients, isotropic" gives '.rows == 300' coefficients "$shared/reference/isotropic.csv"
printf '%s\n' angle_deg,rpp,rps >picks.csv
awk -F, 'NR > 1 && NR < 9 { print $7 "," $8 "," $10 }' "$shared/reference/isotropic.csv" >>picks.csv
check "invert-amplitudes" gives '(.estimate.dalpha + 230 / 6310 | fabs) < 1e-6 and .mcmc.converged' \
    invert-amplitudes picks.csv --k 0.58637083994 --sd 0.001 --mcmc 2500
check "coefficients, anisotropic" gives '.rows > 200' coefficients "$shared/reference/anisotropic.csv"
check "inspect, a log" gives '.rows == 25551' inspect "$shared/data/wells/panuke-b-90.las"
check "inspect, a horizon" gives '.kind == "horizon" and .rows == 17' inspect "$shared/data/formats/horizons/grid.zmap"
check "inspect, a checkshot" gives '.kind == "checkshot"' inspect "$shared/pitfalls/cs-header-block.txt"
check "inspect, a path" gives '.kind == "path"' inspect "$shared/pitfalls/path-plan.csv"
check "inspect, SEG-Y" gives '.traces == 480 and .samples == 600 and .dt_s == 0.004' inspect "$shared/data/formats/segy/viking-shots.segy"
check "segyio reads what we write" read_by_segyio
volve=$shared/data/avo/volve-15_9-19A
check "tie" gives '.correlation >= 0.6 and .held_out_correlation > .correlation' tie "$volve/logs.csv" "$volve/angle-gather.sgy" \
    --checkshot "$volve/checkshot.txt" --path "$volve/well-path.txt" --time 2.504:2.744 --angles 8:32 --ricker 20
check "fluids" gives '.left_alone.tight > 0 and .cases.oil.largest_vp_change == 0 and .cases.gas.vp < .cases.brine.vp' \
    fluids "$volve/logs.csv" --zone 3821:3920 --porosity PHIT --in-situ oil --temperature 106 --pressure 33
check "fluids in a zone given in feet" refuses "if those are feet" fluids "$volve/logs.csv" --zone 12536:12861 --porosity PHIT --in-situ oil
check "invert-gathers" gives '.forward == "exact" and .unconverged == 0' invert-gathers "$shared/reference/qsi-gather.sgy" \
    --background "$shared/reference/qsi-background.csv" --ricker 25 --attributes
check "invert-gathers of offsets" refuses "not angles" invert-gathers shots.sgy --background "$shared/reference/qsi-background.csv" --ricker 25
check "walkaway" gives '(.linear.polar_deg - 58.972 | fabs) < 0.002 and (.exact.polar_deg - 61.84 | fabs) < 0.1' \
    walkaway "$shared/reference/walkaway.csv" --vs-vp 0.648
head -n 5 "$shared/reference/walkaway.csv" >few.csv
check "walkaway of four picks" refuses "too few picks" walkaway few.csv
prestack=$shared/data/prestack
check "semblance" gives '.picks >= 5' semblance "$prestack/cdp700.su"
check "semblance at low fold" gives '.gathers == 126 and any(.notes[]; test("fold is low"))' semblance shots.sgy
check "crs" gives '.midpoints == 221 and .fold == 40' crs "$prestack/line-a.sgy" --v0 2000 --partial-stacks
cp result/stack.sgy stack.sgy
check "crs of a stack" refuses "stacked" crs stack.sgy --v0 2000
check "image" gives '.layers == 4 and .stopped == null' image "$prestack/line-a.sgy" --v0 2000 --ava 2:4200,3:4600
grep -v '^4,' result/picks.csv >edited.csv
check "image from edited picks, at an unlit point" refuses "outside the lit part" image "$prestack/line-a.sgy" --v0 2000 --picks edited.csv --ava 2:100
check "and its layers are kept" jq -e '.layers == 3' out/image/summary.json
check "papers" gives '.tables | length >= 5' papers --quick
check "a density given as vp" does_not_compile 'vp 2.2<g/cm^3>'

for script in "$root"/scripts/gallery/*.fsx; do
    check "gallery/$(basename "$script")" avo "$script"
done
check "fractures" gives '(.axis_azimuth_deg - 35 | fabs) < 5' fractures out/gallery/fracture-picks.csv --k 0.58
for page in "$root"/README.md "$root"/docs/*.md; do
    if grep -qx '```fsharp' "$page"; then check "code of $(basename "$page")" page_runs "$page"; fi
done
for script in "$shared"/compat/*.fsx; do
    check "written for the release: $(basename "$script")" prints_as_released "$script"
done
printf '%s\n' 'open Avo' 'let well = Well.read "nowhere.las"' >mistaken.fsx
check "an error in a script" refuses "does not exist" mistaken.fsx
check "a script's own errors" other_errors_are_left
check "the tool installs from a clone" tool_installs
check "avo study, on a well in another folder" tool_studies_a_well
check "avo --help" tool_helps
check "avo script.fsx" tool_runs_a_copied_task
check "avo script.fsx, with an error" fails_with "does not exist" "$installed" mistaken.fsx
check "avo fsi" tool_holds_a_session
check "avo on ranks" tool_runs_on_ranks
check "packages, from F# and C#" packages_work
