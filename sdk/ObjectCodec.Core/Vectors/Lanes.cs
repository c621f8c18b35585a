using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>
/// 16-bit lanes of one vector width, so that a block kernel is written once for wide columns and a narrow rest.
/// </summary>
internal unsafe interface ILanes<T>
    where T : struct
{
    static abstract int Count { get; }

    static abstract T All(int value);

    static abstract T Load(short* from);

    /// <summary>Loads bytes and widens them without sign.</summary>
    static abstract T Load(byte* from);

    /// <summary>Loads each group of eight lanes from its own place. Narrow lanes are one group.</summary>
    static abstract T LoadGroups(short* first, short* second);

    /// <summary>The mean of two runs of bytes, rounded up.</summary>
    static abstract T LoadMean(byte* one, byte* other);

    /// <summary>Loads mask bytes as lanes of all zeros or all ones.</summary>
    static abstract T LoadMask(byte* from);

    static abstract void Store(T value, short* to);

    /// <summary>Stores lanes from 0 to 255 as bytes.</summary>
    static abstract void Store(T value, byte* to);

    /// <summary>The first value in the lanes where a mask is all ones, and the second where it is 0.</summary>
    static abstract T Select(T mask, T first, T second);

    static abstract T ShiftLeft(T a, int bits);

    static abstract T Add(T a, T b);

    static abstract T Subtract(T a, T b);

    static abstract T Multiply(T a, T b);

    /// <summary>(a * b + 2^14) >> 15. The two must not both be -2^15, where CPUs differ.</summary>
    static abstract T MultiplyRound(T a, T b);

    static abstract T ShiftRight(T a, int bits);

    static abstract T And(T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    /// <summary>Interleaves the first four lanes of each group of eight.</summary>
    static abstract T ZipLow(T a, T b);

    static abstract T ZipHigh(T a, T b);

    /// <summary>Adds up lanes, taken without sign, into four totals.</summary>
    static abstract Vector128<uint> Gather(T a);
}

internal readonly unsafe struct Narrow : ILanes<Vector128<short>>
{
    public static int Count => 8;

    public static Vector128<short> All(int value) => Vector128.Create((short)value);

    public static Vector128<short> Load(short* from) => Vector128.Load(from);

    public static Vector128<short> LoadGroups(short* first, short* second) => Vector128.Load(first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> Load(byte* from) =>
        Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(ulong*)from).AsByte()).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> LoadMask(byte* from) =>
        Vector128.WidenLower(Vector128.CreateScalarUnsafe(*(ulong*)from).AsSByte());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> LoadMean(byte* one, byte* other) => (Load(one) + Load(other) + Vector128<short>.One) >> 1;

    public static void Store(Vector128<short> value, short* to) => value.Store(to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector128<short> value, byte* to) =>
        *(ulong*)to = Vector128.Narrow(value, value).AsUInt64().ToScalar();

    public static Vector128<short> Select(Vector128<short> mask, Vector128<short> first, Vector128<short> second) =>
        Vector128.ConditionalSelect(mask, first, second);

    public static Vector128<short> ShiftLeft(Vector128<short> a, int bits) => a << bits;

    public static Vector128<short> Add(Vector128<short> a, Vector128<short> b) => a + b;

    public static Vector128<short> Subtract(Vector128<short> a, Vector128<short> b) => a - b;

    public static Vector128<short> Multiply(Vector128<short> a, Vector128<short> b) => a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> MultiplyRound(Vector128<short> a, Vector128<short> b) =>
        Ssse3.IsSupported ? Ssse3.MultiplyHighRoundScale(a, b)
        : AdvSimd.IsSupported ? AdvSimd.MultiplyRoundedDoublingSaturateHigh(a, b)
        : MultiplyRoundByLane(a, b);

    public static Vector128<short> ShiftRight(Vector128<short> a, int bits) => a >> bits;

    public static Vector128<short> And(Vector128<short> a, Vector128<short> b) => a & b;

    public static Vector128<short> Min(Vector128<short> a, Vector128<short> b) => Vector128.Min(a, b);

    public static Vector128<short> Max(Vector128<short> a, Vector128<short> b) => Vector128.Max(a, b);

    public static Vector128<short> Abs(Vector128<short> a) => Vector128.Abs(a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> ZipLow(Vector128<short> a, Vector128<short> b) =>
        Sse2.IsSupported ? Sse2.UnpackLow(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b)
        : Vector128.Create(a[0], b[0], a[1], b[1], a[2], b[2], a[3], b[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> ZipHigh(Vector128<short> a, Vector128<short> b) =>
        Sse2.IsSupported ? Sse2.UnpackHigh(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b)
        : Vector128.Create(a[4], b[4], a[5], b[5], a[6], b[6], a[7], b[7]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<uint> Gather(Vector128<short> a) => (a.AsUInt32() >> 16) + (a.AsUInt32() & Vector128.Create(0xFFFFu));

    private static Vector128<short> MultiplyRoundByLane(Vector128<short> a, Vector128<short> b)
    {
        short* left = (short*)&a, right = (short*)&b;
        for (int i = 0; i < Count; i++)
        {
            left[i] = (short)(((left[i] * right[i]) + (1 << 14)) >> 15);
        }

        return a;
    }
}

/// <summary>Only for use where <see cref="IsSupported"/>.</summary>
internal readonly unsafe struct Wide : ILanes<Vector256<short>>
{
    public static bool IsSupported => Avx2.IsSupported;

    public static int Count => 16;

    public static Vector256<short> All(int value) => Vector256.Create((short)value);

    public static Vector256<short> Load(short* from) => Vector256.Load(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<short> LoadGroups(short* first, short* second) =>
        Vector256.Create(Vector128.Load(first), Vector128.Load(second));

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
