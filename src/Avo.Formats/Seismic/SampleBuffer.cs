using System.Runtime.InteropServices;

namespace Avo.Formats;

/// <summary>Memory for samples that are about to be read.</summary>
internal static class SampleBuffer
{
    private const int HugePage = 1 << 21,
        AdviseHugePages = 14;

    /// <summary>An array that is not cleared. Faulting in small pages costs more than decoding, so on Linux a large one asks for huge pages.</summary>
    public static float[] Allocate(int count)
    {
        if (!OperatingSystem.IsLinux() || count < 4 * HugePage)
            return GC.AllocateUninitializedArray<float>(count);
        float[] samples = GC.AllocateUninitializedArray<float>(count, pinned: true);
        nint start = (Marshal.UnsafeAddrOfPinnedArrayElement(samples, 0) + HugePage - 1) & -HugePage;
        // Only a hint: if the kernel declines, the array is an ordinary one.
        _ = Advise(start, ((nuint)count * sizeof(float) - HugePage) & ~(nuint)(HugePage - 1), AdviseHugePages);
        return samples;
    }

    [DllImport("libc", EntryPoint = "madvise"), DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint address, nuint length, int advice);
}
