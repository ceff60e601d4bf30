using System.Runtime.InteropServices;

namespace Avo.Formats;

/// <summary>Memory for samples that are about to be read.</summary>
internal static class SampleBuffer
{
    // The 4 GB of floats that one gather may hold.
    private const int MostSamples = 1 << 30;

    private const int HugePageBytes = 1 << 21;

    // Only an array of many huge pages (32 MB) is worth pinning.
    private const int LeastSamplesForHugePages = 1 << 23;

    // Linux's MADV_HUGEPAGE.
    private const int AdviseHugePages = 14;

    /// <summary>The number of samples in a gather; or an error that names the file, if they are too many.</summary>
    public static int CheckedCount(string path, int traces, int samples)
    {
        if ((long)traces * samples <= MostSamples)
            return traces * samples;
        throw new AvoException(
            $"{path}: {traces} traces of {samples} samples are more than one gather holds (4 GB). "
                + $"Read the file gather by gather, by a key that parts it."
        );
    }

    /// <summary>
    /// An array that is not cleared. Faulting in small pages costs more than decoding, so on Linux a large one asks for
    /// huge pages.
    /// </summary>
    public static float[] Allocate(int count)
    {
        if (!OperatingSystem.IsLinux() || count < LeastSamplesForHugePages)
            return GC.AllocateUninitializedArray<float>(count);

        float[] samples = GC.AllocateUninitializedArray<float>(count, pinned: true);
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(samples, 0);
        nuint bytes = (nuint)count * sizeof(float);

        // Whole huge pages within the array: the start is rounded up, and the length down.
        nint start = (address + HugePageBytes - 1) & -HugePageBytes;
        nuint length = (bytes - HugePageBytes) & ~(nuint)(HugePageBytes - 1);

        // Only a hint: if the kernel declines, the array is an ordinary one.
        _ = Advise(start, length, AdviseHugePages);
        return samples;
    }

    [DllImport("libc", EntryPoint = "madvise"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nuint length, int advice);
}
