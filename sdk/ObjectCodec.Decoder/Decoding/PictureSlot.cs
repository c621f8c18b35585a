using ObjectCodec.Bitstream;
using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>
/// A picture on its way through the jobs, owned by its object's decoder and by the scene while it is shown. When the last
/// owner lets go it joins the spare slots, with all its parts.
/// </summary>
internal sealed class PictureSlot
{
    private readonly Stack<PictureSlot> spares;
    private readonly Job parsing = new();
    private readonly Job reconstruction = new();
    private readonly Action parse;
    private readonly Action reconstruct;
    private Two<DecodedObject?> references;
    private LayerParser? parser;
    private ObjectChunks? chunks;
    private bool needsSamples;
    private int owners;

    private PictureSlot(Stack<PictureSlot> spares, ObjectSetup setup)
    {
        Picture = new DecodedObject(new PictureSyntax(setup, 0), 0);
        (this.spares, parse, reconstruct) = (spares, Parse, Reconstruct);
    }

    public DecodedObject Picture { get; }

    public int Position { get; private set; }

    /// <summary>The area of the picture's boxes at full size, once it is parsed.</summary>
    public long Area { get; private set; }

    /// <summary>Whether the picture has been in a frame already.</summary>
    public bool WasShown { get; set; }

    /// <summary>Where the object's chunks for this picture's packet start.</summary>
    public long Offset => chunks?.Chunks.Values.FirstOrDefault().Offset ?? 0;

    public Job? Parsed { get; private set; }

    /// <summary>Null if the picture is known to be absent.</summary>
    public Job? Done { get; private set; }

    /// <summary>A slot with one owner, whose picture is absent until it is started.</summary>
    public static PictureSlot Take(SegmentContext segment, ObjectSetup setup, int position)
    {
        var slot = segment.SpareSlots.Count > 0 ? segment.SpareSlots.Pop() : new PictureSlot(segment.SpareSlots, setup);
        slot.Picture.Syntax.Renew(setup, position);
        (slot.Picture.Reduction, slot.Position, slot.Area, slot.WasShown, slot.owners, slot.Parsed, slot.Done) =
            (segment.Reduction, position, 0, false, 1, null, null);
        return slot;
    }

    /// <summary>Adds the jobs that parse the picture and, if asked, reconstruct it.</summary>
    public void Start(
        JobGraph jobs, LayerParser layer, ObjectChunks part, PictureSlot? first, PictureSlot? second, bool withSamples)
    {
        (parser, chunks, needsSamples, references[0], references[1]) =
            (layer, part, withSamples, first?.Picture, second?.Picture);
        Done = Parsed = layer.LastJob = jobs.Restart(parsing, parse, layer.LastJob, first?.Parsed, second?.Parsed);
        if (withSamples)
        {
            Done = jobs.Restart(reconstruction, reconstruct, Parsed, first?.Done, second?.Done);
        }
    }

    public PictureSlot Retain()
    {
        owners++;
        return this;
    }

    public void Release()
    {
        if (--owners == 0)
        {
            Picture.Dispose();
            parser?.Forget(parsing);
            (parser, chunks) = (null, null);
            spares.Push(this);
        }
    }

    private void Parse()
    {
        var syntax = Picture.Syntax;
        syntax.ReferTo(references[0]?.Syntax, references[1]?.Syntax);
        try
        {
            parser!.Parse(syntax, chunks!);
        }
        finally
        {
            Area = parser!.Area;
        }

        if (!needsSamples)
        {
            syntax.ReleaseTexture();
        }
    }

    private void Reconstruct()
    {
        if (!Picture.Syntax.IsPresent)
        {
            return;
        }

        var present = default(Two<DecodedObject>);
        int count = 0;
        foreach (var reference in references)
        {
            if (reference is { Syntax.IsPresent: true })
            {
                present[count++] = reference;
            }
        }

        Picture.Predict(present[..count]);
        Picture.Finish();
        Picture.Syntax.ReleaseTexture();
    }
}
