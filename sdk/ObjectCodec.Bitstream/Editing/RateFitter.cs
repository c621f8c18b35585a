namespace ObjectCodec.Bitstream;

/// <summary>Finds the operating point that loses least while keeping to a bit rate.</summary>
internal static class RateFitter
{
    public static Selection Fit(Rewindable input, Selection within, double bitsPerSecond, CancellationToken cancellation)
    {
        var options = new ReadOptions { Selection = within, Limits = DecoderLimits.ForCopying };
        var packets = new SelectingParser(new ByteSource(input.FromStart()), options) { WholeSegments = true };
        var payload = new Dictionary<Layer, long>();
        long pictures = 0;
        while (packets.Read((_, _) => false) is { } packet)
        {
            cancellation.ThrowIfCancellationRequested();
            pictures += packet.PictureCount;
            foreach (var item in packet.Objects)
            {
                var ceiling = packets.Selection!.CeilingOf(item.Header.Id);
                foreach (var chunk in item.Chunks.Where(chunk => ceiling?.Covers(chunk.Id.Layer) == true))
                {
                    payload[chunk.Id.Layer] =
                        payload.GetValueOrDefault(chunk.Id.Layer) + chunk.Size + Checksum.SizeFor(chunk.Size);
                }
            }
        }

        var top = packets.Selection!.OutputTop;
        double seconds = Math.Max(1, pictures) / packets.Parser.Header.Format.FrameRate.Value;
        double budget = bitsPerSecond * seconds / 8;
        var points =
            from spatial in Enumerable.Range(0, top.Spatial + 1)
            from temporal in Enumerable.Range(0, top.Temporal + 1)
            from quality in Enumerable.Range(0, top.Quality + 1)
            let point = new Layer(spatial, temporal, quality)
            let atLeast = payload.Where(pair => point.Covers(pair.Key)).Sum(pair => pair.Value)
            where atLeast <= budget
            orderby Loss(top, point), atLeast descending
            select Capped(within, point);

        // The tables' size depends on the selection, so only a trial tells the exact size.
        return points.FirstOrDefault(selection => SizeOf(selection) <= budget) ?? throw new InvalidInputException(
            $"No layers fit in {Math.Floor(bitsPerSecond)} bit/s: the base layer takes "
            + $"{Math.Ceiling(SizeOf(Capped(within, default)) * 8 / seconds)} bit/s.");

        long SizeOf(Selection selection) =>
            new Extractor(input.FromStart(), Stream.Null, selection, new ExtractOptions()).Run(cancellation);
    }

    /// <summary>
    /// A rule of thumb: a quality layer is missed least and a spatial layer most, and each further layer of one kind is missed
    /// more than the one before, so that the loss is spread.
    /// </summary>
    private static int Loss(Layer top, Layer point)
    {
        const int QualityLoss = 3, TemporalLoss = 4, SpatialLoss = 6;
        return Cost(top.Quality - point.Quality, QualityLoss) + Cost(top.Temporal - point.Temporal, TemporalLoss)
            + Cost(top.Spatial - point.Spatial, SpatialLoss);

        static int Cost(int dropped, int first) => (dropped * first) + (dropped * (dropped - 1));
    }

    private static Selection Capped(Selection selection, Layer cap)
    {
        var common = selection.Layers.Over(cap).Min(cap);
        var capped = selection.WithLayers(common.Spatial, common.Temporal, common.Quality);
        foreach (var (key, own) in selection.ObjectLayers)
        {
            capped = capped.WithObjectLayers(
                key, Min(own.Spatial, cap.Spatial), Min(own.Temporal, cap.Temporal), Min(own.Quality, cap.Quality));
        }

        return capped;

        static int? Min(int? ceiling, int cap) => ceiling > cap ? cap : ceiling;
    }
}
