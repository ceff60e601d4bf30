using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Avo.Formats;

/// <summary>How a SEG-Y file stores its samples. The values are the codes of the standard.</summary>
public enum SampleFormat
{
    /// <summary>Taken from the file.</summary>
    Detect = 0,

    /// <summary>4-byte IBM floating point.</summary>
    Ibm = 1,

    /// <summary>4-byte signed integer.</summary>
    Signed32 = 2,

    /// <summary>2-byte signed integer.</summary>
    Signed16 = 3,

    /// <summary>4-byte IEEE floating point.</summary>
    Ieee = 5,

    /// <summary>8-byte IEEE floating point.</summary>
    Ieee64 = 6,

    /// <summary>3-byte signed integer.</summary>
    Signed24 = 7,

    /// <summary>1-byte signed integer.</summary>
    Signed8 = 8,

    /// <summary>8-byte signed integer.</summary>
    Signed64 = 9,

    /// <summary>4-byte unsigned integer.</summary>
    Unsigned32 = 10,

    /// <summary>2-byte unsigned integer.</summary>
    Unsigned16 = 11,

    /// <summary>8-byte unsigned integer.</summary>
    Unsigned64 = 12,

    /// <summary>3-byte unsigned integer.</summary>
    Unsigned24 = 15,

    /// <summary>1-byte unsigned integer.</summary>
    Unsigned8 = 16,
}

/// <summary>Turns stored samples into floats.</summary>
internal static class SampleDecoder
{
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
        if (format is SampleFormat.Ibm or SampleFormat.Ieee)
        {
            Span<int> words = MemoryMarshal.Cast<float, int>(samples);
            if (bigEndian == BitConverter.IsLittleEndian)
                BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(bytes), words);
            else
                MemoryMarshal.Cast<byte, int>(bytes).CopyTo(words);
            if (format == SampleFormat.Ibm)
                FromIbm(words);
            return;
        }
        int size = format.Size(),
            spare = 64 - 8 * size;
        for (int i = 0; i < samples.Length; i++)
        {
            ulong bits = 0;
            for (int b = 0; b < size; b++)
                bits = bits << 8 | bytes[i * size + (bigEndian ? b : size - 1 - b)];
            samples[i] =
                format == SampleFormat.Ieee64 ? (float)BitConverter.UInt64BitsToDouble(bits)
                : format >= SampleFormat.Unsigned32 ? bits
                : (float)((long)(bits << spare) >> spare);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FromIbm(Span<int> words)
    {
        foreach (ref var block in MemoryMarshal.Cast<int, Vector<int>>(words))
            block = FromIbm(block);
        foreach (ref int word in words[(words.Length - words.Length % Vector<int>.Count)..])
            word = FromIbm(new Vector<int>(word))[0];
    }

    // The value is fraction × 2^(4 exponent − 280). That power is applied in two halves, as it can exceed a float's range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> FromIbm(Vector<int> ibm)
    {
        var half = Vector.AsVectorSingle(
            Vector.Max(((ibm >>> 23) & new Vector<int>(0xFE)) - new Vector<int>(140 - 127), Vector<int>.One) << 23
        );
        return Vector.AsVectorInt32(Vector.ConvertToSingle(ibm & new Vector<int>(0xFFFFFF)) * half * half)
            | (ibm & new Vector<int>(int.MinValue));
    }
}
