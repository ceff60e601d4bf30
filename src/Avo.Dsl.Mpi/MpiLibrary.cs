using System.Runtime.InteropServices;
using Avo.Core;

namespace Avo;

/// <summary>
/// The few calls that we need. Open MPI's handles are addresses of its symbols and MPICH's are 32-bit constants; both
/// travel in a whole register or stack slot, so one set of signatures serves.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    // MPI_SUCCESS, and MPI_THREAD_SERIALIZED: any thread may call, but only one at a time.
    private const int Success = 0;
    private const int ThreadSerialized = 2;

    // MPI_COMM_WORLD, MPI_BYTE and MPI_INT in MPICH.
    private const nint MpichWorld = 0x44000000;
    private const nint MpichByte = 0x4c00010d;
    private const nint MpichInt = 0x4c000405;

    // Room for the MPI_Status of either library.
    private const int StatusLongs = 8;

    // Ranks that are in step meet within a few polls. After these, a rank sleeps between polls to free its core.
    private const int PollsBeforeSleeping = 100;

    private static readonly string[] s_openMpiFiles = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] s_mpichFiles = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    private readonly nint _library;
    private readonly nint _world = MpichWorld;
    private readonly nint _byte = MpichByte;
    private readonly nint _int = MpichInt;

    public MpiLibrary(bool launchedByOpenMpi)
    {
        _library = LoadFirst(FilesToTry(launchedByOpenMpi));
        if (NativeLibrary.TryGetExport(_library, "ompi_mpi_comm_world", out nint openMpiWorld))
        {
            _world = openMpiWorld;
            _byte = Export("ompi_mpi_byte");
            _int = Export("ompi_mpi_int");
        }
    }

    /// <summary>Joins the job, and returns this process's rank and the number of ranks.</summary>
    public (int Rank, int Count) Start()
    {
        var initThread = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        int providedThreading;
        Check(initThread(null, null, ThreadSerialized, &providedThreading));
        return (AskOfWorld("MPI_Comm_rank"), AskOfWorld("MPI_Comm_size"));
    }

    /// <summary>Waits for all ranks. A blocking call would spin on a core, and could not be cancelled.</summary>
    public void Meet(CancellationToken cancellation)
    {
        var test = (delegate* unmanaged<nint*, int*, long*, int>)Export("MPI_Test");
        var beginBarrier = (delegate* unmanaged<nint, nint*, int>)Export("MPI_Ibarrier");
        nint request = 0;
        Check(beginBarrier(_world, &request));

        long* status = stackalloc long[StatusLongs];
        for (int polls = 0; ; polls++)
        {
            int done = 0;
            Check(test(&request, &done, status));
            if (done != 0)
                return;

            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(polls < PollsBeforeSleeping ? 0 : 1);
        }
    }

    /// <summary>The number that each rank gave.</summary>
    public int[] AllGather(int own, int ranks)
    {
        var allGather = (delegate* unmanaged<int*, int, nint, int*, int, nint, nint, int>)Export("MPI_Allgather");
        int[] all = new int[ranks];
        fixed (int* into = all)
            Check(allGather(&own, 1, _int, into, 1, _int, _world));
        return all;
    }

    /// <summary>Copies one rank's bytes into the buffers of the others, which must have the same length.</summary>
    public void Broadcast(byte[] bytes, int from)
    {
        var broadcast = (delegate* unmanaged<byte*, int, nint, int, nint, int>)Export("MPI_Bcast");
        fixed (byte* first = bytes)
            Check(broadcast(first, bytes.Length, _byte, from, _world));
    }

    /// <summary>Leaves the job, as every rank must.</summary>
    public void Finish()
    {
        var finalize = (delegate* unmanaged<int>)Export("MPI_Finalize");
        Check(finalize());
    }

    /// <summary>Ends every rank of the job with an exit code.</summary>
    public void Abort(int code)
    {
        var abort = (delegate* unmanaged<nint, int, int>)Export("MPI_Abort");
        Check(abort(_world, code));
    }

    private static string[] FilesToTry(bool launchedByOpenMpi)
    {
        string? given = Environment.GetEnvironmentVariable("AVO_MPI_LIBRARY");
        if (!string.IsNullOrEmpty(given))
            return [given];
        return launchedByOpenMpi ? s_openMpiFiles : s_mpichFiles;
    }

    private static nint LoadFirst(string[] files)
    {
        foreach (string file in files)
        {
            if (NativeLibrary.TryLoad(file, out nint library))
                return library;
        }
        throw new AvoException(
            $"This process was started as one of several MPI ranks, but no MPI library could be loaded "
                + $"({string.Join(", ", files)}). Install one (on Debian or Ubuntu: openmpi-bin, or mpich), "
                + $"load your cluster's MPI module, or give the library's path in AVO_MPI_LIBRARY."
        );
    }

    private static void Check(int code)
    {
        if (code != Success)
            throw new AvoException($"An MPI call failed with the code {code}.");
    }

    /// <summary>Calls a function that gives one number about the job.</summary>
    private int AskOfWorld(string function)
    {
        var ask = (delegate* unmanaged<nint, int*, int>)Export(function);
        int answer;
        Check(ask(_world, &answer));
        return answer;
    }

    private nint Export(string name)
    {
        if (NativeLibrary.TryGetExport(_library, name, out nint address))
            return address;
        throw new AvoException(
            $"The MPI library has no {name}. "
                + $"Open MPI 3 or later, or a library with the interface of MPICH 3 or later, is needed."
        );
    }
}
