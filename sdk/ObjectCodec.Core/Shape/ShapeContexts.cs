namespace ObjectCodec.Core;

/// <summary>Where each family of weights starts in the shape table.</summary>
internal static class ShapeContexts
{
    public const int Partial = 0;
    public const int Copy = Partial + 3;
    public const int OffModel = Copy + 2;
    public const int Moved = OffModel + 1;
    public const int CopyOffset = Moved + 1;
    public const int Inverted = CopyOffset + SymbolCoder.NumberContexts;
    public const int Hole = Inverted + 3;
    public const int More = Hole + 1;
    public const int Start = More + 1;
    public const int Edge = Start + 32;

    public static readonly ContextModel Model = new("shape", Edge + 2048, learningShift: 0);
}
