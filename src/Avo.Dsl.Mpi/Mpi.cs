using System.Globalization;
using System.Text;
using Avo.Core;
using Avo.Core.Numerics;

namespace Avo;

/// <summary>The ranks of an MPI job as a back end. Every rank runs the same script, so only results are sent, and never code.</summary>
public sealed class Mpi : IRanks
{
    private const string End = "the end of the program";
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
    /// If mpirun or srun started this process as one of several, joins the job: runs then spread over its ranks, and only rank 0 prints.
    /// Otherwise it does nothing, and needs no MPI.
    /// </summary>
    public static void JoinIfLaunched()
    {
        static int? Number(string name) =>
            int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out int value)
                ? value
                : null;
        int? open = Number("OMPI_COMM_WORLD_SIZE") ?? (Number("PMIX_RANK") is null ? null : Number("SLURM_NTASKS")),
            launched = open ?? Number("PMI_SIZE");
        if (Ranks.Current is not null || launched is not > 1)
            return;
        var job = new Mpi(new(open is not null));
        if (job.Count != launched)
            throw new AvoException(
                $"{launched} ranks were launched, but the MPI library sees {job.Count}. It is probably not the launcher's own: give the path of that one in AVO_MPI_LIBRARY."
            );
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
            string[] steps = Array.ConvertAll(FromAll(Encoding.UTF8.GetBytes(stage)), Encoding.UTF8.GetString);
            return Array.FindIndex(steps, other => other != steps[0]) is var astray and >= 0
                ? throw new AvoException(
                    $"The ranks are out of step: rank 0 is at \"{steps[0]}\", but rank {astray} at \"{steps[astray]}\". Every rank must run the same pipelines in the same order."
                )
                : FromAll(own);
        }
    }

    private byte[][] FromAll(byte[] own) =>
        [
            .. _library
                .AllGather(own.Length, Count)
                .Select(
                    (length, from) =>
                    {
                        byte[] bytes = from == Rank ? own : new byte[length];
                        _library.Broadcast(bytes, from);
                        return bytes;
                    }
                ),
        ];

    // The others may be hours from their next exchange, so a rank that fails ends the job and does not wait for them.
    private void Leave(int code)
    {
        try
        {
            if (code == 0)
            {
                Exchange(End, [], CancellationToken.None);
                _library.Finish();
                return;
            }
        }
        catch (AvoException error)
        {
            Console.Error.WriteLine(error.Message);
            code = 2;
        }
        _library.Abort(code);
    }
}
