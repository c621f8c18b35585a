using System.Globalization;

namespace ObjectCodec;

/// <summary>An object's id, or a name, which stands for every object that has it.</summary>
public readonly record struct ObjectKey
{
    private readonly int _id;

    /// <summary>The object with an id.</summary>
    public ObjectKey(int id) => _id = id;

    /// <summary>The objects with a name.</summary>
    public ObjectKey(string name) => Name = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The id, or null if the key is a name.</summary>
    public int? Id => Name is null ? _id : null;

    /// <summary>The name, or null if the key is an id.</summary>
    public string? Name { get; }

    /// <summary>The object with an id.</summary>
    public static implicit operator ObjectKey(int id) => new(id);

    /// <summary>The objects with a name.</summary>
    public static implicit operator ObjectKey(string name) => new(name);

    /// <summary>Takes a number as an id, and anything else as a name.</summary>
    public static ObjectKey Parse(string text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int id) ? new ObjectKey(id) : new ObjectKey(text);

    /// <inheritdoc/>
    public override string ToString() => Name ?? _id.ToString(CultureInfo.InvariantCulture);
}
