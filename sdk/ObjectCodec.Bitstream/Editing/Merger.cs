namespace ObjectCodec.Bitstream;

/// <summary>Joins pieces of one stream.</summary>
internal static class Merger
{
    private const string Verb = "merge";

    public static void Run(List<EditInput> inputs, Stream output, JoinOptions options)
    {
        List<EditInput> pieces = [.. inputs.OrderBy(piece => piece.Header.SourcePicture)];
        var earliest = pieces[0];
        var header = earliest.Header;
        foreach (var piece in pieces)
        {
            var agreement = new Agreement(Verb, earliest, piece) { Advice = "They are not pieces of one stream." };
            agreement.RequireFormat();
            agreement.Require("coding tools", other => string.Join('+', Wording.Tools(other.Tools).DefaultIfEmpty("none")));
            header = header.Including(piece.Header);
        }

        var writer = new ContainerWriter(output, header) { Progress = options.Progress };
        earliest.Parts.ForEach(writer.Write);
        long picture = header.SourcePicture;
        while (pieces.FindAll(piece => piece.Next is not null && NextPicture(piece) <= picture) is [var lead, ..] current)
        {
            var packet = MergePackets(current, header);
            if (picture == header.SourcePicture)
            {
                RequireOneSource(pieces, picture > 0 ? header.SourceFingerprint : Pieces.SourceOf(packet).Fingerprint);
            }

            writer.Write(packet with { FirstPicture = picture - header.SourcePicture });
            lead.Parts.ForEach(writer.Write);
            picture += packet.PictureCount;
            if (pieces.Find(piece => piece.Next is not null && NextPicture(piece) < picture) is { } stray)
            {
                throw Strangers(lead, stray, picture);
            }
        }

        if (pieces.Find(piece => piece.Next is not null) is { } later)
        {
            throw new InvalidInputException(
                $"Cannot merge: no piece holds pictures {picture} to {NextPicture(later) - 1}, which come before {later.Name}.");
        }

        writer.Finish();
    }

    private static long NextPicture(EditInput piece) => piece.Header.SourcePicture + piece.Next!.FirstPicture;

    /// <summary>Pieces that start late may share no packet with the others, so they name their source in the header.</summary>
    private static void RequireOneSource(List<EditInput> pieces, uint fingerprint)
    {
        if (pieces.Find(piece => piece.Header.SourcePicture > 0 && piece.Header.SourceFingerprint != fingerprint) is { } stray)
        {
            throw Strangers(pieces[0], stray, stray.Header.SourcePicture);
        }
    }

    private static StoredPacket MergePackets(List<EditInput> pieces, StreamHeader header)
    {
        long picture = NextPicture(pieces[0]);
        var packets = pieces.ConvertAll(piece => piece.Read());
        var source = Pieces.SourceOf(packets[0]);
        var objects = new SortedDictionary<int, StoredObject>();
        for (int i = 0; i < packets.Count; i++)
        {
            var its = Pieces.SourceOf(packets[i]);
            source = source with { IsEnhancement = source.IsEnhancement && its.IsEnhancement };
            if ((its.Fingerprint, its.ObjectCount) != (source.Fingerprint, source.ObjectCount)
                || (packets[i].Position, packets[i].PictureCount) != (packets[0].Position, packets[0].PictureCount)
                || !packets[i].Objects.TrueForAll(item => TryAdd(objects, item)))
            {
                throw Strangers(pieces[0], pieces[i], picture);
            }
        }

        return Pieces.Mark(packets[0] with { Objects = [.. objects.Values] }, source, header);
    }

    /// <summary>Adds an object's layers, unless they contradict those that are there.</summary>
    private static bool TryAdd(SortedDictionary<int, StoredObject> objects, StoredObject item)
    {
        if (objects.TryAdd(item.Header.Id, item))
        {
            return true;
        }

        var known = objects[item.Header.Id];
        var shared = known.Held.Intersect(item.Held);
        List<StoredChunk> chunks = [.. known.Chunks, .. item.Chunks.Where(chunk => !shared.Contains(chunk.Id.Layer))];
        objects[item.Header.Id] = new StoredObject(known.Header, known.Held.Union(item.Held), chunks);
        return known.Header == item.Header && ChecksIn(known).SetEquals(ChecksIn(item));

        HashSet<(ChunkId, int, uint)> ChecksIn(StoredObject side) =>
            [.. side.Chunks.Where(chunk => shared.Contains(chunk.Id.Layer)).Select(chunk => (chunk.Id, chunk.Size, chunk.Check))];
    }

    private static InvalidInputException Strangers(EditInput one, EditInput other, long picture) =>
        new($"Cannot merge {one.Name} and {other.Name}: they are not pieces of one stream (seen at picture {picture}).");
}
