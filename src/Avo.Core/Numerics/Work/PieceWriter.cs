using System.Collections;

namespace Avo.Core.Numerics;

/// <summary>Writes each object once, breadth first, so that sharing and cycles are kept and a long list needs no deep stack.</summary>
internal sealed class PieceWriter(BinaryWriter output, bool onlyToHash)
{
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
            WriteReference(
                !onlyToHash
                    ? value
                    : value switch
                    {
                        IIdentified identified => identified.Identity,
                        Delegate function => new[] { function.Method.ToString(), function.Target },
                        not null when !IsKnown(value.GetType()) && PieceCodec.IsLive(value.GetType()) => value
                            .GetType()
                            .Name,
                        _ => value,
                    }
            );
        }
    }

    private bool IsKnown(Type type) => _types.ContainsKey(type);

    private void WriteReference(object? value)
    {
        int known = 0;
        output.Write7BitEncodedInt(
            value is null ? 0
            : _objects.TryGetValue(value, out known) ? known + 2
            : 1
        );
        if (value is null || !_objects.TryAdd(value, _objects.Count))
            return;
        var type = value.GetType();
        output.Write7BitEncodedInt(_types.GetValueOrDefault(type, _types.Count));
        if (_types.TryAdd(type, _types.Count))
        {
            output.Write(
                PieceCodec.IsLive(type)
                    ? throw new AvoException(
                        $"A result holds a {type.Name}, which cannot be sent to another rank or stored. End the item with a stage that keeps only the numbers that you need."
                    )
                    : type.ToString()
            );
            output.Write(PieceCodec.Shape(type));
        }
        if (value is string text)
            output.Write(text);
        else
            _waiting.Enqueue(value);
        for (int axis = 0; value is Array array && axis < array.Rank; axis++)
            output.Write7BitEncodedInt(array.GetLength(axis));
    }

    private void WriteContent(object value, Type type)
    {
        if (type.IsPrimitive || type.IsEnum)
        {
            var one = Array.CreateInstance(type, 1);
            one.SetValue(value, 0);
            output.Write(PieceCodec.Memory(one));
        }
        // The padding in an array of structs is not part of their values, and must not reach a hash.
        else if (
            value is Array flat
            && type.GetElementType() is { } element
            && (onlyToHash ? element.IsPrimitive : PieceCodec.IsFlat(element))
        )
        {
            output.Write(PieceCodec.Memory(flat));
        }
        else if (value is Array array)
        {
            foreach (int[] index in PieceCodec.Indices(array))
                Write(array.GetValue(index), type.GetElementType()!);
        }
        else if (PieceCodec.IsHashed(type))
        {
            Write(type.GetProperty("Comparer")!.GetValue(value), typeof(object));
            Write(((IEnumerable)value).Cast<object>().ToArray(), typeof(object));
        }
        else
        {
            foreach (var field in PieceCodec.Fields(type))
                Write(field.GetValue(value), field.FieldType);
        }
    }
}
