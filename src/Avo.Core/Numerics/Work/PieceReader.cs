using System.Runtime.InteropServices;

namespace Avo.Core.Numerics;

/// <summary>
/// Reads what <see cref="PieceWriter"/> wrote. Each object is made empty where it is first met, and filled in its turn.
/// An object is made only if the field or element that refers to it can hold its type.
/// </summary>
internal sealed class PieceReader(BinaryReader input)
{
    private readonly List<object> _objects = [];
    private readonly List<Type> _types = [];

    // A key can be hashed only once it is filled, so hash tables are built last, the innermost first.
    private readonly Stack<HashTable> _unbuiltTables = [];

    // The entries of a hash table are stored as an array of objects. These are the types that they must have.
    private readonly Dictionary<object, Type> _entryTypes = new(ReferenceEqualityComparer.Instance);

    public object? ReadAll(Type expected)
    {
        object? root = ReadReference(Nullable.GetUnderlyingType(expected) ?? expected);

        // Filling an object adds those that it refers to.
        for (int next = 0; next < _objects.Count; next++)
        {
            if (_objects[next] is not string)
                Fill(_objects[next], _objects[next].GetType());
        }

        while (_unbuiltTables.TryPop(out var table))
            table.Build();
        return root;
    }

    /// <summary>Reads a field or an element: a struct in place, and an object as a reference.</summary>
    private object? Read(Type declared)
    {
        if (Nullable.GetUnderlyingType(declared) is { } inner)
            return input.ReadBoolean() ? Read(inner) : null;
        if (!declared.IsValueType)
            return ReadReference(declared);

        object box = RuntimeHelpers.GetUninitializedObject(declared);
        Fill(box, declared);
        return box;
    }

    private object? ReadReference(Type declared)
    {
        int code = input.Read7BitEncodedInt();
        if (code == PieceWriter.NullCode)
            return null;
        if (code != PieceWriter.NewObjectCode)
            return _objects[code - PieceWriter.FirstKnownObjectCode];

        var type = ReadType();
        if (!declared.IsAssignableFrom(type))
            throw new InvalidDataException($"A {declared} cannot hold a {type}.");

        object value = NewObject(type);
        _objects.Add(value);
        return value;
    }

    private Type ReadType()
    {
        int number = input.Read7BitEncodedInt();
        if (number != _types.Count)
            return _types[number];

        var type = PieceTypes.Resolve(input.ReadString());
        string storedShape = input.ReadString();
        if (storedShape != PieceTypes.Shape(type) || PieceTypes.IsLive(type))
            throw new InvalidDataException($"{type} has changed.");
        _types.Add(type);
        return type;
    }

    private object NewObject(Type type)
    {
        if (type == typeof(string))
            return input.ReadString();
        if (!type.IsArray)
            return RuntimeHelpers.GetUninitializedObject(type);

        int[] lengths = new int[type.GetArrayRank()];
        for (int axis = 0; axis < lengths.Length; axis++)
            lengths[axis] = input.Read7BitEncodedInt();

        // Every element takes at least a byte, so a length that the rest cannot hold is never allocated.
        double elements = lengths.Aggregate(1.0, (product, length) => product * length);
        if (elements > input.BaseStream.Length - input.BaseStream.Position)
            throw new InvalidDataException("An array is longer than the piece.");
        return Array.CreateInstance(type.GetElementType()!, lengths);
    }

    private void Fill(object value, Type type)
    {
        if (PieceTypes.IsScalar(type))
            FillScalar(value, type);
        else if (value is Array array)
            FillElements(array, type.GetElementType()!);
        else if (PieceTypes.IsHashed(type))
            ReadHashTable(value);
        else
            FillFields(value, type);
    }

    // The box may already be in use, so its content is replaced. That lies where the field of a StrongBox does.
    private void FillScalar(object box, Type type)
    {
        ref byte content = ref Unsafe.As<StrongBox<byte>>(box).Value;
        input.ReadExactly(MemoryMarshal.CreateSpan(ref content, RuntimeHelpers.SizeOf(type.TypeHandle)));
    }

    private void FillElements(Array array, Type element)
    {
        if (PieceTypes.IsFlat(element))
        {
            input.ReadExactly(PieceTypes.Memory(array));
            return;
        }
        if (_entryTypes.TryGetValue(array, out var entryType))
        {
            for (int i = 0; i < array.Length; i++)
                array.SetValue(ReadReference(entryType), i);
            return;
        }

        foreach (int[] index in PieceTypes.Indices(array))
            array.SetValue(Read(element), index);
    }

    private void ReadHashTable(object table)
    {
        var type = table.GetType();
        object? comparer = Read(HashTable.ComparerType(type));
        object[] entries = (object[])Read(typeof(object[]))!;
        _entryTypes[entries] = HashTable.Collection(type).GetGenericArguments()[0];
        _unbuiltTables.Push(new(table, comparer, entries));
    }

    private void FillFields(object value, Type type)
    {
        foreach (var field in PieceTypes.Fields(type))
            field.SetValue(value, Read(field.FieldType));
    }

    /// <summary>A dictionary or set whose constructor has not run, and what it is to hold.</summary>
    private sealed record HashTable(object Instance, object? Comparer, object[] Entries)
    {
        public static Type ComparerType(Type table) =>
            typeof(IEqualityComparer<>).MakeGenericType(table.GetGenericArguments()[0]);

        public static Type Collection(Type table) => table.GetInterface("ICollection`1")!;

        public void Build()
        {
            var type = Instance.GetType();
            type.GetConstructor([ComparerType(type)])!.Invoke(Instance, [Comparer]);

            var add = Collection(type).GetMethod("Add")!;
            foreach (object entry in Entries)
                add.Invoke(Instance, [entry]);
        }
    }
}
