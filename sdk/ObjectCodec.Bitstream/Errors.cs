namespace ObjectCodec;

/// <summary>The base of every error that input can cause. Its message is meant for users.</summary>
public class ObjectCodecException(string message, Exception? innerException = null) : Exception(message, innerException);

/// <summary>A stream is damaged, cut short or breaks a rule of the format.</summary>
public sealed class InvalidStreamException(string message, Exception? innerException = null)
    : ObjectCodecException(message, innerException)
{
    /// <summary>The byte offset of the faulty part, if known.</summary>
    public long? Offset { get; init; }

    /// <summary>The object that the faulty part belongs to, if any.</summary>
    public int? ObjectId { get; init; }

    /// <summary>The layer that the faulty part belongs to, if any.</summary>
    public Layer? Layer { get; init; }
}

/// <summary>Input is valid but needs something that this version lacks, or passes a limit.</summary>
public sealed class UnsupportedException(string message, Exception? innerException = null)
    : ObjectCodecException(message, innerException)
{
    /// <summary>The name of the property of <see cref="DecoderLimits"/> that a stream passes; null for any other cause.</summary>
    public string? Limit { get; init; }
}

/// <summary>A video, picture or mask cannot be used as it is.</summary>
public sealed class InvalidInputException(string message, Exception? innerException = null)
    : ObjectCodecException(message, innerException);
