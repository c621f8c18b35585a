namespace ObjectCodec.Core;

/// <summary>Where each syntax element of a picture's header starts in the header weights.</summary>
internal static class HeaderContexts
{
    public const int Present = 0;
    public const int Intra = Present + 3;
    public const int ModelKind = Intra + 1;
    public const int ModelTranslation = ModelKind + (2 * 3);
    public const int ModelSlope = ModelTranslation + (2 * Number);
    public const int Opaque = ModelSlope + (2 * Number);
    public const int Tool = Opaque + 2;
    public const int KeepsHidden = Tool + MotionTools.Last;
    public const int ParametricSources = KeepsHidden + 1;
    public const int StepIndex = ParametricSources + 2;
    public const int HasRegionSteps = StepIndex + (2 * Number);
    public const int RegionStep = HasRegionSteps + 1;
    public const int BitPlanes = RegionStep + (2 * Number);
    public const int FilterStrength = BitPlanes + (4 * PlaneCoefficients.MaxBitPlanes);
    public const int FilterKind = FilterStrength + (8 * LoopFilter.MaxStrength);
    public const int HasCorrection = FilterKind + LoopFilter.LastKind;
    private const int Count = HasCorrection + 1;
    private const int Number = SymbolCoder.NumberContexts;

    public static ContextModel Model { get; } = new("header-weights", Count, learningShift: -2);
}
