namespace ObjectCodec.Core;

/// <summary>Where each family of weights starts in the shape table.</summary>
internal static class ShapeContexts
{
    public const int Partial = 0;
    public const int Copy = Partial + 3;
    public const int OffModel = Copy + (2 * 2);
    public const int Moved = OffModel + 1;
    public const int CopyOffset = Moved + 1;
    public const int Inverted = CopyOffset + Number;
    public const int More = Inverted + 3;

    public const int Anchored = More + 4;
    public const int AnchorSkip = Anchored + 3;
    public const int AnchorDx = AnchorSkip + Number;
    public const int AnchorDy = AnchorDx + (2 * Number);
    public const int StartDy = AnchorDy + (3 * Number);
    public const int StartDx = StartDy + (2 * Number);
    public const int Hole = StartDx + (3 * Number);

    public const int Border = Hole + 2;
    public const int BorderRun = Border + 2;

    public const int TurnHistory = BorderRun + 8;
    public const int TurnRuns = TurnHistory + (64 * 4);
    public const int TurnRhythm = TurnRuns + (8 * 8);
    public const int TurnLine = TurnRhythm + (6 * 6 * 3 * 2);
    public const int TurnHome = TurnLine + (24 * 3);
    public const int TurnPose = TurnHome + Homes;
    public const int TurnBetween = TurnPose + (Poses * 3);
    public const int TurnNear = TurnBetween + (Grades * 16);
    public const int TurnFar = TurnNear + (2 * Grades * 16);
    public const int TurnBend = TurnFar + (2 * Grades * 24);

    public const int CurlRuns = TurnBend + (2 * Grades * 3 * 12);
    public const int CurlHome = CurlRuns + (8 * 4 * 4);
    public const int CurlPose = CurlHome + Homes;
    public const int CurlNear = CurlPose + (Poses * 2);
    public const int CurlFar = CurlNear + (2 * Grades * 6 * 2);

    public const int Grades = Guide.Absent + 1;
    private const int Homes = 57 * 2;
    private const int Poses = 4 * 2 * 3 * 2;
    private const int Number = SymbolCoder.NumberContexts;

    public static readonly ContextModel Model = new("shape", CurlFar + (2 * Grades * 12), learningShift: 2);
}
