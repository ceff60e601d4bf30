using System.Runtime.InteropServices;

namespace Avo.Core.Numerics;

/// <summary>
/// Reads what <see cref="PieceWriter"/> wrote. Each object is made empty where it is first met, and filled in its turn.
/// </summary>
internal sealed class PieceReader(BinaryReader input)
{
    private readonly List<object> _objects = [];
    private readonly List<Type> _types = [];

    // A key can be hashed only once it is filled, so hash tables are built last, the innermost first.
    private readonly Stack<HashTable> _unbuiltTables = [];

    public object? ReadAll()
    {
        object? root = Read(typeof(object));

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
            return ReadReference();

        object box = RuntimeHelpers.GetUninitializedObject(declared);
        Fill(box, declared);
        return box;
    }

    private object? ReadReference()
    {
        int code = input.Read7BitEncodedInt();
        if (code == PieceWriter.NullCode)
            return null;
        if (code != PieceWriter.NewObjectCode)
            return _objects[code - PieceWriter.FirstKnownObjectCode];

        object value = NewObject(ReadType());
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

        foreach (int[] index in PieceTypes.Indices(array))
            array.SetValue(Read(element), index);
    }

    private void ReadHashTable(object table)
    {
        object? comparer = Read(typeof(object));
        object[] entries = (object[])Read(typeof(object))!;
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
        public void Build()
        {
            var type = Instance.GetType();
            var comparerType = typeof(IEqualityComparer<>).MakeGenericType(type.GetGenericArguments()[0]);
            type.GetConstructor([comparerType])!.Invoke(Instance, [Comparer]);

            var add = type.GetInterface("ICollection`1")!.GetMethod("Add")!;
            foreach (object entry in Entries)
                add.Invoke(Instance, [entry]);
        }
    }
}
