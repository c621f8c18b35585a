using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ObjectCodec.Core;

/// <summary>Where each feature of SPIHT's decisions starts in the texture weights. Each decision sums four.</summary>
internal static class TextureContexts
{
    public const int Grades = 12;

    /// <summary>Intra or predicted, luma or chroma, four kinds of level and three kinds of bit plane.</summary>
    public const int Classes = 2 * 2 * 4 * 3;

    public const int CoefficientDirection = 0;
    public const int CoefficientActivity = CoefficientDirection + (3 * 4 * 4 * 3);
    public const int CoefficientParent = CoefficientActivity + (2 * Grades * Grades);
    public const int CoefficientClass = CoefficientParent + (2 * 4 * 3 * 4);
    public const int SignNear = CoefficientClass + (Classes * 2 * 3);
    public const int SignFar = SignNear + (4 * 4 * 9);
    public const int SignSiblings = SignFar + (4 * 4 * 9);
    public const int SignParent = SignSiblings + (4 * 3 * 9);
    public const int RefinementActivity = SignParent + (4 * 4 * 3);
    public const int RefinementWide = RefinementActivity + (3 * Grades);
    public const int RefinementParent = RefinementWide + (3 * Grades);
    public const int RefinementClass = RefinementParent + (3 * 4);
    public const int DescendantActivity = RefinementClass + (Classes * 3);
    public const int DescendantParent = DescendantActivity + (2 * Grades * Grades);
    public const int DescendantDirection = DescendantParent + (4 * 9 * 4);
    public const int DescendantClass = DescendantDirection + (3 * 3 * 3 * Grades);
    public const int GrandchildActivity = DescendantClass + (Classes * 2 * 3);
    public const int GrandchildAround = GrandchildActivity + (2 * Grades * Grades);
    public const int GrandchildSiblings = GrandchildAround + (2 * Grades * 3);
    public const int GrandchildClass = GrandchildSiblings + (3 * Grades);
    private const int Count = GrandchildClass + (Classes * 2);
    private const int LearningShift = 3;

    public static ContextModel Model { get; } = new("texture-weights", Count, LearningShift);

    private static ReadOnlySpan<byte> GradeTable =>
    [
        0, 1, 2, 3, 4, 4, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8, 8, 8, 8, 8, 8, 9, 9, 9, 9, 9, 9, 9, 9,
        10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 10, 11,
    ];

    /// <summary>A logarithmic scale with two steps per doubling.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Grade(int value) => Unsafe.Add(ref MemoryMarshal.GetReference(GradeTable), (uint)AtMost(value, 48));

    /// <summary>The smaller of two numbers, without a branch: these are too irregular to predict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int AtMost(int value, int limit) => limit + ((value - limit) & ((value - limit) >> 31));

    /// <summary>0, 1 or 2 for a negative, zero or positive number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Trit(int value) => 1 + (value >> 31) - (-value >> 31);
}
