using static ObjectCodec.Bitstream.Wording;

namespace ObjectCodec.Bitstream;

/// <summary>Refuses two inputs of an edit that differ where they must not, and says what would make them agree.</summary>
/// <param name="Verb">What the edit does.</param>
/// <param name="First">The input that sets the standard.</param>
/// <param name="Second">The input that is held to it.</param>
internal readonly record struct Agreement(string Verb, EditInput First, EditInput Second)
{
    /// <summary>Replaces the advice on options, where encoding again would not help.</summary>
    public string? Advice { get; init; }

    public static string EncodeWith(string option) => $"Encode them with the same {option}.";

    public void Require<T>(string what, Func<StreamHeader, T> property, string? advice = null)
    {
        var (first, second) = (property(First.Header), property(Second.Header));
        if (!EqualityComparer<T>.Default.Equals(first, second))
        {
            string difference = $"they differ in {what} ({first} and {second})";
            throw new InvalidInputException(
                $"Cannot {Verb} {First.Name} and {Second.Name}: {difference}. {Advice ?? advice}".TrimEnd());
        }
    }

    /// <summary>The objects of one must be decodable under the other's header.</summary>
    public void RequireCoding()
    {
        Require(
            "pixel layout",
            header => header.Format.Layout == PixelLayout.None ? "masks alone" : Name(header.Format.Layout),
            EncodeWith("--layout"));
        Require("bit depth", header => header.Format.BitDepth, EncodeWith("--depth"));
        Require("frame rate", header => Rate(header.Format.FrameRate), EncodeWith("--fps"));
        Require("spatial layers", header => header.SpatialLayers, Layers("spatial", "the picture's size and the tools"));
        Require("temporal layers", header => header.TemporalLayers, Layers("temporal", "--keyint"));
        Require("quality layers", header => header.QualityLayers, Layers("quality", "--drift-free, --low-delay and the tools"));

        static string Layers(string kind, string causes) => EncodeWith($"--{kind}-layers, whose default depends on {causes}");
    }

    public void RequireFormat()
    {
        Require("size", header => $"{header.Format.Width}x{header.Format.Height}");
        RequireCoding();
        Require("alpha", header => header.Format.HasAlpha ? "with" : "without", "--no-alpha encodes a video without it.");
        Require("pixel aspect", header => header.Format.PixelAspect);
        Require("field order", header => Name(header.Format.FieldOrder));
        Require("range", header => Name(header.Format.Color.Range), EncodeWith("--range"));
        Require("colour matrix", header => Matrix(header.Format.Color.Matrix), EncodeWith("--matrix"));
        Require("colour primaries", header => Code(header.Format.Color.Primaries));
        Require("transfer characteristics", header => Code(header.Format.Color.Transfer));
        Require("chroma siting", header => Name(header.Format.Color.Siting));
    }
}
