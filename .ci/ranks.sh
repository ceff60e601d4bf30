# shellcheck shell=bash
# The part of .ci/run that checks MPI and resuming, on this machine alone: over shared memory and loopback.
launcher=$root/scripts/run.fsx
on_ranks() { mpi "$1" dotnet fsi "$launcher" "${@:2}"; }

# same_on_ranks NAME ARGS...: the command, ended by its output folder, gives the same files on one, two and three ranks.
same_on_ranks() {
    local name=$1 count
    shift
    avo "$@" "$name-1" || return
    for count in 2 3; do on_ranks "$count" "$@" "$name-$count" && diff -r "$name-1" "$name-$count" || return; done
}

none_left() {
    local tries
    for ((tries = 0; tries < 50; tries++)); do pgrep -f -- "--out $1\$" >/dev/null || return 0; sleep 0.2; done
    return 1
}

# resumes HOW RUNNER...: a crs job that is stopped in its search leaves no result and no process, and then resumes to the same bytes.
resumes() {
    local how=$1 folder=stopped-$1 job
    shift
    set -m
    "$@" crs short.sgy --v0 2000 --threads 1 --out "$folder" &
    job=$!
    until compgen -G "$folder/.checkpoint/2-*.piece" >/dev/null; do kill -0 "$job" && sleep 0.02 || return; done
    case $how in
        interrupt) kill -INT -- "-$job" ;;
        job) pkill -KILL -f -- "--out $folder\$" ;;
        rank) pkill -KILL --newest -f -- "Avo.Tool.dll .*--out $folder\$" ;;
    esac
    ! wait "$job" && none_left "$folder" && [[ -z $(ls "$folder") ]] || return
    truncate -s 100 "$folder/.checkpoint/1-0.piece"
    avo crs short.sgy --v0 2000 --resume --out "$folder" | grep -E 'Resumed with [1-9][0-9]+ finished pieces; 1 were' && diff -r crs-1 "$folder"
}

# A limit on the size of files stands in for a full disk. It is below that of a section, and above that of a piece.
full_disk() {
    ! (trap '' XFSZ && ulimit -f 120 && DOTNET_EnableWriteXorExecute=0 avo crs short.sgy --v0 2000 --out full 2>said) && cat said &&
        grep -q 'cannot be written' said && [[ -z $(ls full) ]] && avo crs short.sgy --v0 2000 --resume --out full && diff -r crs-1 full
}

one_rank_fails() { ! on_ranks 3 "$root/tests/Interop/trials.fsx" failed spoil 2>said && cat said && grep -q 'not to my taste' said && [[ ! -e failed ]]; }
no_library() { OMPI_COMM_WORLD_SIZE=2 AVO_MPI_LIBRARY=libnone.so refuses "openmpi-bin" crs short.sgy --v0 2000; }
no_pmi() { SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=4 refuses "--mpi=pmix" crs short.sgy --v0 2000; }

# The task's gain is in a file that it loads. A stopped run resumes, unless that file has been edited.
edited_script() {
    mkdir edited && cd edited && cp "$root/tests/Interop/stopped.fsx" . && echo 'let gain = 2.0' >gain.fsx || return
    ! STOP=1 avo stopped.fsx --out first && cp -r first second || return
    avo stopped.fsx --resume --out first | grep 'Resumed with 3 finished' && jq -e '.results == [0, 2, 4]' first/summary.json || return
    echo 'let gain = 5.0' >gain.fsx
    avo stopped.fsx --resume --out second && jq -e '.results == [0, 5, 10]' second/summary.json
}

check "inputs for ranks" avo "$root/tests/Interop/inputs.fsx" "$shared/reference/qsi-gather.sgy"
check "crs on ranks" same_on_ranks crs crs short.sgy --v0 2000 --out
check "image on ranks" same_on_ranks image image short.sgy --v0 2000 --out
check "invert-gathers on ranks" same_on_ranks inverted invert-gathers gathers.sgy --background "$shared/reference/qsi-background.csv" --ricker 25 --forward linear --out
check "a user's Monte Carlo on ranks" same_on_ranks trials "$root/tests/Interop/trials.fsx"
check "resuming after Ctrl-C" resumes interrupt env --default-signal=INT dotnet fsi "$launcher"
check "resuming after the job is killed" resumes job avo
check "resuming after one rank is killed" resumes rank on_ranks 2
check "resuming after a full disk" full_disk
check "an error on one rank" one_rank_fails
check "no MPI library" no_library
check "srun without PMI" no_pmi
check "resuming after a script is edited" edited_script
