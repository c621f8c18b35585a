namespace ObjectCodec.Bitstream;

/// <summary>One of several streams that an edit reads in full. Its errors say which one it is.</summary>
internal sealed class EditInput
{
    private readonly ContainerParser _parser;
    private readonly CancellationToken _cancellation;

    public EditInput(Stream input, string name, CancellationToken cancellation)
    {
        (Name, _cancellation) = (name, cancellation);
        _parser = new ContainerParser(new ByteSource(input), new ReadOptions { Limits = DecoderLimits.ForCopying })
        {
            OnPart = part => Parts.AddRange(part.Type == Framing.Index ? [] : [part]),
        };
        Next = Naming(name, () => _parser.TryReadHeader() ? _parser.ReadTable() : null);
    }

    public string Name { get; }

    public StreamHeader Header => _parser.Header;

    /// <summary>The table of the packet that <see cref="Read"/> will give; null at the end.</summary>
    public StoredPacket? Next { get; private set; }

    /// <summary>The optional parts that follow the last packet read, or at first the header; never the index.</summary>
    public List<OptionalPart> Parts { get; } = [];

    public static List<EditInput> OpenAll(IEnumerable<Stream> inputs, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        List<Stream> streams = [.. inputs];
        RequireDistinct(streams);
        return [.. streams.Select((input, i) => new EditInput(input, NameOf(input, i), cancellation))];
    }

    /// <summary>Inputs are read side by side, so one stream given twice would look damaged.</summary>
    public static void RequireDistinct(List<Stream> inputs)
    {
        if (inputs.Count == 0 || inputs.Contains(null!) || inputs.DistinctBy(AsyncBridge.Unwrap).Count() < inputs.Count)
        {
            throw new ArgumentException("There must be at least one input, and each needs a Stream of its own.", nameof(inputs));
        }
    }

    public static string NameOf(Stream input, int index) =>
        AsyncBridge.Unwrap(input) is FileStream file && File.Exists(file.Name) ? file.Name : $"input {index + 1}";

    public static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidStreamException fault)
        {
            throw new InvalidStreamException($"{name}: {fault.Message}", fault)
            {
                Offset = fault.Offset,
                ObjectId = fault.ObjectId,
                Layer = fault.Layer,
            };
        }
        catch (UnsupportedException fault)
        {
            throw new UnsupportedException($"{name}: {fault.Message}", fault) { Limit = fault.Limit };
        }
    }

    /// <summary>Reads and verifies the next packet.</summary>
    public StoredPacket Read() => Naming(Name, () =>
    {
        _cancellation.ThrowIfCancellationRequested();
        var packet = Next!;
        _parser.TryReadBody(packet, (_, _) => true);
        _parser.Verify(packet);
        Parts.Clear();
        Next = _parser.ReadTable();
        return packet;
    });
}
