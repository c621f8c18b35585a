using System.Numerics;

namespace ObjectCodec.Core;

/// <summary>One region's quantised transform of its motion toward one reference, less the object's affine motion.</summary>
/// <param name="Step">The quantiser, from 0 to <see cref="MaxStep"/>; each is twice the last.</param>
/// <param name="IsMirrored">Whether the levels add to the first reference's coefficients, scaled by the distances.</param>
/// <param name="Levels">A horizontal and a vertical level for each of the first few basis functions.</param>
internal sealed record FieldCoefficients(int Step, bool IsMirrored, int[] Levels)
{
    public const int MaxStep = 7;

    /// <summary>Coefficients are in 2^-<see cref="FractionBits"/> of a vector's unit.</summary>
    public const int FractionBits = 8;
    private const int Limit = 1 << 24;

    public static FieldCoefficients Zero { get; } = new(0, false, []);

    /// <summary>
    /// The basis has a fixed mean square, so a step that shrinks with the region's size makes the transform unitary.
    /// </summary>
    public static int StepSize(int step, int cellCount) =>
        Math.Max(1, (1024 << step) / RegionBasis.SquareRoot(Math.Max(1, cellCount)));

    /// <summary>Writes <paramref name="wanted"/>, or reads the coefficients of a basis of <paramref name="functions"/>.</summary>
    public static FieldCoefficients Code(SymbolCoder coder, FieldCoefficients wanted, int functions, bool mayMirror)
    {
        bool mirrored = mayMirror && coder.Flag("field_mirrored", wanted.IsMirrored, FieldContexts.Mirrored);
        int count = coder.Unsigned(
            "field_count", wanted.Levels.Length / 2, FieldContexts.Count + (mirrored ? SymbolCoder.NumberContexts : 0));
        SymbolCoder.Require(
            count <= functions, "A region of the motion field has more coefficients than its size allows [field-count]");
        int step = count == 0 ? 0 : coder.Choice("field_step", wanted.Step, MaxStep, FieldContexts.Step);
        int[] levels = coder.IsWriting ? wanted.Levels : new int[2 * count];
        for (int i = 0, recent = 8; i < levels.Length; i++)
        {
            int context = Math.Min(BitOperations.Log2((uint)recent / 2), FieldContexts.LevelClasses - 1);
            levels[i] = coder.Signed("field_level", levels[i], FieldContexts.Level + (context * SymbolCoder.NumberContexts));
            recent = (recent / 2) + (2 * Math.Abs(levels[i]));
        }

        return new FieldCoefficients(step, mirrored, levels);
    }

    /// <summary>The second reference's coefficients if motion is steady, from the first's.</summary>
    public static int[] Mirror(int[] first, int[] distances)
    {
        long ratio = Math.Clamp(256L * distances[1] / distances[0], -1024, 1024);
        return [.. first.Select(value => (int)(((value * ratio) + 128) >> 8))];
    }

    /// <summary>Both coefficients of every function; <paramref name="mirror"/> is read only if they are mirrored.</summary>
    public int[] Dequantize(RegionBasis basis, int[] mirror)
    {
        var values = new int[2 * basis.Count];
        long size = StepSize(Step, basis.Cells.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (int)Math.Clamp((IsMirrored ? mirror[i] : 0) + (i < Levels.Length ? Levels[i] * size : 0), -Limit, Limit);
        }

        return values;
    }
}
