using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;

namespace Avo.Core.Numerics;

/// <summary>Something that cannot be copied, such as an open file, but can say what it stands for.</summary>
public interface IIdentified
{
    /// <summary>Text that changes when its content does.</summary>
    string Identity { get; }
}

/// <summary>
/// Copies any plain value to bytes and back, field by field and bit for bit, so that the results of a user's own stage
/// can be sent and stored. No maintained serializer takes unannotated records, unions and private fields alike.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PieceCodec
{
    /// <summary>The most bytes that one value may pack into: an array cannot be much longer.</summary>
    public const int MaxBytes = 2_000_000_000;

    /// <summary>The bytes of a value. One that holds an open file or a delegate, or over 2 GB, is refused.</summary>
    public static byte[] Pack<T>(T value)
    {
        using var bytes = new MemoryStream();
        new PieceWriter(new BinaryWriter(bytes), onlyToHash: false).WriteAll(value);
        return bytes.ToArray();
    }

    /// <summary>The value that <see cref="Pack"/> made the bytes from. Only types that a T can hold are made.</summary>
    public static T Unpack<T>(byte[] bytes)
    {
        var input = new BinaryReader(new MemoryStream(bytes));
        return (T)new PieceReader(input).ReadAll(typeof(T))!;
    }

    /// <summary>
    /// Gives the value that <see cref="Pack"/> made the bytes from; false if they are not those of a T, or the types
    /// that they name are gone or have other fields now.
    /// </summary>
    public static bool TryUnpack<T>(byte[] bytes, [MaybeNullWhen(false)] out T value)
    {
        try
        {
            value = Unpack<T>(bytes);
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Bytes that other code wrote can fail in any way, and the piece is then computed again.
            value = default;
            return false;
        }
    }

    /// <summary>A hash of everything that a value holds, including what its functions have captured.</summary>
    public static string Fingerprint(object? value)
    {
        using var hash = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
            new PieceWriter(new BinaryWriter(stream), onlyToHash: true).WriteAll(value);
        return Convert.ToHexString(hash.Hash!);
    }
}
