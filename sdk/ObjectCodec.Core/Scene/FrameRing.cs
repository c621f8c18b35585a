namespace ObjectCodec.Core;

/// <summary>
/// Hands out frames that share one content. They take turns, so that one which is kept too long knows it, and yet none is
/// allocated per picture.
/// </summary>
internal sealed class FrameRing
{
    /// <summary>A prime, so that a frame kept for a segment or a second is not the one whose turn has come again.</summary>
    private const int Turns = 251;

    private readonly DecodedFrame[] frames = new DecodedFrame[Turns];
    private readonly FrameContent content;
    private int turn;

    public FrameRing(VideoFormat format, bool hasTexture)
    {
        content = new FrameContent(format, hasTexture);
        for (int index = 0; index < Turns; index++)
        {
            frames[index] = new DecodedFrame(format);
        }
    }

    /// <summary>Starts another frame, with no objects.</summary>
    public DecodedFrame Begin(long number)
    {
        Expire();
        content.Clear();
        turn = (turn + 1) % Turns;
        frames[turn].Show(number, content);
        return frames[turn];
    }

    /// <inheritdoc cref="FrameContent.Add"/>
    public void Add(DecodedObject item) => content.Add(item);

    public void Expire() => frames[turn].Expire();
}
