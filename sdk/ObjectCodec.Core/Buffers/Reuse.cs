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
