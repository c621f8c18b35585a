namespace ObjectCodec.Bitstream;

/// <summary>Puts the objects of several streams in one scene.</summary>
internal static class Composer
{
    private const string Verb = "compose";

    public static List<Dictionary<int, int>> Run(
        IReadOnlyList<ComposeInput> placements, Stream output, ComposeOptions options, CancellationToken cancellation)
    {
        var sources = new List<Rewindable>();
        try
        {
            var infos = new List<StreamInfo>();
            var inputs = new List<EditInput>();
            foreach (var placement in placements)
            {
                string name = EditInput.NameOf(placement.Stream, sources.Count);
                sources.Add(new Rewindable(placement.Stream, cancellation));
                infos.Add(EditInput.Naming(name, () => StreamInfo.Read(sources[^1].FromStart(), cancellation)));
                inputs.Add(new EditInput(sources[^1].FromStart(), name, cancellation));
            }

            var layout = new SceneLayout(placements, infos, options);
            for (int index = 0; index < inputs.Count; index++)
            {
                layout.RequirePlaceable(index, inputs[index].Name);
            }

            var plan = new ScenePlan(placements, infos, layout);
            var header = SceneHeader(inputs, plan, layout);
            Write(inputs, plan, header, new ContainerWriter(output, header, plan.Metadata()) { Progress = options.Progress });
            foreach (string warning in inputs.SelectMany((input, index) => layout.Warnings(index, input.Name)))
            {
                options.OnWarning?.Invoke(warning);
            }

            return plan.NewIds;
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }

    private static StreamHeader SceneHeader(List<EditInput> inputs, ScenePlan plan, SceneLayout layout)
    {
        var first = inputs[0].Header;
        bool hasAlpha = inputs.Exists(input => input.Header.Format.HasAlpha);
        var format = first.Format with { Width = layout.Width, Height = layout.Height, HasAlpha = hasAlpha };
        var header = first with { Format = format, RaisedLevel = null, SourcePicture = 0, SourceFingerprint = 0 };
        foreach (var input in inputs)
        {
            new Agreement(Verb, inputs[0], input).RequireCoding();
            RequireSameColors(input, inputs);
            header = header.Including(input.Header);
        }

        return header.WithLevel(plan.LevelFrom(header.Level.Number));
    }

    /// <summary>Samples are not converted, so they must mean the same in every input that says what they mean.</summary>
    private static void RequireSameColors(EditInput input, List<EditInput> inputs)
    {
        if (input.Header.Format.Layout is not (PixelLayout.Rgb or PixelLayout.None))
        {
            new Agreement(Verb, inputs[0], input).Require(
                "range",
                header => header.Format.Color.Range == ColorRange.Full ? "full" : "limited",
                Agreement.EncodeWith("--range"));
            Compare(
                "colour matrix",
                header => header.Format.Color.Matrix == ColorCodes.Bt601Pal ? ColorCodes.Bt601 : header.Format.Color.Matrix,
                Wording.Matrix,
                Agreement.EncodeWith("--matrix"));
        }

        Compare("colour primaries", header => header.Format.Color.Primaries, Wording.Code);

        // Codes 1, 6, 13, 14 and 15 are the ordinary gamma curves, which differ too little to refuse.
        Compare(
            "transfer characteristics",
            header => header.Format.Color.Transfer is 6 or (>= 13 and <= 15) ? ColorCodes.Bt709 : header.Format.Color.Transfer,
            Wording.Code);

        void Compare(string what, Func<StreamHeader, int> code, Func<int, string> word, string? advice = null)
        {
            if (code(input.Header) != ColorCodes.Unspecified)
            {
                new Agreement(Verb, inputs.Find(other => code(other.Header) != ColorCodes.Unspecified)!, input)
                    .Require(what, header => word(code(header)), advice);
            }
        }
    }

    private static void Write(List<EditInput> inputs, ScenePlan plan, StreamHeader header, ContainerWriter writer)
    {
        inputs.ForEach(CopyUnknownParts);
        while (inputs.FindAll(input => input.Next is not null) is [var lead, ..] current)
        {
            var packet = lead.Next! with { Objects = [], Provenance = null };
            var span = (packet.Position, packet.PictureCount);
            if (current.Find(input => (input.Next!.Position, input.Next.PictureCount) != span) is { } odd)
            {
                throw new InvalidInputException(
                    $"Cannot compose {lead.Name} and {odd.Name}: their segments differ "
                    + $"({Describe(packet)}, and {Describe(odd.Next!)}). "
                    + "Encode them with the same --keyint, and both or neither with --low-delay. "
                    + "Give them the same length with --frames, unless the shorter ends at a multiple of --keyint.");
            }

            foreach (var input in current)
            {
                int index = inputs.IndexOf(input);
                input.Read().Objects.ForEach(item => packet.Objects.Add(item with { Header = plan.Place(index, item.Header) }));
            }

            packet.Objects.Sort((a, b) => a.Header.Id - b.Header.Id);
            writer.Write(Pieces.Mark(packet, Pieces.SourceOf(packet), header));
            current.ForEach(CopyUnknownParts);
        }

        writer.Finish();

        void CopyUnknownParts(EditInput input) =>
            input.Parts.FindAll(part => part.Type != Framing.Metadata).ForEach(writer.Write);
    }

    private static string Describe(StoredPacket packet) =>
        $"pictures {packet.FirstPicture} to {packet.EndPicture - 1} of a segment from {packet.FirstPicture - packet.Position}";
}
