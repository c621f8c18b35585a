using System.Collections.ObjectModel;

namespace ObjectCodec.Bitstream;

/// <summary>A copy that cannot change, and that compares and prints by content, so that a record which holds it does.</summary>
internal sealed class ValueDictionary<TKey, TValue>(Dictionary<TKey, TValue> owned) : ReadOnlyDictionary<TKey, TValue>(owned)
    where TKey : notnull
{
    public static new ValueDictionary<TKey, TValue> Empty { get; } = new([]);

    public override bool Equals(object? obj) => obj is ValueDictionary<TKey, TValue> other && Count == other.Count
        && this.All(pair => other.TryGetValue(pair.Key, out var value) && Equals(value, pair.Value));

    public override int GetHashCode() => this.Aggregate(0, (hash, pair) => hash ^ HashCode.Combine(pair.Key, pair.Value));

    public override string ToString() => $"[{string.Join(", ", this.Select(pair => $"{pair.Key}: {pair.Value}"))}]";
}
