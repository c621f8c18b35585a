using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>Small steps that the row kernels share, at the CPU's own vector width. All run on to a whole vector.</summary>
internal static unsafe class Rows
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> MultiplyRound(Vector<short> a, Vector<short> b)
    {
        if (Vector<short>.Count == Narrow.Count)
        {
            return Narrow.MultiplyRound(a.AsVector128(), b.AsVector128()).AsVector();
        }

        if (Vector<short>.Count == Wide.Count && Wide.IsSupported)
        {
            return Wide.MultiplyRound(a.AsVector256(), b.AsVector256()).AsVector();
        }

        var half = new Vector<int>(1 << 14);
        return Vector.Narrow(
            ((Vector.WidenLower(a) * Vector.WidenLower(b)) + half) >> 15,
            ((Vector.WidenUpper(a) * Vector.WidenUpper(b)) + half) >> 15);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> ClampToSamples(Vector<short> value) =>
        Vector.Min(Vector.Max(value, new Vector<short>(Samples.Min)), new Vector<short>(Samples.Max));

    /// <summary>Interleaves even and odd values as 16-bit lanes, each held to that range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> ZipSaturating(Vector<int> even, Vector<int> odd)
    {
        if (Avx2.IsSupported && Vector<short>.Count == Wide.Count)
        {
            var order = Vector256.Create(Vector128.Create((byte)0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15));
            var packed = Avx2.PackSignedSaturate(even.AsVector256(), odd.AsVector256());
            return Avx2.Shuffle(packed.AsByte(), order).AsInt16().AsVector();
        }

        Vector<int> low = new(short.MinValue), high = new(short.MaxValue);
        (even, odd) = (Vector.Min(Vector.Max(even, low), high), Vector.Min(Vector.Max(odd, low), high));
        return ((even & new Vector<int>(ushort.MaxValue)) | (odd << 16)).As<int, short>();
    }

    /// <summary>Loads mask bytes as 16-bit lanes of all zeros or all ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> LoadMask(byte* mask) => Wide.IsSupported && Vector<short>.Count == Wide.Count
        ? Wide.LoadMask(mask).AsVector()
        : Vector.WidenLower(Vector.Load((sbyte*)mask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void WidenMask(byte* mask, int* lanes, int count)
    {
        for (int x = 0; x < count; x += Vector<short>.Count)
        {
            if (Avx2.IsSupported && Vector<short>.Count == Wide.Count)
            {
                Avx2.ConvertToVector256Int32((sbyte*)mask + x).Store(lanes + x);
                Avx2.ConvertToVector256Int32((sbyte*)mask + x + Vector<int>.Count).Store(lanes + x + Vector<int>.Count);
                continue;
            }

            var wide = LoadMask(mask + x);
            Vector.WidenLower(wide).Store(lanes + x);
            Vector.WidenUpper(wide).Store(lanes + x + Vector<int>.Count);
        }
    }

    public static void Interleave(int* even, int* odd, int* target, int pairs)
    {
        for (int x = 0; x < pairs; x += Vector<int>.Count)
        {
            if (Avx2.IsSupported && Vector<int>.Count == Vector256<int>.Count)
            {
                Vector256<int> a = Vector256.Load(even + x), b = Vector256.Load(odd + x);
                Vector256<int> low = Avx2.UnpackLow(a, b), high = Avx2.UnpackHigh(a, b);
                low.GetLower().Store(target + (2 * x));
                high.GetLower().Store(target + (2 * x) + 4);
                low.GetUpper().Store(target + (2 * x) + 8);
                high.GetUpper().Store(target + (2 * x) + 12);
            }
            else
            {
                Vector<uint> a = Vector.Load((uint*)even + x), b = Vector.Load((uint*)odd + x);
                (Vector.WidenLower(a) | (Vector.WidenLower(b) << 32)).Store((ulong*)target + x);
                (Vector.WidenUpper(a) | (Vector.WidenUpper(b) << 32)).Store((ulong*)target + x + Vector<ulong>.Count);
            }
        }
    }

    public static void Deinterleave(int* source, int* even, int* odd, int pairs)
    {
        for (int x = 0; x < pairs; x += Vector<int>.Count)
        {
            Vector<ulong> a = Vector.Load((ulong*)source + x), b = Vector.Load((ulong*)source + x + Vector<ulong>.Count);
            Vector.Narrow(a, b).Store((uint*)even + x);
            Vector.Narrow(a >> 32, b >> 32).Store((uint*)odd + x);
        }
    }
}
