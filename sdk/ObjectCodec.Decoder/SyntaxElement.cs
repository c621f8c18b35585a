namespace ObjectCodec;

/// <summary>One value of a stream, by its name in the specification.</summary>
public readonly record struct SyntaxElement
{
    internal SyntaxElement(string name, long value, long? frame = null, int? objectId = null, Layer? layer = null) =>
        (Name, Value, Frame, ObjectId, Layer) = (name, value, frame, objectId, layer);

    /// <summary>The element's name.</summary>
    public string Name { get; }

    /// <summary>Its value.</summary>
    public long Value { get; }

    /// <summary>The frame that it describes, if it lies in a chunk.</summary>
    public long? Frame { get; }

    /// <summary>The object that it describes, if it lies in a chunk.</summary>
    public int? ObjectId { get; }

    /// <summary>The layer of that chunk.</summary>
    public Layer? Layer { get; }
}
