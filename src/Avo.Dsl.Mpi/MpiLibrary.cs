using System.Runtime.InteropServices;
using Avo.Core;

namespace Avo;

/// <summary>
/// The few calls that we need. Open MPI's handles are addresses of its symbols and MPICH's are 32-bit constants; both
/// travel in a whole register or stack slot, so one set of signatures serves. All run on <see cref="MpiThread"/>.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    // MPI_SUCCESS, and MPI_THREAD_FUNNELED: the process has many threads, and the one that started MPI makes all calls.
    private const int Success = 0;
    private const int ThreadFunneled = 1;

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
        int granted = MpiThread.Run(() =>
        {
            var initThread = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
            int provided;
            Check(initThread(null, null, ThreadFunneled, &provided));
            return provided;
        });
        if (granted < ThreadFunneled)
        {
            throw new AvoException(
                "The MPI library grants only MPI_THREAD_SINGLE, but a .NET process always has several threads. "
                    + "Use a build with MPI_THREAD_FUNNELED or more: load its module, or name it in AVO_MPI_LIBRARY."
            );
        }
        return (AskOfWorld("MPI_Comm_rank"), AskOfWorld("MPI_Comm_size"));
    }

    /// <summary>Waits for all ranks. A blocking call would spin on a core, and could not be cancelled.</summary>
    public void Meet(CancellationToken cancellation)
    {
        nint request = MpiThread.Run(BeginBarrier);
        for (int polls = 0; !MpiThread.Run(() => IsDone(request)); polls++)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(polls < PollsBeforeSleeping ? 0 : 1);
        }
    }

    /// <summary>The number that each rank gave.</summary>
    public int[] AllGather(int own, int ranks)
    {
        int[] all = new int[ranks];
        Call(() =>
        {
            var allGather = (delegate* unmanaged<int*, int, nint, int*, int, nint, nint, int>)Export("MPI_Allgather");
            int sent = own;
            fixed (int* into = all)
                return allGather(&sent, 1, _int, into, 1, _int, _world);
        });
        return all;
    }

    /// <summary>Copies one rank's bytes into the buffers of the others, which must have the same length.</summary>
    public void Broadcast(byte[] bytes, int from) =>
        Call(() =>
        {
            var broadcast = (delegate* unmanaged<byte*, int, nint, int, nint, int>)Export("MPI_Bcast");
            fixed (byte* first = bytes)
                return broadcast(first, bytes.Length, _byte, from, _world);
        });

    /// <summary>Leaves the job, as every rank must.</summary>
    public void Finish() => Call(() => ((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    /// <summary>Ends every rank of the job with an exit code.</summary>
    public void Abort(int code) => Call(() => ((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(_world, code));

    private static void Call(Func<int> call) => Check(MpiThread.Run(call));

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

    private nint BeginBarrier()
    {
        var beginBarrier = (delegate* unmanaged<nint, nint*, int>)Export("MPI_Ibarrier");
        nint request = 0;
        Check(beginBarrier(_world, &request));
        return request;
    }

    private bool IsDone(nint request)
    {
        var test = (delegate* unmanaged<nint*, int*, long*, int>)Export("MPI_Test");
        long* status = stackalloc long[StatusLongs];
        int done = 0;
        Check(test(&request, &done, status));
        return done != 0;
    }

    /// <summary>Calls a function that gives one number about the job.</summary>
    private int AskOfWorld(string function) =>
        MpiThread.Run(() =>
        {
            var ask = (delegate* unmanaged<nint, int*, int>)Export(function);
            int answer;
            Check(ask(_world, &answer));
            return answer;
        });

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
