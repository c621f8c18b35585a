using System.Collections.ObjectModel;

namespace ObjectCodec.Bitstream;

/// <summary>A copy that cannot change, and that compares by its members, whatever their order and repeats.</summary>
internal sealed class ValueSet<T>(IEnumerable<T> members) : ReadOnlyCollection<T>([.. members])
{
    public override bool Equals(object? obj) => obj is ValueSet<T> other && this.ToHashSet().SetEquals(other);

    public override int GetHashCode() => this.Distinct().Aggregate(0, (hash, member) => hash ^ HashCode.Combine(member));

    public override string ToString() => $"[{string.Join(", ", this)}]";
}
