using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

internal static class Reuse
{
    /// <summary>Clears an array, or replaces it if its length is not the one wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T[] Cleared<T>(ref T[] array, int length)
    {
        if (array.Length == length)
        {
            Array.Clear(array);
            return array;
        }

        return array = new T[length];
    }
}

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
