using System.Numerics;
using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>An object's motion toward one reference. The default value is no motion.</summary>
/// <param name="CenterX">With <paramref name="CenterY"/>, the canvas pixel at which the displacement is the translation.</param>
/// <param name="CenterY">See <paramref name="CenterX"/>.</param>
/// <param name="Translation">The displacement at the centre.</param>
/// <param name="Xx">The change of horizontal displacement per pixel to the right, in 2^-<see cref="SlopeBits"/> pixels.</param>
/// <param name="Xy">The change of horizontal displacement per pixel down.</param>
/// <param name="Yx">The change of vertical displacement per pixel to the right.</param>
/// <param name="Yy">The change of vertical displacement per pixel down.</param>
internal readonly record struct AffineModel(int CenterX, int CenterY, MotionVector Translation, int Xx, int Xy, int Yx, int Yy)
{
    public const int SlopeBits = 14;

    /// <summary>Slopes stay within a half, so a model never folds and its products fit 32 bits.</summary>
    public const int SlopeLimit = (1 << (SlopeBits - 1)) - 1;

    private const int Shift = SlopeBits - MotionVector.FractionBits;
    private const int Half = 1 << (Shift - 1);

    public bool IsTranslation => (Xx | Xy | Yx | Yy) == 0;

    /// <summary>The displacement at a canvas pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MotionVector At(int x, int y)
    {
        int dx = x - CenterX, dy = y - CenterY;
        var slopes = new MotionVector(((Xx * dx) + (Xy * dy) + Half) >> Shift, ((Yx * dx) + (Yy * dy) + Half) >> Shift);
        return (Translation + slopes).Clamp();
    }

    /// <summary>The displacements of a run of pixels, from one to the right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector<int> X, Vector<int> Y) Along(int x, int y)
    {
        Vector<int> dx = Vector.CreateSequence(x - CenterX, 1), limit = new(MotionVector.Limit);
        var across = (((dx * Xx) + new Vector<int>((Xy * (y - CenterY)) + Half)) >> Shift) + new Vector<int>(Translation.X);
        var down = (((dx * Yx) + new Vector<int>((Yy * (y - CenterY)) + Half)) >> Shift) + new Vector<int>(Translation.Y);
        return (Vector.Clamp(across, -limit, limit), Vector.Clamp(down, -limit, limit));
    }
}
