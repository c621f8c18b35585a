namespace ObjectCodec.Core;

/// <summary>Inside the codec every plane holds signed 14-bit samples, whatever the stream's depth.</summary>
internal static class Samples
{
    public const int Bits = 14;
    public const short Min = -(1 << (Bits - 1));
    public const short Max = (1 << (Bits - 1)) - 1;

    /// <summary>One step of an 8-bit sample.</summary>
    public const int Unit = 1 << (Bits - 8);
}
