namespace ObjectCodec.Cli;

/// <summary>Keeps one decoder open, so that playing decodes each picture once. A jump or a new selection opens another.</summary>
internal sealed class Playhead(ViewedFile file) : IDisposable
{
    /// <summary>Beyond this many frames ahead it is quicker to seek, which skips the pictures that nothing refers to.</summary>
    private const int MostFramesToPass = 8;

    private readonly Lock gate = new();
    private readonly FramePacker packer = new();
    private Selection selection = Selection.All;
    private FileStream? stream;
    private VideoDecoder? decoder;
    private DecodedFrame? frame;

    public int Seeks { get; private set; }

    public PackedFrame Show(ViewerQuery query)
    {
        var (wanted, number) = (query.Selection, query.Picture);
        lock (gate)
        {
            try
            {
                if (frame is null || number < frame.Number || number > frame.Number + (MostFramesToPass * query.PictureStep)
                    || wanted != selection)
                {
                    Seek(wanted, number);
                }

                while (frame is null || frame.Number < number)
                {
                    frame = decoder!.ReadFrame() ?? throw new InvalidStreamException($"Picture {number} is missing.");
                }

                return packer.Pack(frame, query.WantsMotion);
            }
            catch
            {
                // A decoder cannot go on after an error, but other pictures or layers may well be sound.
                Close();
                throw;
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Close();
        }
    }

    private void Seek(Selection wanted, long number)
    {
        Close();
        Seeks++;
        selection = wanted;
        stream = file.Open();
        decoder = file.Decode(stream, wanted.WithFrames(number));
    }

    private void Close()
    {
        decoder?.Dispose();
        stream?.Dispose();
        (decoder, stream, frame) = (null, null, null);
    }
}
