using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>The rows of a plane of coefficients or low-band values.</summary>
internal readonly unsafe struct ValueRows(Plane<int> plane) : IRowSource, IRowSink
{
    public int* Read(int y, int* scratch) => plane.Row(y);

    public void Write(int y, int* row)
    {
        if (row == null)
        {
            plane.Span(y).Clear();
        }
        else
        {
            new Span<int>(row, plane.Width).CopyTo(plane.Span(y));
        }
    }
}

/// <summary>Samples less their prediction, if any, inside a mask. Lossless coding drops the bits below the stream's depth.</summary>
internal readonly unsafe struct DifferenceRows(Plane<short> samples, Plane<short>? prediction, Plane<byte> mask, int dropBits) : IRowSource
{
    public int* Read(int y, int* scratch)
    {
        short* from = samples.Row(y), less = prediction is null ? null : prediction.Row(y);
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

    public void Write(int y, int* row)
    {
        if (row == null && dropBits == 0)
        {
            return;
        }

        short* to = samples.Row(y);
        Vector<int> low = new(-Reach >> dropBits), high = new(Reach >> dropBits);
        Vector<short> half = new((short)((1 << dropBits) >> 1)), kept = new((short)(-1 << dropBits));
        int width = samples.Width;
        if (dropBits == 0)
        {
            for (nint x = 0; x < width; x += Vector<short>.Count)
            {
                var residual = Rows.NarrowSaturating(Vector.Load(row + x), Vector.Load(row + x + Vector<int>.Count));
                Rows.ClampToSamples(Vector.AddSaturate(Vector.Load(to + x), residual)).Store(to + x);
            }

            return;
        }

        for (int x = 0; x < width; x += Vector<short>.Count)
        {
            var value = (Vector.Load(to + x) + half) & kept;
            if (row != null)
            {
                var first = Vector.Min(Vector.Max(Vector.Load(row + x), low), high);
                var second = Vector.Min(Vector.Max(Vector.Load(row + x + Vector<int>.Count), low), high);
                value += Vector.Narrow(first, second) << dropBits;
            }

            Rows.ClampToSamples(value).Store(to + x);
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
