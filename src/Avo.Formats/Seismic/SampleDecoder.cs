using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Avo.Formats;

/// <summary>Turns stored samples into floats.</summary>
internal static class SampleDecoder
{
    // An IBM float is a sign bit, a 7-bit exponent and a 24-bit fraction.
    private const int SignMask = int.MinValue;
    private const int IbmFractionMask = 0xFFFFFF;

    // An IEEE float is a sign bit, an 8-bit exponent with this bias, and a fraction of so many bits.
    private const int IeeeBias = 127;
    private const int IeeeFractionBits = 23;

    /// <summary>The bytes in one sample.</summary>
    public static int Size(this SampleFormat format) =>
        format switch
        {
            SampleFormat.Signed8 or SampleFormat.Unsigned8 => 1,
            SampleFormat.Signed16 or SampleFormat.Unsigned16 => 2,
            SampleFormat.Signed24 or SampleFormat.Unsigned24 => 3,
            SampleFormat.Ieee64 or SampleFormat.Signed64 or SampleFormat.Unsigned64 => 8,
            _ => 4,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(SampleFormat format, bool bigEndian, ReadOnlySpan<byte> bytes, Span<float> samples)
    {
        if (format is not (SampleFormat.Ibm or SampleFormat.Ieee))
        {
            DecodeOneByOne(format, bigEndian, bytes, samples);
            return;
        }

        ReadOnlySpan<int> stored = MemoryMarshal.Cast<byte, int>(bytes);
        Span<int> words = MemoryMarshal.Cast<float, int>(samples);
        if (bigEndian == BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(stored, words);
        else
            stored.CopyTo(words);

        if (format == SampleFormat.Ibm)
            IbmToIeee(words);
    }

    /// <summary>
    /// Whether samples that are labelled IBM look like IEEE floats. IBM floats keep the first hex digit of their
    /// fraction above zero; IEEE ones, read as IBM, fail that one time in sixteen.
    /// </summary>
    public static bool AreUnlikeIbm(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        // Too few samples show nothing. The share that is tolerated lies between IBM's none and IEEE's 1 in 16.
        const int TooFewSamples = 100;
        const int ToleratedOneIn = 40;

        int judged = 0;
        int unnormalized = 0;
        for (int start = 0; start < bytes.Length; start += sizeof(float))
        {
            // Zeros and round numbers are no evidence.
            var word = bytes.Slice(start, sizeof(float));
            if (word.Count((byte)0) > 1)
                continue;

            judged++;
            byte firstOfFraction = word[bigEndian ? 1 : 2];
            if (firstOfFraction < 0x10)
                unnormalized++;
        }
        return judged > TooFewSamples && unnormalized > judged / ToleratedOneIn;
    }

    // Integers of any size, and 8-byte floats.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DecodeOneByOne(
        SampleFormat format,
        bool bigEndian,
        ReadOnlySpan<byte> bytes,
        Span<float> samples
    )
    {
        int size = format.Size();
        int spareBits = 64 - 8 * size;
        bool unsigned = format >= SampleFormat.Unsigned32;
        for (int i = 0; i < samples.Length; i++)
        {
            ulong bits = Segy.ReadUnsigned(bytes.Slice(i * size, size), bigEndian);
            if (format == SampleFormat.Ieee64)
                samples[i] = (float)BitConverter.UInt64BitsToDouble(bits);
            else if (unsigned)
                samples[i] = bits;
            else
                samples[i] = (long)(bits << spareBits) >> spareBits; // Shifting back extends the sign.
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void IbmToIeee(Span<int> words)
    {
        foreach (ref var block in MemoryMarshal.Cast<int, Vector<int>>(words))
            block = IbmToIeee(block);

        int inBlocks = words.Length - words.Length % Vector<int>.Count;
        foreach (ref int word in words[inBlocks..])
            word = IbmToIeee(new Vector<int>(word))[0];
    }

    // With the fraction as an integer, the value is fraction × 2^−24 × 16^(exponent − 64), which is
    // fraction × 2^(4 exponent − 280). That power can exceed a float's range, so its root is applied twice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> IbmToIeee(Vector<int> ibm)
    {
        var sign = ibm & new Vector<int>(SignMask);
        var fraction = Vector.ConvertToSingle(ibm & new Vector<int>(IbmFractionMask));
        var twiceExponent = (ibm >>> 23) & new Vector<int>(0xFE);

        // The root, 2^(2 exponent − 140), is built from its bits, and is no smaller than the least normal float.
        var rootExponent = Vector.Max(twiceExponent - new Vector<int>(140 - IeeeBias), Vector<int>.One);
        var root = Vector.AsVectorSingle(rootExponent << IeeeFractionBits);
        return Vector.AsVectorInt32(fraction * root * root) | sign;
    }
}
