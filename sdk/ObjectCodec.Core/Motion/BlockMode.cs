using System.Runtime.CompilerServices;

namespace ObjectCodec.Core;

/// <summary>Which references a block is predicted from.</summary>
[Flags]
internal enum Sources : byte
{
    /// <summary>No reference: the block is flat.</summary>
    None = 0,
    First = 1,
    Second = 2,
    Both = First | Second,
}

/// <summary>How one block is predicted. Fields that are not in use are 0, so equal predictions compare equal.</summary>
internal readonly record struct BlockMode
{
    /// <summary>A flat block's level is coded in steps of 2 to this power.</summary>
    public const int LevelShift = 8;

    /// <summary>Two vectors, or a flat block's four levels, as 16-bit fields.</summary>
    private readonly long fields;

    private BlockMode(Sources sources, bool isGlobal, long fields) =>
        (Sources, IsGlobal, this.fields) = (sources, isGlobal, fields);

    public Sources Sources { get; }

    /// <summary>Whether the block follows the object's affine models instead of vectors of its own.</summary>
    public bool IsGlobal { get; }

    public bool IsFlat => Sources == Sources.None;

    public static BlockMode Global(Sources sources) => new(sources, true, 0);

    public static BlockMode Moved(Sources sources, MotionVector first, MotionVector second) => new(
        sources,
        false,
        ((sources & Sources.First) != 0 ? Pack(first.Clamp()) : 0)
            | ((sources & Sources.Second) != 0 ? Pack(second.Clamp()) << 32 : 0));

    public static BlockMode Flat(ReadOnlySpan<int> levels)
    {
        long fields = 0;
        for (int plane = 0; plane < levels.Length; plane++)
        {
            fields |= (long)(ushort)levels[plane] << (16 * plane);
        }

        return new BlockMode(Sources.None, false, fields);
    }

    public bool Uses(int reference) => (((int)Sources >> reference) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MotionVector Vector(int reference) => new(Level(2 * reference), Level((2 * reference) + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Level(int plane) => (short)(fields >> (16 * plane));

    public BlockMode With(int reference, MotionVector vector) =>
        reference == 0 ? Moved(Sources, vector, Vector(1)) : Moved(Sources, Vector(0), vector);

    /// <summary>Where this mode is in a short list; -1 if it is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexIn(ReadOnlySpan<BlockMode> modes)
    {
        for (int index = 0; index < modes.Length; index++)
        {
            if (modes[index].fields == fields && modes[index].Sources == Sources && modes[index].IsGlobal == IsGlobal)
            {
                return index;
            }
        }

        return -1;
    }

    private static long Pack(MotionVector vector) => (ushort)vector.X | ((long)(ushort)vector.Y << 16);
}
