namespace ObjectCodec.Core;

/// <summary>Where each syntax element of the motion field finds its weights.</summary>
internal static class FieldContexts
{
    public const int KeepsHidden = 0;
    public const int More = KeepsHidden + 1;
    public const int Chain = More + 1;
    public const int MoreRectangles = Chain + 1;
    public const int References = MoreRectangles + 1;
    public const int Mirrored = References + 2;
    public const int Step = Mirrored + 1;
    public const int Corner = Step + FieldCoefficients.MaxStep;
    public const int Side = Corner + SymbolCoder.NumberContexts;
    public const int Height = Side + SymbolCoder.NumberContexts;
    public const int Count = Height + SymbolCoder.NumberContexts;
    public const int Level = Count + (2 * SymbolCoder.NumberContexts);
    public const int LevelClasses = 4;

    public static readonly ContextModel Model =
        new("field", Level + (LevelClasses * SymbolCoder.NumberContexts), learningShift: 0);
}
