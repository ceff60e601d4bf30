using System.Runtime.InteropServices;

namespace Avo.Core.Numerics;

/// <summary>Reads what <see cref="PieceWriter"/> wrote.</summary>
internal sealed class PieceReader(BinaryReader input)
{
    private readonly List<object> _objects = [];
    private readonly List<Type> _types = [];
    private readonly Stack<Action> _tables = [];

    public object? ReadAll()
    {
        object? root = Read(typeof(object));
        for (int next = 0; next < _objects.Count; next++)
        {
            if (_objects[next] is not string)
                Fill(_objects[next], _objects[next].GetType());
        }
        while (_tables.TryPop(out var fill))
            fill();
        return root;
    }

    private object? Read(Type declared)
    {
        if (Nullable.GetUnderlyingType(declared) is { } inner)
            return input.ReadBoolean() ? Read(inner) : null;
        if (declared.IsValueType)
            return Fill(RuntimeHelpers.GetUninitializedObject(declared), declared);
        if (input.Read7BitEncodedInt() is var code and not 1)
            return code == 0 ? null : _objects[code - 2];
        int index = input.Read7BitEncodedInt();
        if (index == _types.Count)
            _types.Add(
                PieceCodec.Resolve(input.ReadString()) is var found
                && input.ReadString() == PieceCodec.Shape(found)
                && !PieceCodec.IsLive(found)
                    ? found
                    : throw new InvalidDataException($"{found} has changed.")
            );
        var type = _types[index];
        _objects.Add(
            type == typeof(string) ? input.ReadString()
            : type.IsArray
                ? Array.CreateInstance(
                    type.GetElementType()!,
                    [.. Enumerable.Range(0, type.GetArrayRank()).Select(_ => input.Read7BitEncodedInt())]
                )
            : RuntimeHelpers.GetUninitializedObject(type)
        );
        return _objects[^1];
    }

    private object Fill(object value, Type type)
    {
        if (type.IsPrimitive || type.IsEnum)
        {
            var one = Array.CreateInstance(type, 1);
            input.ReadExactly(PieceCodec.Memory(one));
            // The box is already in use, so its content is replaced.
            PieceCodec
                .Memory(one)
                .CopyTo(
                    MemoryMarshal.CreateSpan(ref Unsafe.As<StrongBox<byte>>(value).Value, PieceCodec.Memory(one).Length)
                );
        }
        else if (value is Array flat && PieceCodec.IsFlat(type.GetElementType()!))
        {
            input.ReadExactly(PieceCodec.Memory(flat));
        }
        else if (value is Array array)
        {
            foreach (int[] index in PieceCodec.Indices(array))
                array.SetValue(Read(type.GetElementType()!), index);
        }
        else if (PieceCodec.IsHashed(type))
        {
            var (comparer, entries) = (Read(typeof(object)), (object[])Read(typeof(object))!);
            _tables.Push(() =>
            {
                type.GetConstructor([typeof(IEqualityComparer<>).MakeGenericType(type.GetGenericArguments()[0])])!
                    .Invoke(value, [comparer]);
                var add = type.GetInterface("ICollection`1")!.GetMethod("Add")!;
                Array.ForEach(entries, entry => add.Invoke(value, [entry]));
            });
        }
        else
        {
            foreach (var field in PieceCodec.Fields(type))
                field.SetValue(value, Read(field.FieldType));
        }
        return value;
    }
}
