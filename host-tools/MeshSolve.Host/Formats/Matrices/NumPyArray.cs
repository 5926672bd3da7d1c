using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace MeshSolve.Formats.Matrices;

/// <summary>One array in NumPy's .npy format. Its header is matched against patterns and never evaluated.</summary>
internal sealed partial class NumPyArray
{
    private const int LongestHeader = 1 << 16;

    private readonly Func<string, InvalidInputException> _error;
    private readonly bool _isByColumn;
    private readonly bool _isBigEndian;
    private readonly char _kind;
    private readonly int _itemBytes;
    private byte[] _data = [];

    /// <summary>Reads the header. <see cref="Load"/> reads the data that follows it.</summary>
    public NumPyArray(Stream stream, Func<string, InvalidInputException> error)
    {
        _error = error;
        string header = ReadHeader(stream);
        var (type, order, shape) = (TypeField().Match(header), OrderField().Match(header), ShapeField().Match(header));
        if (!order.Success || !shape.Success)
        {
            throw Damaged();
        }

        _isByColumn = order.Groups[1].Value == "True";
        _isBigEndian = type.Groups["order"].Value == ">";
        _kind = type.Success ? type.Groups["kind"].Value[0] : 'O';
        _itemBytes = (int.TryParse(type.Groups["size"].ValueSpan, out int size) ? size : 0) * (_kind == 'U' ? sizeof(int) : 1);
        Shape = [.. shape.Groups["length"].Captures.Select(length => int.TryParse(length.ValueSpan, out int count) ? count : int.MaxValue)];
    }

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public int[] Shape { get; }

    /// <summary>The number of items, once they are loaded.</summary>
    public int Count { get; private set; }

    public bool IsText => _kind is 'S' or 'U';

    public bool IsNumeric => (_kind, _itemBytes) is ('f', 2 or 4 or 8) or ('c', 8 or 16) or ('i' or 'u', 1 or 2 or 4 or 8) or ('b', 1);

    public string Text => (_kind == 'S' ? Encoding.ASCII : new UTF32Encoding(_isBigEndian, false)).GetString(_data).Trim('\0');

    /// <summary>An item by its place in memory.</summary>
    public Complex this[int index]
    {
        get
        {
            var item = _data.AsSpan(index * _itemBytes, _itemBytes);
            var value = _kind == 'c' ? new Complex(Real(item[..(_itemBytes / 2)]), Real(item[(_itemBytes / 2)..])) : Real(item);
            return Complex.IsFinite(value) ? value : throw _error($"Item {index + 1} is not finite. Replace it with a finite number.");
        }
    }

    /// <summary>An item by its indices, whichever order the array is stored in.</summary>
    public Complex At(params ReadOnlySpan<int> indices)
    {
        int place = 0;
        for (int i = 0; i < indices.Length; i++)
        {
            int axis = _isByColumn ? indices.Length - 1 - i : i;
            place = (place * Shape[axis]) + indices[axis];
        }

        return this[place];
    }

    /// <summary>Memory grows with the data that is really there, whatever the header claims.</summary>
    public NumPyArray Load(Stream stream)
    {
        if (!IsNumeric && !IsText)
        {
            throw _error(_kind == 'O'
                ? "The array holds Python objects or records, which are never unpickled. Save plain numbers with numpy.save, " +
                    "or a sparse matrix with scipy.sparse.save_npz."
                : "The array's type is not read. Save it as float64 or complex128.");
        }

        double count = Shape.Aggregate(1.0, (product, length) => product * length);
        if (count > InputLimits.Entries || count * _itemBytes > InputLimits.UnpackedBytes)
        {
            throw _error($"The array claims {count:N0} entries, and the limit is {InputLimits.Entries:N0}.");
        }

        Count = (int)count;
        long bytes = (long)Count * _itemBytes;
        byte[] buffer = new byte[1 << 16];
        using var data = new MemoryStream();
        while (data.Length <= bytes && stream.Read(buffer) is > 0 and var read)
        {
            data.Write(buffer, 0, read);
        }

        _data = data.ToArray();
        return _data.Length == bytes ? this : throw _error(_data.Length < bytes
            ? "The array ends before the size that its header gives. It may be cut short."
            : "There is more data than the array's header gives. Save one array in a file.");
    }

    private string ReadHeader(Stream stream)
    {
        byte[] Take(int count)
        {
            byte[] bytes = new byte[count];
            return stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count ? bytes : throw Damaged();
        }

        byte[] start = Take(Magic.Length + 2);
        long length = !start.AsSpan().StartsWith(Magic) ? long.MaxValue
            : start[Magic.Length] == 1 ? BinaryPrimitives.ReadUInt16LittleEndian(Take(2))
            : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));
        return length <= LongestHeader ? Encoding.Latin1.GetString(Take((int)length)) : throw Damaged();
    }

    private double Real(ReadOnlySpan<byte> stored)
    {
        Span<byte> bytes = stackalloc byte[sizeof(double)];
        stored.CopyTo(bytes);
        if (_isBigEndian == BitConverter.IsLittleEndian)
        {
            bytes[..stored.Length].Reverse();
        }

        return (_kind, stored.Length) switch
        {
            ('f' or 'c', 8) => MemoryMarshal.Read<double>(bytes),
            ('f' or 'c', 4) => MemoryMarshal.Read<float>(bytes),
            ('f', _) => (double)MemoryMarshal.Read<Half>(bytes),
            ('i', 8) => MemoryMarshal.Read<long>(bytes),
            ('i', 4) => MemoryMarshal.Read<int>(bytes),
            ('i', 2) => MemoryMarshal.Read<short>(bytes),
            ('i', _) => (sbyte)bytes[0],
            (_, 8) => MemoryMarshal.Read<ulong>(bytes),
            (_, 4) => MemoryMarshal.Read<uint>(bytes),
            (_, 2) => MemoryMarshal.Read<ushort>(bytes),
            _ => bytes[0],
        };
    }

    private InvalidInputException Damaged() => _error("The .npy header is damaged. Save the array again.");

    [GeneratedRegex(@"['""]descr['""]\s*:\s*['""](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[0-9]{0,4})")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"['""]fortran_order['""]\s*:\s*(True|False)")]
    private static partial Regex OrderField();

    [GeneratedRegex(@"['""]shape['""]\s*:\s*\((?>\s*(?<length>[0-9]+)L?\s*,?){0,32}\s*\)")]
    private static partial Regex ShapeField();
}
