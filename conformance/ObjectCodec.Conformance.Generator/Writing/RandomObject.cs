namespace ObjectCodec.Conformance.Generator;

/// <summary>Draws and writes one object's pictures through one segment.</summary>
internal sealed class RandomObject(ObjectSetup setup, RandomStream stream, Dice dice, ISymbolObserver observer)
{
    private readonly Dictionary<int, PictureSyntax> pictures = [];
    private readonly ChunkCoders[] layers = [.. Enumerable.Range(0, setup.Stream.TemporalLayers)
        .Select(layer => new ChunkCoders(setup, layer, isWriting: true) { Observe = _ => observer })];

    public ObjectChunks Write(int start, int end)
    {
        foreach (int position in setup.Order.CodingOrder(start, end))
        {
            var picture = pictures[position] = new PictureSyntax(setup, position);
            var references = setup.Order.References(position, end);
            picture.ReferTo(pictures.GetValueOrDefault(references[0]), pictures.GetValueOrDefault(references[1]));
            if (!(setup.Has(CodingTools.Shape) && May(Freedoms.Absence, 15)))
            {
                Fill(picture);
            }

            stream.Alter?.Invoke(picture);
            Code(picture, layers[setup.Order.TemporalLayer(position)]);
        }

        var chunks = new Dictionary<ChunkId, Chunk>();
        Array.ForEach(layers, layer => layer.Flush(chunks));
        foreach (var id in chunks.Keys.Where(id => id.Kind == ChunkKind.Texture && May(Freedoms.Noise, 100)).ToList())
        {
            chunks[id] = new Chunk(Noise());
        }

        return new ObjectChunks(setup.Header, setup.Stream.CodedTop, chunks);
    }

    private void Code(PictureSyntax picture, ChunkCoders coders)
    {
        try
        {
            picture.Code(coders);
        }
        catch (InvalidStreamException) when (stream.Alter is not null)
        {
            // The faulty value is written. With only zeros after it, a decoder that misses it meets no other fault.
            for (int word = 0; word < 4; word++)
            {
                coders.Motion.Literal("padding", 0, 16);
            }
        }
    }

    /// <summary>Some payloads start with the bytes that put the range decoder's value at its range.</summary>
    private byte[] Noise()
    {
        int ones = dice.Pick(0, 0, 0, 4);
        return [.. Enumerable.Range(0, dice.Magnitude(400)).Select(at => (byte)(at < ones ? 0xFF : dice.Between(0, 255)))];
    }

    private bool May(Freedoms freedom, int percent) => stream.Freedoms.HasFlag(freedom) && dice.Chance(percent);

    private void Fill(PictureSyntax picture)
    {
        // Extremes in everything at once would saturate the picture, and so hide a decoder's faults.
        void Next() => dice.IsWild = May(Freedoms.Extremes, stream.Freedoms.HasFlag(Freedoms.Relentless) ? 100 : 35);
        var (motion, texture) =
            (new RandomMotion(dice, stream.Freedoms, picture), new RandomTexture(dice, stream.Freedoms, picture));
        var shapes = new RandomShapes(dice, picture);
        Next();
        motion.FillModels();
        Next();
        picture.Shape = stream.Shape?.Invoke(dice, picture)
            ?? (setup.Has(CodingTools.Shape) ? shapes.Shape() : ObjectShape.Whole(setup.Header.Width, setup.Header.Height));
        picture.Opaque = setup.Has(CodingTools.Alpha) ? shapes.Opaque() : null;
        if (setup.PlaneCount > 0)
        {
            Next();
            picture.Motion = picture.References.Length == 0 || May(Freedoms.LateIntra, 12) ? null
                : stream.Motion is { } chosen ? chosen(dice, picture) : motion.Local();
            Next();
            texture.Fill();
            Next();
            texture.FillFilters();
        }
    }
}
