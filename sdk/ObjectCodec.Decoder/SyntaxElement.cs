namespace ObjectCodec;

/// <summary>One value of a stream, by its name in the specification.</summary>
/// <param name="Name">The element's name.</param>
/// <param name="Value">Its value.</param>
/// <param name="Frame">The frame that it describes, if it lies in a chunk.</param>
/// <param name="ObjectId">The object that it describes, if it lies in a chunk.</param>
/// <param name="Layer">The layer of that chunk.</param>
public readonly record struct SyntaxElement(string Name, long Value, long? Frame = null, int? ObjectId = null, Layer? Layer = null);
