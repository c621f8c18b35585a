using System.Runtime.Intrinsics;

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

    /// <summary>Loads each group of eight lanes from a row of a table. Every second index names a group's row.</summary>
    static abstract T LoadGroups(View<short> table, int* indices);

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
