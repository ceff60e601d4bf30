using System.Collections;

namespace Avo.Core.Numerics;

/// <summary>
/// Writes each object once, breadth first, so that sharing and cycles are kept and a long list needs no deep stack.
/// Where an object is first met, its type and size are written; its content follows when its turn comes.
/// </summary>
/// <param name="output">Takes the bytes.</param>
/// <param name="onlyToHash">Whether they will never be read, so that what cannot be copied may be described.</param>
internal sealed class PieceWriter(BinaryWriter output, bool onlyToHash)
{
    // A reference is written as one of these codes. An object met before has the last, plus its number.
    public const int NullCode = 0;
    public const int NewObjectCode = 1;
    public const int FirstKnownObjectCode = 2;

    // Objects and types are numbered in the order that they are met.
    private readonly Dictionary<object, int> _objects = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, int> _types = [];
    private readonly Queue<object> _waiting = [];

    public void WriteAll(object? root)
    {
        Write(root, typeof(object));
        while (_waiting.TryDequeue(out object? value))
            WriteContent(value, value.GetType());
        output.Flush();
    }

    /// <summary>Writes a field or an element: a struct in place, and an object as a reference.</summary>
    private void Write(object? value, Type declared)
    {
        if (Nullable.GetUnderlyingType(declared) is { } inner)
        {
            output.Write(value is not null);
            if (value is not null)
                WriteContent(value, inner);
        }
        else if (declared.IsValueType)
        {
            WriteContent(value!, declared);
        }
        else
        {
            WriteReference(onlyToHash ? StandInForHash(value) : value);
        }
    }

    /// <summary>What is hashed in place of a value that cannot be copied; any other value itself.</summary>
    private object? StandInForHash(object? value)
    {
        if (value is null)
            return null;
        if (value is IIdentified identified)
            return identified.Identity;
        if (value is Delegate function)
            return new[] { function.Method.ToString(), function.Target };

        // A type that was written before is not live, which saves asking again.
        var type = value.GetType();
        return !_types.ContainsKey(type) && PieceTypes.IsLive(type) ? type.Name : value;
    }

    private void RequireRoomFor(long bytes)
    {
        if (!onlyToHash && output.BaseStream.Position + bytes > PieceCodec.MaxBytes)
        {
            throw new AvoException(
                "A result is over 2 GB, the limit for one that is stored or sent to another rank. "
                    + "Split the work into more items, or end each with a stage that keeps less."
            );
        }
    }

    private void WriteReference(object? value)
    {
        RequireRoomFor(0);
        if (value is null)
            output.Write7BitEncodedInt(NullCode);
        else if (_objects.TryGetValue(value, out int number))
            output.Write7BitEncodedInt(FirstKnownObjectCode + number);
        else
            WriteNewObject(value);
    }

    private void WriteNewObject(object value)
    {
        _objects.Add(value, _objects.Count);
        output.Write7BitEncodedInt(NewObjectCode);
        WriteType(value.GetType());

        // A string cannot be made empty and filled later.
        if (value is string text)
        {
            output.Write(text);
            return;
        }

        if (value is Array array)
        {
            for (int axis = 0; axis < array.Rank; axis++)
                output.Write7BitEncodedInt(array.GetLength(axis));
        }
        _waiting.Enqueue(value);
    }

    /// <summary>Writes a type's number; and, the first time, its name and shape.</summary>
    private void WriteType(Type type)
    {
        bool isNew = _types.TryAdd(type, _types.Count);
        output.Write7BitEncodedInt(_types[type]);
        if (!isNew)
            return;

        if (PieceTypes.IsLive(type))
        {
            throw new AvoException(
                $"A result holds a {type.Name}, which cannot be sent to another rank or stored. "
                    + $"End the item with a stage that keeps only the numbers that you need."
            );
        }
        output.Write(type.ToString());
        output.Write(PieceTypes.Shape(type));
    }

    private void WriteContent(object value, Type type)
    {
        if (PieceTypes.IsScalar(type))
            WriteScalar(value, type);
        else if (value is Array array)
            WriteElements(array, type.GetElementType()!);
        else if (PieceTypes.IsHashed(type))
            WriteHashTable(value, type);
        else
            WriteFields(value, type);
    }

    // An array of one gives the bytes of a scalar of any type.
    private void WriteScalar(object value, Type type)
    {
        var one = Array.CreateInstance(type, 1);
        one.SetValue(value, 0);
        output.Write(PieceTypes.Memory(one));
    }

    private void WriteElements(Array array, Type element)
    {
        // The padding in an array of structs is not part of their values, and must not reach a hash.
        bool asMemory = onlyToHash ? element.IsPrimitive : PieceTypes.IsFlat(element);
        if (asMemory)
        {
            long size = PieceTypes.SizeOf(array);
            RequireRoomFor(size);
            for (long start = 0; start < size; start += PieceCodec.MaxBytes)
                output.Write(PieceTypes.Memory(array, start));
            return;
        }

        foreach (int[] index in PieceTypes.Indices(array))
            Write(array.GetValue(index), element);
    }

    private void WriteHashTable(object table, Type type)
    {
        object? comparer = type.GetProperty("Comparer")!.GetValue(table);
        object[] entries = ((IEnumerable)table).Cast<object>().ToArray();
        Write(comparer, typeof(object));
        Write(entries, typeof(object));
    }

    private void WriteFields(object value, Type type)
    {
        foreach (var field in PieceTypes.Fields(type))
            Write(field.GetValue(value), field.FieldType);
    }
}
