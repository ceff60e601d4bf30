using System.Collections;
using System.Text;

namespace Avo.Formats;

/// <summary>Cells of text end to end in UTF-8, which takes about the room that they took in their file.</summary>
/// <param name="cells">How many there will be.</param>
/// <param name="bytes">How many bytes they will take.</param>
internal sealed class PackedText(int cells, int bytes) : IReadOnlyList<string>
{
    private readonly int[] _starts = new int[cells + 1];
    private byte[] _bytes = new byte[bytes];

    public int Count { get; private set; }

    public string this[int index] => Encoding.UTF8.GetString(_bytes.AsSpan(_starts[index].._starts[index + 1]));

    public void Add(string cell)
    {
        int start = _starts[Count];
        int end = start + Encoding.UTF8.GetByteCount(cell);
        if (end > _bytes.Length)
            Array.Resize(ref _bytes, Math.Max(end, _bytes.Length + _bytes.Length / 2));
        Encoding.UTF8.GetBytes(cell, _bytes.AsSpan(start));
        _starts[++Count] = end;
    }

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(i => this[i]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
