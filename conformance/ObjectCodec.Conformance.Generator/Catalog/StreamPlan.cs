namespace ObjectCodec.Conformance.Generator;

/// <summary>How to make one stream, and the cases that use it.</summary>
/// <param name="Name">The file's name without its extension; it also seeds the dice.</param>
/// <param name="Description">What the stream tests.</param>
/// <param name="Write">Makes the stream.</param>
internal sealed record StreamPlan(string Name, string Description, Func<Dice, byte[]> Write)
{
    public StreamPlan(string name, string description, RandomStream stream)
        : this(name, description, stream.Write)
    {
    }

    public StreamPlan(string name, string description, Scene scene)
        : this(name, description, _ => scene.Encode())
    {
    }

    /// <summary>A case for each. The empty one selects everything.</summary>
    public string[] Selections { get; init; } = [""];

    public Outcome Outcome { get; init; } = Outcome.Decode;

    public string Constraint { get; init; } = "";

    /// <summary>Makes the stream without its fault, for the output of decoders that pass over what the SDK refuses.</summary>
    public Func<Dice, byte[]>? Intact { get; init; }

    public StreamPlan Also(params string[] selections) => this with { Selections = [.. Selections, .. selections] };
}
