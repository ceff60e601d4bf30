using System.Runtime.InteropServices;
using Avo.Core;

namespace Avo;

/// <summary>
/// The few calls that we need. Open MPI's handles are addresses of its symbols and MPICH's are 32-bit constants; both travel in a whole
/// register or stack slot, so one set of signatures serves.
/// </summary>
internal sealed unsafe class MpiLibrary
{
    private const int ThreadSerialized = 2;
    private readonly nint _library,
        _world,
        _byte,
        _int;

    public MpiLibrary(bool launchedByOpenMpi)
    {
        string[] open = ["libmpi.so.40", "libmpi.40.dylib"],
            mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];
        string[] names =
            Environment.GetEnvironmentVariable("AVO_MPI_LIBRARY") is { Length: > 0 } given ? [given]
            : launchedByOpenMpi ? open
            : mpich;
        nint found = 0;
        _library = Array.Exists(names, name => NativeLibrary.TryLoad(name, out found))
            ? found
            : throw new AvoException(
                $"This process was started as one of several MPI ranks, but no MPI library could be loaded ({string.Join(", ", names)}). Install one (on Debian or Ubuntu: openmpi-bin, or mpich), "
                    + "load your cluster's MPI module, or give the library's path in AVO_MPI_LIBRARY."
            );
        (_world, _byte, _int) = NativeLibrary.TryGetExport(_library, "ompi_mpi_comm_world", out nint world)
            ? (world, Export("ompi_mpi_byte"), Export("ompi_mpi_int"))
            : (0x44000000, 0x4c00010d, 0x4c000405);
    }

    public (int Rank, int Count) Start()
    {
        int provided,
            rank,
            count;
        Check(
            ((delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread"))(
                null,
                null,
                ThreadSerialized,
                &provided
            )
        );
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(_world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(_world, &count));
        return (rank, count);
    }

    /// <summary>Waits for all ranks. A blocking call would spin on a core, and could not be cancelled.</summary>
    public void Meet(CancellationToken cancellation)
    {
        nint request = 0;
        long* status = stackalloc long[8];
        var test = (delegate* unmanaged<nint*, int*, long*, int>)Export("MPI_Test");
        Check(((delegate* unmanaged<nint, nint*, int>)Export("MPI_Ibarrier"))(_world, &request));
        for (int done = 0, tries = 0; Check(test(&request, &done, status)) && done == 0; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(tries < 100 ? 0 : 1);
        }
    }

    public int[] AllGather(int own, int ranks)
    {
        int[] all = new int[ranks];
        fixed (int* into = all)
            Check(
                ((delegate* unmanaged<int*, int, nint, int*, int, nint, nint, int>)Export("MPI_Allgather"))(
                    &own,
                    1,
                    _int,
                    into,
                    1,
                    _int,
                    _world
                )
            );
        return all;
    }

    public void Broadcast(byte[] bytes, int from)
    {
        fixed (byte* first = bytes)
            Check(
                ((delegate* unmanaged<byte*, int, nint, int, nint, int>)Export("MPI_Bcast"))(
                    first,
                    bytes.Length,
                    _byte,
                    from,
                    _world
                )
            );
    }

    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    public void Abort(int code) => Check(((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(_world, code));

    private static bool Check(int code) =>
        code == 0 ? true : throw new AvoException($"An MPI call failed with the code {code}.");

    private nint Export(string name) =>
        NativeLibrary.TryGetExport(_library, name, out nint address)
            ? address
            : throw new AvoException(
                $"The MPI library has no {name}. Open MPI 3 or later, or a library with the interface of MPICH 3 or later, is needed."
            );
}
