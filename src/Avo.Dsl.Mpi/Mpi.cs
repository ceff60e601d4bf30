using System.Globalization;
using System.Text;
using Avo.Core;
using Avo.Core.Numerics;

namespace Avo;

/// <summary>
/// The ranks of an MPI job as a back end. Every rank runs the same script, so only results are sent, and never code.
/// </summary>
public sealed class Mpi : IRanks
{
    private const string LastStage = "the end of the program";

    // The exit code of a task that ends with an AvoException.
    private const int RefusalExitCode = 2;

    private readonly MpiLibrary _library;
    private readonly Lock _gate = new();

    private Mpi(MpiLibrary library)
    {
        _library = library;
        (Rank, Count) = library.Start();
    }

    /// <inheritdoc/>
    public int Rank { get; }

    /// <inheritdoc/>
    public int Count { get; }

    /// <summary>
    /// If mpirun or srun started this process as one of several, joins the job: runs then spread over its ranks, and
    /// only rank 0 prints. Otherwise, or with AVO_MPI=off, it does nothing and needs no MPI.
    /// </summary>
    public static void JoinIfLaunched()
    {
        if (Ranks.Current is not null || Environment.GetEnvironmentVariable("AVO_MPI") == "off")
            return;

        // MPICH's launchers set PMI_SIZE.
        int? openMpiRanks = RanksLaunchedForOpenMpi();
        int? launched = openMpiRanks ?? NumberInEnvironment("PMI_SIZE");
        if (launched is null)
            RefuseTasksThatCannotMeet();
        if (launched is null or <= 1)
            return;

        var job = new Mpi(new MpiLibrary(launchedByOpenMpi: openMpiRanks is not null));
        if (job.Count != launched)
        {
            throw new AvoException(
                $"{launched} ranks were launched, but the MPI library sees {job.Count}. "
                    + $"It is probably not the launcher's own: give the path of that one in AVO_MPI_LIBRARY."
            );
        }

        Ranks.Current = job;
        if (job.Rank > 0)
            Console.SetOut(TextWriter.Null);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => job.Leave(Environment.ExitCode);
    }

    /// <inheritdoc/>
    public byte[][] Exchange(string stage, byte[] own, CancellationToken cancellation)
    {
        lock (_gate)
        {
            _library.Meet(cancellation);
            CheckInStep(stage);
            return FromAll(own);
        }
    }

    // Open MPI's own mpirun gives the number of ranks; under Slurm's srun with PMIx, Slurm does.
    private static int? RanksLaunchedForOpenMpi()
    {
        if (NumberInEnvironment("OMPI_COMM_WORLD_SIZE") is { } ranks)
            return ranks;
        if (NumberInEnvironment("PMIX_RANK") is null)
            return null;
        return NumberInEnvironment("SLURM_STEP_NUM_TASKS") ?? NumberInEnvironment("SLURM_NTASKS");
    }

    // Without PMI each of srun's tasks would run the whole job, all into one folder. A batch script has SLURM_NTASKS
    // too, but no step.
    private static void RefuseTasksThatCannotMeet()
    {
        bool isInStep = (NumberInEnvironment("SLURM_STEP_ID") ?? NumberInEnvironment("SLURM_STEPID")) >= 0;
        int? tasks = NumberInEnvironment("SLURM_STEP_NUM_TASKS")
            ?? (isInStep ? NumberInEnvironment("SLURM_NTASKS") : 1);
        if (tasks > 1)
        {
            throw new AvoException(
                $"srun started {tasks} tasks with no way to find each other, so each would run the whole job. "
                    + $"Pass --mpi=pmix (Open MPI) or --mpi=pmi2 (MPICH) to srun. "
                    + $"If each task is meant to run a job of its own, set AVO_MPI=off."
            );
        }
    }

    private static int? NumberInEnvironment(string name)
    {
        string? text = Environment.GetEnvironmentVariable(name);
        return int.TryParse(text, CultureInfo.InvariantCulture, out int value) ? value : null;
    }

    private void CheckInStep(string stage)
    {
        string[] stages = Array.ConvertAll(FromAll(Encoding.UTF8.GetBytes(stage)), Encoding.UTF8.GetString);
        int astray = Array.FindIndex(stages, other => other != stages[0]);
        if (astray >= 0)
        {
            throw new AvoException(
                $"The ranks are out of step: rank 0 is at \"{stages[0]}\", but rank {astray} at \"{stages[astray]}\". "
                    + $"Every rank must run the same pipelines in the same order."
            );
        }
    }

    /// <summary>The bytes of every rank: all learn the lengths, and then each broadcasts in turn.</summary>
    private byte[][] FromAll(byte[] own)
    {
        int[] lengths = _library.AllGather(own.Length, Count);
        byte[][] all = new byte[Count][];
        for (int from = 0; from < Count; from++)
        {
            all[from] = from == Rank ? own : new byte[lengths[from]];
            _library.Broadcast(all[from], from);
        }
        return all;
    }

    private void Leave(int exitCode)
    {
        // The others may be hours from their next exchange, so a rank that fails ends the job and does not wait.
        if (exitCode != 0)
        {
            _library.Abort(exitCode);
            return;
        }

        try
        {
            Exchange(LastStage, [], CancellationToken.None);
            _library.Finish();
        }
        catch (AvoException error)
        {
            Console.Error.WriteLine(error.Message);
            _library.Abort(RefusalExitCode);
        }
    }
}
