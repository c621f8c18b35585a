namespace ObjectCodec.Conformance.Generator;

/// <summary>A stream of random legal decisions, written with the SDK's syntax classes and without its encoder.</summary>
internal sealed record RandomStream(StreamHeader Header, Freedoms Freedoms)
{
    public ObjectHeader[] Objects { get; init; } = [ObjectOf(Header, 0)];

    /// <summary>For each segment, the number of pictures in each of its packets.</summary>
    public int[][] Segments { get; init; } = [[5]];

    /// <summary>Chooses a picture's shape in place of a random one.</summary>
    public Func<Dice, PictureSyntax, ObjectShape>? Shape { get; init; }

    /// <summary>Chooses the motion of a picture that has references; null makes it intra.</summary>
    public Func<Dice, PictureSyntax, LocalMotion?>? Motion { get; init; }

    /// <summary>Changes each picture once it is filled. If it breaks a constraint, the object's data ends there.</summary>
    public Action<PictureSyntax>? Alter { get; init; }

    public SyntaxOverride? Override { get; init; }

    /// <summary>Parts to put before every packet.</summary>
    public OptionalPart[] Parts { get; init; } = [];

    public static ObjectHeader ObjectOf(StreamHeader stream, int id) =>
        new(id, stream.Format.Width, stream.Format.Height, stream.Tools)
        { GroupSizeLog2 = Math.Max(2, stream.TemporalLayers - 1) };

    public byte[] Write(Dice dice)
    {
        using var output = new MemoryStream();
        var container = new ContainerWriter(output, Header, replace: Override);
        var written = new ElementTally();
        long first = 0;
        foreach (int[] packets in Segments)
        {
            var objects =
                Array.ConvertAll(Objects, header => new RandomObject(new ObjectSetup(Header, header), this, dice, written));
            int position = 0;
            foreach (int count in packets)
            {
                ObjectChunks[] listed = [.. objects
                    .Where(_ => !Freedoms.HasFlag(Freedoms.Absence) || dice.Chance(85))
                    .Select(item => item.Write(position, position + count))];
                Array.ForEach(Parts, container.Write);
                container.Write(new Packet(first, position, count, listed));
                (first, position) = (first + count, position + count);
            }
        }

        container.Finish();
        if (Alter is null && Override is null && !Freedoms.HasFlag(Freedoms.Noise))
        {
            written.CheckAgainst(output.ToArray());
        }

        return output.ToArray();
    }
}
