using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Avo.Core.Numerics;

/// <summary>What the writer and the reader of pieces both need to know of types and arrays.</summary>
internal static class PieceTypes
{
    private const BindingFlags OwnInstanceFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> s_fields = [];
    private static readonly ConcurrentDictionary<Type, bool> s_isFlat = [];
    private static readonly ConcurrentDictionary<string, Type> s_byName = new(StringComparer.Ordinal);

    /// <summary>A type's fields in the order that they are stored: its base's first, then its own by name.</summary>
    public static FieldInfo[] Fields(Type type) => s_fields.GetOrAdd(type, FindFields);

    /// <summary>Whether it is a number, a character, a Boolean or an enum.</summary>
    public static bool IsScalar(Type type) => type.IsPrimitive || type.IsEnum;

    /// <summary>Whether it holds no reference, so that its memory is its value.</summary>
    public static bool IsFlat(Type type) =>
        IsScalar(type) || (type.IsValueType && s_isFlat.GetOrAdd(type, HasFlatFields));

    /// <summary>Whether it is a hash table. Those are stored by their entries, as hashes differ between runs.</summary>
    public static bool IsHashed(Type type)
    {
        var definition = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        return definition == typeof(Dictionary<,>) || definition == typeof(HashSet<>);
    }

    /// <summary>Whether it stands for code, memory or a resource of this process, and so cannot be copied.</summary>
    public static bool IsLive(Type type) =>
        type.IsPointer
        || type == typeof(Pointer)
        || typeof(Delegate).IsAssignableFrom(type)
        || typeof(IDisposable).IsAssignableFrom(type)
        || typeof(MemberInfo).IsAssignableFrom(type)
        || HasFinalizer(type);

    /// <summary>A type's name and fields, which a stored value must still match.</summary>
    public static string Shape(Type type)
    {
        if (type.IsArray)
            return Shape(type.GetElementType()!) + "[]";
        if (IsScalar(type) || type == typeof(string) || IsHashed(type))
            return type.Name;
        return $"{type.Name}({string.Join(',', Fields(type).Select(ShapeOfField))})";
    }

    /// <summary>The type of a name.</summary>
    public static Type Resolve(string name) => s_byName.GetOrAdd(name, FindType);

    /// <summary>The number of bytes in an array whose elements are flat.</summary>
    public static long SizeOf(Array flat) =>
        flat.LongLength * RuntimeHelpers.SizeOf(flat.GetType().GetElementType()!.TypeHandle);

    /// <summary>The memory of such an array from a byte on, or as much of it as a span can hold.</summary>
    public static Span<byte> Memory(Array flat, long start = 0)
    {
        ref byte first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(flat), (nint)start);
        return MemoryMarshal.CreateSpan(ref first, (int)Math.Min(SizeOf(flat) - start, PieceCodec.MaxBytes));
    }

    /// <summary>Every index of an array of any rank, with the last axis changing fastest.</summary>
    public static IEnumerable<int[]> Indices(Array array)
    {
        for (int element = 0; element < array.Length; element++)
        {
            int[] index = new int[array.Rank];
            int rest = element;
            for (int axis = array.Rank - 1; axis >= 0; axis--)
            {
                index[axis] = rest % array.GetLength(axis);
                rest /= array.GetLength(axis);
            }
            yield return index;
        }
    }

    private static FieldInfo[] FindFields(Type type)
    {
        var inherited = type.BaseType is null ? [] : Fields(type.BaseType);
        var own = type.GetFields(OwnInstanceFields).OrderBy(field => field.Name, StringComparer.Ordinal);
        return [.. inherited, .. own];
    }

    private static bool HasFlatFields(Type type) => Fields(type).All(field => IsFlat(field.FieldType));

    private static bool HasFinalizer(Type type) =>
        type.GetMethod("Finalize", BindingFlags.Instance | BindingFlags.NonPublic)?.DeclaringType != typeof(object);

    // A struct is stored within its owner. An object is stored apart, under a shape of its own.
    private static string ShapeOfField(FieldInfo field) =>
        $"{field.Name}:{(field.FieldType.IsValueType ? Shape(field.FieldType) : field.FieldType.Name)}";

    private static Type FindType(string name)
    {
        var type = Type.GetType(
            name,
            assemblyResolver: _ => typeof(object).Assembly,
            typeResolver: (_, part, _) => InAnyAssembly(part)
        );
        return type ?? throw new InvalidDataException($"There is no type {name}.");
    }

    // A script's types live in assemblies that share one name, so all that are loaded are tried.
    private static Type? InAnyAssembly(string name)
    {
        var assemblies = AppDomain.CurrentDomain.GetAssemblies();
        return assemblies.Select(assembly => assembly.GetType(name)).FirstOrDefault(type => type is not null);
    }
}
