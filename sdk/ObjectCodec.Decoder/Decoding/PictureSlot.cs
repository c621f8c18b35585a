using ObjectCodec.Core;

namespace ObjectCodec.Decoding;

/// <summary>A picture on its way through the jobs, owned by its object's decoder and by the scene while it is shown.</summary>
internal sealed class PictureSlot(DecodedObject picture)
{
    private int owners = 1;

    public DecodedObject Picture => picture;

    public Job? Parsed { get; set; }

    /// <summary>Null if the picture is known to be absent.</summary>
    public Job? Done { get; set; }

    public PictureSlot Retain()
    {
        owners++;
        return this;
    }

    public void Release()
    {
        if (--owners == 0)
        {
            picture.Dispose();
        }
    }
}
