using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ObjectCodec.Core;
using static ObjectCodec.Encoding.BlockCost;

namespace ObjectCodec.Encoding;

/// <summary>
/// A block, whose sides are multiples of eight, that predictions are held against by the sum of absolute differences.
/// </summary>
/// <param name="pixels">Its pixels.</param>
/// <param name="mask">Which of them count; all if it has no origin.</param>
/// <param name="width">Its width.</param>
/// <param name="height">Its height.</param>
[SkipLocalsInit]
internal readonly unsafe struct SadBlock(View<byte> pixels, View<byte> mask, int width, int height)
{
    private interface IChoice
    {
        static abstract bool IsOn { get; }
    }

    /// <summary>
    /// The sum against a blend, or against its mean with another block. It may be estimated from every other row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Sad(Blend match, View<byte> other = default, int rowStep = 1) => (mask.Origin != null, other.Origin != null) switch
    {
        (false, false) => Sum<Off, Off>(match, other, rowStep),
        (false, true) => Sum<Off, On>(match, other, rowStep),
        (true, false) => Sum<On, Off>(match, other, rowStep),
        (true, true) => Sum<On, On>(match, other, rowStep),
    };

    private int Sum<TMasked, TPaired>(Blend match, View<byte> other, int rowStep)
        where TMasked : struct, IChoice
        where TPaired : struct, IChoice
    {
        var total = Vector128<ulong>.Zero;
        nint ownStep = pixels.Stride * rowStep, matchStep = match.First.Stride * rowStep, second = match.Second, x = 0;
        nint maskStep = mask.Stride * rowStep, otherStep = other.Stride * rowStep;
        for (; x + 16 <= width; x += 16)
        {
            byte* p = pixels.Origin + x, q = match.First.Origin + x, m = mask.Origin + x, o = other.Origin + x;
            for (int rows = height; rows > 0; rows -= rowStep, p += ownStep, q += matchStep, m += maskStep, o += otherStep)
            {
                var predicted = Mean(Vector128.Load(q), Vector128.Load(q + second));
                predicted = TPaired.IsOn ? Mean(predicted, Vector128.Load(o)) : predicted;
                total += Distance(Vector128.Load(p), predicted, TMasked.IsOn ? Vector128.Load(m) : Vector128<byte>.AllBitsSet);
            }
        }

        if (x < width)
        {
            byte* p = pixels.Origin + x, q = match.First.Origin + x, m = mask.Origin + x, o = other.Origin + x;
            for (int rows = height; rows > 0; rows -= 2 * rowStep)
            {
                var predicted = Mean(TwoRows(q, matchStep), TwoRows(q + second, matchStep));
                predicted = TPaired.IsOn ? Mean(predicted, TwoRows(o, otherStep)) : predicted;
                total += Distance(
                    TwoRows(p, ownStep), predicted, TMasked.IsOn ? TwoRows(m, maskStep) : Vector128<byte>.AllBitsSet);
                p += 2 * ownStep;
                q += 2 * matchStep;
                m += 2 * maskStep;
                o += 2 * otherStep;
            }
        }

        return (int)Vector128.Sum(total) * rowStep;
    }

    private readonly struct On : IChoice
    {
        public static bool IsOn => true;
    }

    private readonly struct Off : IChoice
    {
        public static bool IsOn => false;
    }
}
