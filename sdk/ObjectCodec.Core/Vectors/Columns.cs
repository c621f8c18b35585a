using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ObjectCodec.Core;

/// <summary>Work on all rows of one vector-wide column of a block.</summary>
internal interface IColumnKernel
{
    void Run<TLanes, T>(int x)
        where TLanes : ILanes<T>
        where T : struct;
}

internal static class Columns
{
    /// <summary>Runs a kernel across a width, rounded up to a multiple of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel, int width)
        where TKernel : struct, IColumnKernel
    {
        int x = 0;
        if (width > Widest.Count - Narrow.Count && Widest.IsSupported)
        {
            for (; x + Widest.Count - Narrow.Count < width; x += Widest.Count)
            {
                kernel.Run<Widest, Vector512<short>>(x);
            }
        }

        if (Wide.IsSupported)
        {
            for (; x + Narrow.Count < width; x += Wide.Count)
            {
                kernel.Run<Wide, Vector256<short>>(x);
            }
        }

        for (; x < width; x += Narrow.Count)
        {
            kernel.Run<Narrow, Vector128<short>>(x);
        }
    }
}
