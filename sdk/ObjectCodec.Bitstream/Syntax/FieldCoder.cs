namespace ObjectCodec.Bitstream;

/// <summary>Hears each syntax element of the container, by its name in the specification.</summary>
internal delegate void SyntaxObserver(string name, long value);

/// <summary>Gives the value to write in place of a syntax element's own.</summary>
internal delegate long SyntaxOverride(string name, long value);

/// <summary>
/// Reads or writes the bit fields of one part. Each method takes the value to write, which a reader ignores, and returns the
/// value coded, so that the syntax is stated once for both directions.
/// </summary>
internal sealed class FieldCoder
{
    private const int MaxPrefix = 40;
    private readonly byte[] _input = [];
    private readonly List<byte>? _output;
    private readonly SyntaxObserver? _observer;
    private readonly SyntaxOverride? _override;
    private readonly long _offset;
    private int _bit;

    public FieldCoder(byte[] body, long offset, SyntaxObserver? observer) =>
        (_input, _offset, _observer) = (body, offset, observer);

    /// <summary>Starts a part to write. With an override, the part may break rules.</summary>
    public FieldCoder(long offset, SyntaxOverride? replace) => (_output, _offset, _override) = ([], offset, replace);

    public bool IsWriting => _output is not null;

    public bool MayBreakRules => _override is not null;

    public int ByteCount => _bit >> 3;

    /// <summary>The object that errors name.</summary>
    public int? ObjectId { get; set; }

    public bool Flag(string name, bool value) => Bits(name, 1, value ? 1 : 0) != 0;

    public int Bits(string name, int count, int value)
    {
        if (IsWriting && !MayBreakRules && count < 32 && (uint)value >> count != 0)
        {
            throw new ArgumentOutOfRangeException(name, value, $"The value must fit {count} bits.");
        }

        return (int)Report(name, Raw(count, _override?.Invoke(name, (uint)value) ?? (uint)value));
    }

    /// <summary>An exponential Golomb code of the given order.</summary>
    public long Unsigned(string name, long value, int order = 0) =>
        Report(name, Golomb(_override?.Invoke(name, value) ?? value, order));

    public long Signed(string name, long value)
    {
        value = _override?.Invoke(name, value) ?? value;
        long code = Golomb(value > 0 ? (2 * value) - 1 : -2 * value, 0);
        return Report(name, (code & 1) != 0 ? (code + 1) / 2 : -code / 2);
    }

    public void Align() => Require(Bits("zero_bits", -_bit & 7, 0) == 0, "zero-bits", "Padding bits are not zero");

    /// <summary>Ends the part, and returns its body.</summary>
    public byte[] Finish()
    {
        ObjectId = null;
        Align();
        Require(IsWriting || _bit == 8 * _input.Length, "part-fields", "A part is longer than its fields");
        return _output?.ToArray() ?? _input;
    }

    public void Require(bool holds, string rule, string cause)
    {
        if (!holds && !MayBreakRules)
        {
            throw StreamErrors.Broken(rule, cause, _offset, ObjectId);
        }
    }

    /// <summary>Refuses a value that is reserved for later versions.</summary>
    public void RequireKnown(bool known, string name, long value)
    {
        if (!known && !MayBreakRules)
        {
            throw StreamErrors.Unknown($"{name} {value}");
        }
    }

    private long Report(string name, long value)
    {
        _observer?.Invoke(name, value);
        return value;
    }

    private long Golomb(long value, int order)
    {
        if (IsWriting && !MayBreakRules)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(value);
        }

        long code = Math.Max(value, 0) + (1L << order);
        int prefix = IsWriting ? (int)long.Log2(code) - order : 0;
        int zeros = 0;
        while (Raw(1, zeros == prefix ? 1 : 0) == 0)
        {
            Require(++zeros <= MaxPrefix, "golomb-length", "A number is too long");
        }

        return (1L << (zeros + order)) + Raw(zeros + order, code) - (1L << order);
    }

    private long Raw(int count, long value)
    {
        Require(IsWriting || _bit + count <= 8 * _input.Length, "part-fields", "A part is shorter than its fields");
        long result = 0;
        for (int shift = count - 1; shift >= 0; shift--, _bit++)
        {
            int place = 7 - (_bit & 7);
            int bit = _output is null ? (_input[_bit >> 3] >> place) & 1 : (int)(value >> shift) & 1;
            if (_output is not null)
            {
                if (place == 7)
                {
                    _output.Add(0);
                }

                _output[^1] |= (byte)(bit << place);
            }

            result = (result << 1) | (uint)bit;
        }

        return result;
    }
}
