using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ObjectCodec.Core;

/// <summary>128 bits, on any CPU.</summary>
internal readonly unsafe struct Narrow : ILanes<Vector128<short>>
{
    public static int Count => 8;

    public static Vector128<short> All(int value) => Vector128.Create((short)value);

    public static Vector128<short> Load(short* from) => Vector128.Load(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<short> LoadGroups(View<short> table, int* indices) => Vector128.Load(table.Row(*indices));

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
