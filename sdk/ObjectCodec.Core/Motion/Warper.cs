using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>Predicts planes through a displacement per pixel, with 8x8 taps at sixteenths of a sample (warping.md).</summary>
internal static unsafe class Warper
{
    /// <summary>The share that takes only the second reference; 0 takes only the first.</summary>
    public const int FullShare = 1 << ShareBits;

    private const int ShareBits = 6;
    private const int Taps = 8;
    private const int TapsBefore = 3;
    private const int Phases = 1 << MotionVector.FractionBits;
    private const int KernelBits = 14;

    // The product of two 7-bit taps fits 16 bits, so each pair of phases has a whole kernel and a sample is rounded once.
    private static readonly short[] Kernels = MultiplyFilters(SpecTable.Read("warp-filter"));

    /// <summary>Predicts every plane from one reference, or from two, with a field for each.</summary>
    /// <param name="references">The pictures to predict from.</param>
    /// <param name="fields">A field over the object's box for each reference, or null for one that is not used.</param>
    /// <param name="targets">The planes to fill.</param>
    /// <param name="shares">With two fields, the second reference's share at each pixel of the box; null for halves.</param>
    public static void Predict(
        ReferencePicture[] references, DisplacementField?[] fields, SamplePlane[] targets, Plane<byte>? shares = null)
    {
        for (int plane = 0; plane < targets.Length; plane++)
        {
            if (fields is [{ } first, { } second])
            {
                Blend(references[0].Planes[plane], first, references[1].Planes[plane], second, shares, targets[plane]);
            }
            else
            {
                int used = fields[0] is null ? 1 : 0;
                Warp(references[used].Planes[plane], fields[used]!, targets[plane]);
            }
        }
    }

    /// <summary>Predicts one plane from one reference.</summary>
    public static void Warp(SamplePlane reference, DisplacementField field, SamplePlane target)
    {
        for (int y = 0; y < target.Box.Height; y++)
        {
            var source = new SourceRow(reference, field, target, y);
            short* row = target.Samples.Row(y);
            for (int x = 0; x < target.Box.Width; x++)
            {
                row[x] = (short)source.At(x);
            }
        }
    }

    /// <summary>The value at a position in sixteenths of a sample from the plane's corner; any position may be asked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Interpolate(Plane<short> plane, int x, int y)
    {
        // The kernel of a whole position is a single tap.
        if (((x | y) & (Phases - 1)) == 0)
        {
            return plane.Clamped(x >> MotionVector.FractionBits, y >> MotionVector.FractionBits);
        }

        int left = (x >> MotionVector.FractionBits) - TapsBefore, top = (y >> MotionVector.FractionBits) - TapsBefore;
        int phases = ((y & (Phases - 1)) * Phases) + (x & (Phases - 1));
        ref short kernel = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Kernels), phases * Taps * Taps);
        int sum = (left | top | (plane.Width - Taps - left) | (plane.Height - Taps - top)) >= 0
            ? Convolve(plane.Row(top) + left, plane.Stride, ref kernel)
            : ConvolveAtEdge(plane, left, top, ref kernel);
        return Math.Clamp((sum + (1 << (KernelBits - 1))) >> KernelBits, Samples.Min, Samples.Max);
    }

    private static void Blend(
        SamplePlane first, DisplacementField firstField, SamplePlane second, DisplacementField secondField, Plane<byte>? shares,
        SamplePlane target)
    {
        for (int y = 0; y < target.Box.Height; y++)
        {
            SourceRow a = new(first, firstField, target, y), b = new(second, secondField, target, y);
            byte* shareRow = shares is { } each ? a.RowOf(each) : null;
            short* row = target.Samples.Row(y);
            for (int x = 0; x < target.Box.Width; x++)
            {
                int share = shareRow is null ? FullShare / 2 : shareRow[x << target.ShiftX];
                int sum = (share == FullShare ? 0 : a.At(x) * (FullShare - share)) + (share == 0 ? 0 : b.At(x) * share);
                row[x] = (short)((sum + (FullShare / 2)) >> ShareBits);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Convolve(short* samples, nint stride, ref short kernel)
    {
        short* lower = samples + (4 * stride);
        return Vector128.Sum(
            Products(samples, ref kernel, 0) + Products(samples + stride, ref kernel, 1)
            + Products(samples + (2 * stride), ref kernel, 2) + Products(samples + (3 * stride), ref kernel, 3)
            + Products(lower, ref kernel, 4) + Products(lower + stride, ref kernel, 5)
            + Products(lower + (2 * stride), ref kernel, 6) + Products(lower + (3 * stride), ref kernel, 7));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Products(short* samples, ref short kernel, nuint row)
    {
        Vector128<short> values = Vector128.Load(samples), taps = Vector128.LoadUnsafe(ref kernel, row * Taps);
        return Sse2.IsSupported
            ? Sse2.MultiplyAddAdjacent(values, taps)
            : (Vector128.WidenLower(values) * Vector128.WidenLower(taps))
                + (Vector128.WidenUpper(values) * Vector128.WidenUpper(taps));
    }

    [SkipLocalsInit]
    private static int ConvolveAtEdge(Plane<short> plane, int left, int top, ref short kernel)
    {
        short* window = stackalloc short[Taps * Taps];
        for (int y = 0; y < Taps; y++)
        {
            short* row = plane.Row(Math.Clamp(top + y, 0, plane.Height - 1));
            for (int x = 0; x < Taps; x++)
            {
                window[(y * Taps) + x] = row[Math.Clamp(left + x, 0, plane.Width - 1)];
            }
        }

        return Convolve(window, Taps, ref kernel);
    }

    private static short[] MultiplyFilters(int[] filters)
    {
        var kernels = new short[Phases * Phases * Taps * Taps];
        for (int i = 0; i < kernels.Length; i++)
        {
            int column = i % Taps, row = i / Taps % Taps, phaseX = i / (Taps * Taps) % Phases;
            int phaseY = i / (Taps * Taps * Phases);
            kernels[i] = (short)(filters[(phaseX * Taps) + column] * filters[(phaseY * Taps) + row]);
        }

        return kernels;
    }

    /// <summary>One row of a target plane, as one reference predicts it.</summary>
    private readonly struct SourceRow
    {
        private readonly Plane<short> samples;
        private readonly short* across, down;
        private readonly int fieldX, fieldY, shiftX, shiftY, originX, originY;

        public SourceRow(SamplePlane reference, DisplacementField field, SamplePlane target, int y)
        {
            (samples, shiftX, shiftY) = (reference.Samples, target.ShiftX, target.ShiftY);
            (fieldX, fieldY) = ((target.Box.X << shiftX) - field.Box.X, ((target.Box.Y + y) << shiftY) - field.Box.Y);
            (originX, originY) = ((target.Box.X - reference.Box.X) * Phases, (target.Box.Y + y - reference.Box.Y) * Phases);
            across = RowOf(field.X);
            down = RowOf(field.Y);
        }

        public T* RowOf<T>(Plane<T> overField)
            where T : unmanaged => overField.Row(fieldY) + fieldX;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int At(int x) => Interpolate(
            samples,
            originX + (x * Phases) + ((across[x << shiftX] + ((1 << shiftX) >> 1)) >> shiftX),
            originY + ((down[x << shiftX] + ((1 << shiftY) >> 1)) >> shiftY));
    }
}
