using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Avo.Core.Numerics;

/// <summary>Something that cannot be copied, such as an open file, but can say what it stands for.</summary>
public interface IIdentified
{
    /// <summary>Text that changes when its content does.</summary>
    string Identity { get; }
}

/// <summary>
/// Copies any plain value to bytes and back, field by field and bit for bit, so that the results of a user's own stage can be sent and stored.
/// No kept serializer takes unannotated records, unions and private fields alike.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PieceCodec
{
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> s_fields = [];
    private static readonly ConcurrentDictionary<Type, bool> s_flat = [];
    private static readonly ConcurrentDictionary<string, Type> s_types = new(StringComparer.Ordinal);

    /// <summary>The bytes of a value. One that holds an open file or a delegate is refused.</summary>
    public static byte[] Pack<T>(T value)
    {
        using var bytes = new MemoryStream();
        new PieceWriter(new(bytes), onlyToHash: false).WriteAll(value);
        return bytes.ToArray();
    }

    /// <summary>The value of such bytes, which must come from a source that is trusted.</summary>
    public static T Unpack<T>(byte[] bytes) => (T)new PieceReader(new(new MemoryStream(bytes))).ReadAll()!;

    /// <summary>The same; false if the types that the bytes name are gone or have other fields now.</summary>
    public static bool TryUnpack<T>(byte[] bytes, [MaybeNullWhen(false)] out T value)
    {
        try
        {
            value = Unpack<T>(bytes);
            return true;
        }
        catch (Exception error) when (error is InvalidDataException or InvalidCastException)
        {
            value = default;
            return false;
        }
    }

    /// <summary>A hash of everything that a value holds, the values that its functions have captured included.</summary>
    public static string Fingerprint(object? value)
    {
        using var hash = SHA256.Create();
        using (var stream = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
            new PieceWriter(new(stream), onlyToHash: true).WriteAll(value);
        return Convert.ToHexString(hash.Hash!);
    }

    internal static FieldInfo[] Fields(Type type) =>
        s_fields.GetOrAdd(type, static type =>
            [
                .. type.BaseType is { } parent ? Fields(parent) : [],
                .. type.GetFields(
                        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly
                    )
                    .OrderBy(field => field.Name, StringComparer.Ordinal),
            ]
        );

    /// <summary>Whether it holds no reference, so that its memory is its value.</summary>
    internal static bool IsFlat(Type type) =>
        type.IsPrimitive
        || type.IsEnum
        || (
            type.IsValueType && s_flat.GetOrAdd(type, static type => Fields(type).All(field => IsFlat(field.FieldType)))
        );

    /// <summary>Hash tables are stored by their entries, since hashes differ from one process to the next.</summary>
    internal static bool IsHashed(Type type) =>
        type.IsGenericType
        && (
            type.GetGenericTypeDefinition() == typeof(Dictionary<,>)
            || type.GetGenericTypeDefinition() == typeof(HashSet<>)
        );

    internal static bool IsLive(Type type) =>
        type.IsPointer
        || type == typeof(Pointer)
        || typeof(Delegate).IsAssignableFrom(type)
        || typeof(IDisposable).IsAssignableFrom(type)
        || typeof(MemberInfo).IsAssignableFrom(type)
        || type.GetMethod("Finalize", BindingFlags.Instance | BindingFlags.NonPublic)?.DeclaringType != typeof(object);

    /// <summary>A type's name and fields, which a stored value must still match.</summary>
    internal static string Shape(Type type) =>
        type.IsArray ? Shape(type.GetElementType()!) + "[]"
        : type.IsPrimitive || type.IsEnum || type == typeof(string) || IsHashed(type) ? type.Name
        : $"{type.Name}({string.Join(',', Fields(type).Select(field => $"{field.Name}:{(field.FieldType.IsValueType ? Shape(field.FieldType) : field.FieldType.Name)}"))})";

    /// <summary>The type of a name. A script's types live in assemblies that share one name, so all that are loaded are tried.</summary>
    internal static Type Resolve(string name) =>
        s_types.GetOrAdd(name, static name =>
            Type.GetType(
                name,
                wanted => typeof(object).Assembly,
                (_, type, _) =>
                    AppDomain
                        .CurrentDomain.GetAssemblies()
                        .Select(assembly => assembly.GetType(type))
                        .FirstOrDefault(found => found is not null)
            ) ?? throw new InvalidDataException($"There is no type {name}.")
        );

    internal static Span<byte> Memory(Array flat) =>
        MemoryMarshal.CreateSpan(
            ref MemoryMarshal.GetArrayDataReference(flat),
            checked(flat.Length * RuntimeHelpers.SizeOf(flat.GetType().GetElementType()!.TypeHandle))
        );

    internal static IEnumerable<int[]> Indices(Array array) =>
        Enumerable
            .Range(0, array.Length)
            .Select(flat =>
            {
                int[] index = new int[array.Rank];
                for (int axis = array.Rank - 1; axis >= 0; flat /= array.GetLength(axis--))
                    index[axis] = flat % array.GetLength(axis);
                return index;
            });
}
