using static ObjectCodec.Bitstream.OptionChecks;

namespace ObjectCodec;

/// <summary>One object in one frame, apart from the scene. Objects given this way may overlap. It copies no buffer.</summary>
public sealed class ObjectPicture
{
    /// <summary>Names an object's buffers.</summary>
    /// <param name="id">See <see cref="Id"/>.</param>
    /// <param name="picture">See <see cref="Picture"/>.</param>
    /// <param name="mask">See <see cref="Mask"/>.</param>
    public ObjectPicture(int id, Picture? picture, ReadOnlyMemory<byte> mask = default) =>
        (Id, Picture, Mask) = (InRange(id, 0, ushort.MaxValue, "An object's id"), picture, mask);

    /// <summary>The object's id, from 0 to 65535.</summary>
    public int Id { get; }

    /// <summary>Its texture, the size of the scene; null where there are masks alone. Alpha 0 is outside the object.</summary>
    public Picture? Picture { get; }

    /// <summary>A byte per pixel of the scene, row after row, not 0 inside the object. Empty means everywhere.</summary>
    public ReadOnlyMemory<byte> Mask { get; }
}
