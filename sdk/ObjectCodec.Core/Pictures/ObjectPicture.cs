namespace ObjectCodec;

/// <summary>One object in one picture, apart from the scene. Objects given this way may overlap.</summary>
/// <param name="Id">The object's id, from 0 to 65535.</param>
/// <param name="Picture">Its texture, the size of the scene; null where there are masks alone. Alpha 0 is outside the object.</param>
/// <param name="Mask">A byte per pixel of the scene, row after row, not 0 inside the object. Empty means everywhere.</param>
public sealed record ObjectPicture(int Id, Picture? Picture, ReadOnlyMemory<byte> Mask = default);
