using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>512 bits, only for use where <see cref="IsSupported"/>.</summary>
internal readonly unsafe struct Widest : ILanes<Vector512<short>>
{
    /// <summary>
    /// A field, because code that asks the CPU itself cannot be compiled ahead for both answers. The runtime says no where
    /// these vectors would lower the clock.
    /// </summary>
    public static readonly bool IsSupported = Avx512BW.IsSupported && Vector512.IsHardwareAccelerated;

    public static int Count => 32;

    public static Vector512<short> All(int value) => Vector512.Create((short)value);

    public static Vector512<short> Load(short* from) => Vector512.Load(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<short> LoadGroups(View<short> table, int* indices) =>
        Vector512.Create(Wide.LoadGroups(table, indices), Wide.LoadGroups(table, indices + 4));

    public static Vector512<short> Load(byte* from) => Avx512BW.ConvertToVector512Int16(Vector256.Load(from));

    public static Vector512<short> LoadMask(byte* from) =>
        Avx512BW.ConvertToVector512Int16(Vector256.Load((sbyte*)from));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<short> LoadMean(byte* one, byte* other) =>
        Avx512BW.ConvertToVector512Int16(Avx2.Average(Vector256.Load(one), Vector256.Load(other)));

    public static void Store(Vector512<short> value, short* to) => value.Store(to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<short> value, byte* to) =>
        Avx512BW.ConvertToVector256Byte(value).Store(to);

    public static Vector512<short> Select(Vector512<short> mask, Vector512<short> first, Vector512<short> second) =>
        Vector512.ConditionalSelect(mask, first, second);

    public static Vector512<short> ShiftLeft(Vector512<short> a, int bits) => a << bits;

    public static Vector512<short> Add(Vector512<short> a, Vector512<short> b) => a + b;

    public static Vector512<short> Subtract(Vector512<short> a, Vector512<short> b) => a - b;

    public static Vector512<short> Multiply(Vector512<short> a, Vector512<short> b) => a * b;

    public static Vector512<short> MultiplyRound(Vector512<short> a, Vector512<short> b) =>
        Avx512BW.MultiplyHighRoundScale(a, b);

    public static Vector512<short> ShiftRight(Vector512<short> a, int bits) => a >> bits;

    public static Vector512<short> And(Vector512<short> a, Vector512<short> b) => a & b;

    public static Vector512<short> Min(Vector512<short> a, Vector512<short> b) => Vector512.Min(a, b);

    public static Vector512<short> Max(Vector512<short> a, Vector512<short> b) => Vector512.Max(a, b);

    public static Vector512<short> Abs(Vector512<short> a) => Vector512.Abs(a);

    public static Vector512<short> ZipLow(Vector512<short> a, Vector512<short> b) => Avx512BW.UnpackLow(a, b);

    public static Vector512<short> ZipHigh(Vector512<short> a, Vector512<short> b) => Avx512BW.UnpackHigh(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<uint> Gather(Vector512<short> a) => Wide.Gather(a.GetLower()) + Wide.Gather(a.GetUpper());
}
