using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Room for one item per plane, per spatial layer or per coefficient of a block, without an allocation.</summary>
[InlineArray(4)]
internal struct Four<T>
{
    private T first;
}

/// <summary>Room for one item per reference.</summary>
[InlineArray(2)]
internal struct Two<T>
{
    private T first;
}
