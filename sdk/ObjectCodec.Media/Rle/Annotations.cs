namespace ObjectCodec.Media;

/// <summary>The masks of one video, as a JSON file gives them.</summary>
internal sealed record Annotations(
    int Width, int Height, int FrameCount, IReadOnlyList<AnnotatedMask> Masks, Dictionary<int, string> Names);

/// <summary>An object in one picture, or one of several parts of it.</summary>
internal readonly record struct AnnotatedMask(int Frame, int Id, int[] Counts);
