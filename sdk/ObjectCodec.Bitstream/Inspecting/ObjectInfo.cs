using ObjectCodec.Bitstream;

namespace ObjectCodec;

/// <summary>What one object takes of a stream.</summary>
public sealed class ObjectInfo
{
    private readonly Dictionary<Layer, long> _layerBytes = [];

    internal ObjectInfo(int id) => Id = id;

    /// <summary>The object's id, which is its value in label images.</summary>
    public int Id { get; }

    /// <summary>The object's name, if it has one.</summary>
    public string? Name { get; internal set; }

    /// <summary>The bytes of all its chunks, their checksums included.</summary>
    public long Bytes { get; private set; }

    /// <summary>The payload bytes of its shapes.</summary>
    public long ShapeBytes { get; private set; }

    /// <summary>The payload bytes of its motion and picture headers.</summary>
    public long MotionBytes { get; private set; }

    /// <summary>The payload bytes of its texture and alpha.</summary>
    public long TextureBytes { get; private set; }

    /// <summary>The highest layers that the stream holds of it.</summary>
    public Layer TopLayer { get; private set; }

    /// <summary>
    /// <see cref="Bytes"/> divided among the layers that are not empty. Shape and motion count in spatial and quality layer 0.
    /// </summary>
    public IReadOnlyDictionary<Layer, long> LayerBytes => _layerBytes.AsReadOnly();

    /// <summary>Each header that it has in some segment.</summary>
    internal HashSet<ObjectHeader> Headers { get; } = [];

    internal void Add(StoredObject item)
    {
        Headers.Add(item.Header);
        TopLayer = TopLayer.Max(item.Held.Top);
        foreach (var chunk in item.Chunks)
        {
            long bytes = chunk.Size + Checksum.SizeFor(chunk.Size);
            _layerBytes[chunk.Id.Layer] = _layerBytes.GetValueOrDefault(chunk.Id.Layer) + bytes;
            Bytes += bytes;
            ShapeBytes += chunk.Id.Kind == ChunkKind.Shape ? chunk.Size : 0;
            MotionBytes += chunk.Id.Kind == ChunkKind.Motion ? chunk.Size : 0;
            TextureBytes += chunk.Id.Kind == ChunkKind.Texture ? chunk.Size : 0;
        }
    }
}
