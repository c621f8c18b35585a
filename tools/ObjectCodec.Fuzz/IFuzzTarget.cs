namespace ObjectCodec.Fuzz;

/// <summary>One parser under test.</summary>
internal interface IFuzzTarget
{
    /// <summary>Larger pictures are slow without being at fault, and would be mistaken for hangs.</summary>
    const int MaxPixels = 1 << 16;

    const int MaxFrames = 64;

    /// <summary>Small valid inputs that between them use all of the syntax.</summary>
    IEnumerable<byte[]> Seeds();

    /// <summary>Reads an input to its end. Any exception but an <see cref="ObjectCodecException"/> is a finding.</summary>
    void Read(byte[] input);
}
