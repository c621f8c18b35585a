using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>
/// Porter and Duff's "over" for straight alpha, on rows of the codec's samples, in whole steps of the stream's depth.
/// </summary>
internal readonly unsafe struct AlphaOver(int bitDepth)
{
    private readonly int extra = Samples.Bits - bitDepth;
    private readonly int max = (1 << bitDepth) - 1;

    /// <summary>
    /// The alpha of a row of chroma: the largest among each sample's pixels, so that every visible pixel has its own object's
    /// colour. Each row has room for one more pixel.
    /// </summary>
    public static void Subsample(short* upper, short* lower, int pixels, short* result)
    {
        (upper[pixels], lower[pixels]) = (upper[pixels - 1], lower[pixels - 1]);
        for (int x = 0; 2 * x < pixels; x += Vector<short>.Count)
        {
            int next = (2 * x) + Vector<short>.Count;
            Vector.Narrow(Largest(upper + (2 * x), lower + (2 * x)), Largest(upper + next, lower + next)).Store(result + x);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<int> Largest(short* upper, short* lower)
        {
            var pairs = Vector.Max(Vector.Load(upper), Vector.Load(lower)).As<short, int>();
            return Vector.Max((pairs << 16) >> 16, pairs >> 16);
        }
    }

    /// <summary>Paints a row over the scene's, in place. A row of alpha is passed as its own alpha, as is the scene's.</summary>
    public void Blend(short* samples, short* alpha, byte* mask, short* scene, short* sceneAlpha, int width)
    {
        bool isAlpha = scene == sceneAlpha;
        for (int x = 0; x < width; x += Vector<short>.Count)
        {
            Vector<short> own = Level(samples + x), under = Level(scene + x), front = Level(alpha + x);
            Vector<short> behind = Level(sceneAlpha + x);
            var lower = Mix(
                Vector.WidenLower(own), Vector.WidenLower(under), Vector.WidenLower(front), Vector.WidenLower(behind), isAlpha);
            var upper = Mix(
                Vector.WidenUpper(own), Vector.WidenUpper(under), Vector.WidenUpper(front), Vector.WidenUpper(behind), isAlpha);
            var mixed = Vector.Narrow(lower, upper);
            var isAlone = Vector.IsZero(behind) & (mask == null ? Vector<short>.AllBitsSet : Rows.LoadMask(mask + x));
            var result = Vector.ConditionalSelect(isAlone, own, Vector.ConditionalSelect(Vector.IsZero(front), under, mixed));
            ((result << extra) + new Vector<short>(Samples.Min)).Store(scene + x);
        }
    }

    /// <summary>
    /// (a * b + c * d + divisor / 2) / divisor. Floats come within 1 of it on any CPU, and the remainder, which fits 32 bits
    /// although the products do not, settles the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Divide(Vector<int> a, Vector<int> b, Vector<int> c, Vector<int> d, Vector<int> divisor)
    {
        var sum =
            (Vector.ConvertToSingle(a) * Vector.ConvertToSingle(b)) + (Vector.ConvertToSingle(c) * Vector.ConvertToSingle(d));
        var quotient = Vector.ConvertToInt32Native((sum / Vector.ConvertToSingle(divisor)) + new Vector<float>(0.5f));
        var remainder = (a * b) + (c * d) + (divisor >> 1) - (quotient * divisor);
        return quotient + (remainder >> 31) - Vector.GreaterThanOrEqual(remainder, divisor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<short> Level(short* samples) => Vector.Min(
        (Vector.Load(samples) + new Vector<short>((short)((1 << (extra - 1)) - Samples.Min))) >> extra,
        new Vector<short>((short)max));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<int> Mix(Vector<int> own, Vector<int> under, Vector<int> front, Vector<int> behind, bool isAlpha)
    {
        Vector<int> opaque = new(max), clear = opaque - front, shown = front * opaque, through = behind * clear;
        return isAlpha
            ? Divide(front, opaque, behind, clear, opaque)
            : Divide(own, shown, under, through, Vector.Max(shown + through, Vector<int>.One));
    }
}
