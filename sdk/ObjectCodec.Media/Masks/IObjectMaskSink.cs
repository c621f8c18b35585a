namespace ObjectCodec.Media;

/// <summary>A form that stores masks object by object.</summary>
internal interface IObjectMaskSink : IOutput
{
    void Write(int id, string? name, ReadOnlySpan<byte> mask);

    void EndPicture();
}
