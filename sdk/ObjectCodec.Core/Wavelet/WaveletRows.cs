using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The rows of a plane of coefficients or low-band values.</summary>
internal readonly unsafe struct ValueRows(Plane<int> plane) : IRowSource, IRowSink
{
    public int* Read(int y, int* scratch) => plane.Row(y);

    public void Write(int y, int* even, int* odd)
    {
        if (even == null)
        {
            plane.Span(y).Clear();
        }
        else
        {
            Rows.Interleave(even, odd, plane.Row(y), (plane.Width + 1) / 2);
        }
    }
}

/// <summary>
/// Samples less their prediction, if any, inside a mask. Lossless coding drops the bits below the stream's depth.
/// </summary>
internal readonly unsafe struct DifferenceRows(Plane<short> samples, Plane<short>? prediction, Plane<byte> mask, int dropBits)
    : IRowSource
{
    public int* Read(int y, int* scratch)
    {
        short* from = samples.Row(y), less = prediction is { } predicted ? predicted.Row(y) : null;
        byte* inside = mask.Row(y);
        var half = new Vector<short>((short)((1 << dropBits) >> 1));
        for (int x = 0; x < samples.Width; x += Vector<short>.Count)
        {
            var value = (Vector.Load(from + x) + half) >> dropBits;
            if (less != null)
            {
                value -= (Vector.Load(less + x) + half) >> dropBits;
            }

            value &= Rows.LoadMask(inside + x);
            Vector.WidenLower(value).Store(scratch + x);
            Vector.WidenUpper(value).Store(scratch + x + Vector<int>.Count);
        }

        return scratch;
    }
}

/// <summary>Adds rows of residual to a prediction, which lossless coding first rounds to the stream's depth.</summary>
internal readonly unsafe struct AddingRows(Plane<short> samples, int dropBits) : IRowSink
{
    /// <summary>A residual beyond this saturates the sample anyway.</summary>
    private const int Reach = 1 << Samples.Bits;

    public void Write(int y, int* even, int* odd)
    {
        short* to = samples.Row(y), end = to + samples.Width;
        if (dropBits == 0)
        {
            for (; even != null && to < end; to += Vector<short>.Count, even += Vector<int>.Count, odd += Vector<int>.Count)
            {
                var residual = Rows.ZipSaturating(Vector.Load(even), Vector.Load(odd));
                Rows.ClampToSamples(Vector.AddSaturate(Vector.Load(to), residual)).Store(to);
            }

            return;
        }

        Vector<short> low = new((short)(-Reach >> dropBits)), high = new((short)(Reach >> dropBits));
        Vector<short> half = new((short)((1 << dropBits) >> 1)), kept = new((short)(-1 << dropBits));
        for (int x = 0; to < end; to += Vector<short>.Count, x += Vector<int>.Count)
        {
            var value = (Vector.Load(to) + half) & kept;
            if (even != null)
            {
                var residual = Rows.ZipSaturating(Vector.Load(even + x), Vector.Load(odd + x));
                value += Vector.Min(Vector.Max(residual, low), high) << dropBits;
            }

            Rows.ClampToSamples(value).Store(to);
        }
    }

    /// <summary>Adds a whole plane of residual, which is all 0 if there is none.</summary>
    public void Add(Plane<int>? residual)
    {
        if (residual is null && dropBits == 0)
        {
            return;
        }

        using var halves = new Plane<int>((samples.Width + 1) / 2, 2);
        for (int y = 0; y < samples.Height; y++)
        {
            if (residual is { } values)
            {
                Rows.Deinterleave(values.Row(y), halves.Row(0), halves.Row(1), halves.Width);
            }

            Write(y, residual is null ? null : halves.Row(0), halves.Row(1));
        }
    }
}

/// <summary>Sends one level's low band to a plane of its own and its high bands to their places in the layout.</summary>
internal readonly unsafe struct BandStore(SubbandLayout layout, int level, Plane<int> low, Plane<int> bands) : IBandSink
{
    private readonly (int X, int Y) pitch = layout.Pitch(level);

    public void Write(int orientation, int y, int* row, int count)
    {
        int* to = orientation == 0 ? low.Row(y) : bands.Row(y + ((orientation >> 1) * pitch.Y)) + ((orientation & 1) * pitch.X);
        new Span<int>(row, count).CopyTo(new Span<int>(to, count));
    }
}
