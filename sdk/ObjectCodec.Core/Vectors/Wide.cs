using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>256 bits, only for use where <see cref="IsSupported"/>.</summary>
internal readonly unsafe struct Wide : ILanes<Vector256<short>>
{
    public static bool IsSupported => Avx2.IsSupported;

    public static int Count => 16;

    public static Vector256<short> All(int value) => Vector256.Create((short)value);

    public static Vector256<short> Load(short* from) => Vector256.Load(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> LoadGroups(View<short> table, int* indices) =>
        Vector256.Create(Narrow.LoadGroups(table, indices), Narrow.LoadGroups(table, indices + 2));

    public static Vector256<short> Load(byte* from) => Avx2.ConvertToVector256Int16(from);

    public static Vector256<short> LoadMask(byte* from) => Avx2.ConvertToVector256Int16((sbyte*)from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> LoadMean(byte* one, byte* other) =>
        Avx2.ConvertToVector256Int16(Sse2.Average(Vector128.Load(one), Vector128.Load(other)));

    public static void Store(Vector256<short> value, short* to) => value.Store(to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector256<short> value, byte* to) =>
        Sse2.PackUnsignedSaturate(value.GetLower(), value.GetUpper()).Store(to);

    public static Vector256<short> Select(Vector256<short> mask, Vector256<short> first, Vector256<short> second) =>
        Vector256.ConditionalSelect(mask, first, second);

    public static Vector256<short> ShiftLeft(Vector256<short> a, int bits) => a << bits;

    public static Vector256<short> Add(Vector256<short> a, Vector256<short> b) => a + b;

    public static Vector256<short> Subtract(Vector256<short> a, Vector256<short> b) => a - b;

    public static Vector256<short> Multiply(Vector256<short> a, Vector256<short> b) => a * b;

    public static Vector256<short> MultiplyRound(Vector256<short> a, Vector256<short> b) => Avx2.MultiplyHighRoundScale(a, b);

    public static Vector256<short> ShiftRight(Vector256<short> a, int bits) => a >> bits;

    public static Vector256<short> And(Vector256<short> a, Vector256<short> b) => a & b;

    public static Vector256<short> Min(Vector256<short> a, Vector256<short> b) => Vector256.Min(a, b);

    public static Vector256<short> Max(Vector256<short> a, Vector256<short> b) => Vector256.Max(a, b);

    public static Vector256<short> Abs(Vector256<short> a) => Vector256.Abs(a);

    public static Vector256<short> ZipLow(Vector256<short> a, Vector256<short> b) => Avx2.UnpackLow(a, b);

    public static Vector256<short> ZipHigh(Vector256<short> a, Vector256<short> b) => Avx2.UnpackHigh(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<uint> Gather(Vector256<short> a) => Narrow.Gather(a.GetLower()) + Narrow.Gather(a.GetUpper());
}
