using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static ObjectCodec.Core.TextureContexts;

namespace ObjectCodec.Core;

/// <summary>
/// One bit plane of one level. Its contexts look only at this level and coarser ones, which keeps layers separable.
/// </summary>
[SkipLocalsInit]
internal readonly unsafe ref struct SpihtPass<TMode>
    where TMode : struct, ICodingMode
{
    /// <summary>Marks a type B entry made in this bit plane.</summary>
    private const uint Fresh = 1u << 31;

    /// <summary>Marks a fresh type B entry that must be significant, because its block was not.</summary>
    private const uint Implied = 1u << 15;

    private readonly SymbolCoder coder;
    private readonly SpihtWorkspace space;
    private readonly View<byte> exists;
    private readonly View<byte> trees;
    private readonly int* knownMagnitudes;
    private readonly int* energies;
    private readonly int* actual;
    private readonly sbyte* signs;
    private readonly byte* setBits;
    private readonly nint stride;
    private readonly nint blockStride;
    private readonly int level;
    private readonly int plane;
    private readonly int passClass;
    private readonly int signClass;
    private readonly int pitchX;
    private readonly int pitchY;
    private readonly bool hasParents;

    public SpihtPass(SymbolCoder coder, SpihtWorkspace space, PlaneSupport support, int level, int plane, int planeClass)
    {
        (this.coder, this.space, this.level, this.plane) = (coder, space, level, plane);
        (exists, trees, stride, blockStride) = (support.Coefficients, support.Trees, space.Stride, space.Stride / 2);
        knownMagnitudes = space.Known;
        energies = space.Energy;
        actual = space.Actual;
        signs = space.Signs;
        setBits = space.SetBits;
        passClass = (((planeClass * 4) + Math.Min(level - 1, 3)) * 3) + Math.Min(plane, 2);
        signClass = (planeClass & 2) + Math.Min(level - 1, 1);
        hasParents = level < support.Layout.Levels;
        (pitchX, pitchY) = support.Layout.Pitch(Math.Min(level, support.Layout.Levels));
        (pitchX, pitchY) = (pitchX / 2, pitchY / 2);
    }

    public void Run()
    {
        var open = space.OpenBlocks[level];
        for (int i = 0; i < open.Count; i++)
        {
            Prefetch(open.Items[Math.Min(i + 2, open.Count - 1)]);
            CodeBlock(open.Items[i], fresh: false, mustHold: false);
        }

        var sets = space.DescendantSets[level];
        int kept = 0;
        for (int i = 0; i < sets.Count; i++)
        {
            uint entry = sets.Items[i];
            if (!CodeDescendants(entry, state: 0, implied: false))
            {
                sets.Items[kept++] = entry;
            }
        }

        sets.Count = kept;
        (sets, kept) = (space.GrandchildSets[level], 0);
        for (int i = 0; i < sets.Count; i++)
        {
            uint entry = sets.Items[i], block = entry & ~(Fresh | Implied);
            if ((entry & Implied) != 0 || CodeGrandchildren(block, (int)(entry >> 31)))
            {
                Partition(block << 1);
            }
            else
            {
                sets.Items[kept++] = block;
            }
        }

        sets.Count = kept;
    }

    /// <summary>A bit per position of a 2x2 group, in raster order, for the bytes that are not 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Members(View<byte> flags) =>
        (flags.Origin[0] & 1) | (flags.Origin[1] & 2) | (flags.Origin[flags.Stride] & 4) | (flags.Origin[flags.Stride + 1] & 8);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Diagonals(int* at, nint pitch) => at[-pitch - 1] + at[-pitch + 1] + at[pitch - 1] + at[pitch + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Around(int* at, nint pitch) => (2 * (at[-1] + at[1] + at[-pitch] + at[pitch])) + Diagonals(at, pitch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Orientation(int x, int y) => ((pitchX - 1 - x) >>> 31) + (2 * ((pitchY - 1 - y) >>> 31));

    /// <summary>The offsets, in an array of blocks, of the same place in the other two high bands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (nint First, nint Second) Siblings(int orientation, nint pitch)
    {
        // Each sibling differs from this band in one direction or in both; the low band has none.
        nint across = pitchX, down = pitchY * pitch, isAcross = -(orientation & 1), isDown = -(orientation >> 1);
        nint own = (across & isAcross) + (down & isDown), isHigh = isAcross | isDown;
        nint first = isDown != 0 ? across : down, second = (isAcross & isDown) != 0 ? down : across + down;
        return ((first - own) & isHigh, (second - own) & isHigh);
    }

    /// <summary>Open blocks are scattered over a plane far larger than the cache.</summary>
    private void Prefetch(uint entry)
    {
        if (Sse.IsSupported)
        {
            int x = (ushort)entry, y = (int)(entry >> 16);
            nint pitch = stride, at = 2 * ((y * pitch) + x);
            var (first, second) = Siblings(Orientation(x, y), pitch);
            int* known = knownMagnitudes + at;
            byte* members = exists.Row(2 * y) + (2 * x);
            PrefetchRows(members, exists.Stride);
            PrefetchRows(known - pitch, pitch * sizeof(int));
            PrefetchRows(known + pitch, pitch * sizeof(int));
            PrefetchRows(known + (2 * first), pitch * sizeof(int));
            PrefetchRows(known + (2 * second), pitch * sizeof(int));
            PrefetchRows(signs + at - pitch, pitch);
            PrefetchRows(signs + at + pitch, pitch);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void PrefetchRows(void* upper, nint bytesDown)
        {
            Sse.Prefetch0(upper);
            Sse.Prefetch0((byte*)upper + bytesDown);
        }
    }

    /// <summary>Splits a significant type B set into the type A sets of its four blocks.</summary>
    private void Partition(uint first)
    {
        int members = Members(trees.At((ushort)first, (int)(first >> 16))), found = 0;
        for (int index = 0; members != 0; index++, members >>= 1)
        {
            if ((members & 1) != 0)
            {
                uint entry = first + (uint)(index & 1) + ((uint)(index >> 1) << 16);
                if (CodeDescendants(entry, 1 + (4 * found) + index, implied: members == 1 && found == 0))
                {
                    found = 1;
                }
                else
                {
                    space.DescendantSets[level].Add(entry);
                }
            }
        }
    }

    private bool CodeDescendants(uint entry, int state, bool implied)
    {
        int x = (ushort)entry, y = (int)(entry >> 16);
        nint at = (y * blockStride) + x;
        int* energy = energies + at;
        if (!implied)
        {
            int orientation = Orientation(x, y);
            var (first, second) = Siblings(orientation, blockStride);
            int across = (energy[-1] + energy[1]) >> plane, down = (energy[-blockStride] + energy[blockStride]) >> plane;
            int near = Grade((2 * (across + down)) + (Diagonals(energy, blockStride) >> plane));
            int parent = 0, aroundParent = 0, age = (state + 3) >> 2;
            if (hasParents)
            {
                int* known = knownMagnitudes + (y * stride) + x;
                (parent, aroundParent) = (AtMost(*known >> plane, 3), Grade(Around(known, stride) >> plane));
            }

            int direction = ((((orientation - 1) * 3) + AtMost((across + 2) >> 2, 2)) * 3) + AtMost((down + 2) >> 2, 2);
            if (!coder.FastFlag<TMode>(
                "descendants_significant",
                TMode.IsWriting && setBits[at] > plane,
                DescendantActivity + ((((signClass & 1) * Grades) + near) * Grades) + aroundParent,
                DescendantParent + (((parent * 9) + state) * 4) + AtMost((near + 2) >> 2, 3),
                DescendantDirection + (direction * Grades) + Grade((energy[first] + energy[second]) >> plane),
                DescendantClass + (((passClass * 2) + AtMost(parent, 1)) * 3) + age))
            {
                return false;
            }
        }

        Prefetch(entry);
        *energy = 1 << plane;
        space.OpenBlocks[level].Add(entry);
        bool hasGrandchildren = level > 1 && Members(trees.At(2 * x, 2 * y)) != 0;
        bool found = CodeBlock(entry, fresh: true, mustHold: !hasGrandchildren);
        if (hasGrandchildren)
        {
            space.GrandchildSets[level - 1].Add(entry | Fresh | (found ? 0 : Implied));
        }

        return true;
    }

    private bool CodeGrandchildren(uint block, int fresh)
    {
        int x = (ushort)block, y = (int)(block >> 16), orientation = Orientation(2 * x, 2 * y);
        nint pitch = blockStride, at = 2 * ((y * pitch) + x);
        int* own = energies + (y * pitch) + x, group = energies + at;
        int ring = group[-pitch] + group[-pitch + 1] + group[-1] + group[2]
            + group[pitch - 1] + group[pitch + 2] + group[2 * pitch] + group[(2 * pitch) + 1];
        var (first, second) = Siblings(orientation, pitch);
        int siblings = Sum(group + first, pitch) + Sum(group + second, pitch), near = Grade(ring >> plane);
        byte* bits = setBits + at;
        return coder.FastFlag<TMode>(
            "grandchildren_significant",
            TMode.IsWriting && Math.Max(Math.Max(bits[0], bits[1]), Math.Max(bits[pitch], bits[pitch + 1])) > plane,
            GrandchildActivity + (((fresh * Grades) + Grade(*own >> plane)) * Grades) + near,
            GrandchildAround + (((fresh * Grades) + Grade(Around(own, pitch) >> (plane + 1))) * 3) + AtMost((near + 3) >> 2, 2),
            GrandchildSiblings + ((orientation - 1) * Grades) + Grade(siblings >> plane),
            GrandchildClass + (passClass * 2) + fresh);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Sum(int* at, nint pitch) => at[0] + at[1] + at[pitch] + at[pitch + 1];
    }

    /// <summary>Codes this plane's bit of each coefficient of an open block, and tells whether one became significant.</summary>
    private bool CodeBlock(uint entry, bool fresh, bool mustHold)
    {
        int x = (ushort)entry, y = (int)(entry >> 16), orientation = Orientation(x, y), shift = plane;
        nint pitch = stride, parentAt = (y * pitch) + x;
        int* energy = energies + (y * blockStride) + x;
        int wide = Grade(Around(energy, blockStride) >> (shift + 1));
        int parent = hasParents ? AtMost(knownMagnitudes[parentAt] >> shift, 3) : 0;
        var (first, second) = Siblings(orientation, pitch);
        int kind = (orientation + 1) >> 1, newness = fresh ? 1 : 0, state = newness, transposed = orientation == 1 ? -1 : 0;
        int members = Members(exists.At(2 * x, 2 * y));
        for (int index = 0; members != 0; index++, members >>= 1)
        {
            if ((members & 1) == 0)
            {
                continue;
            }

            nint at = (2 * parentAt) + (index & 1) + (pitch & -(index >> 1));
            int* known = knownMagnitudes + at;
            int across = (known[-1] + known[1]) >> shift, down = (known[-pitch] + known[pitch]) >> shift;
            int diagonal = Diagonals(known, pitch) >> shift, near = (2 * (across + down)) + diagonal;
            bool bit = TMode.IsWriting && ((Math.Abs(actual[at]) >> shift) & 1) != 0;
            if (*known != 0)
            {
                int size = AtMost((*known >> (shift + 1)) - 1, 2);
                bit = coder.FastFlag<TMode>(
                    "refinement_bit",
                    bit,
                    RefinementActivity + (size * Grades) + Grade(near >> 1),
                    RefinementWide + (size * Grades) + wide,
                    RefinementParent + (size * 4) + parent,
                    RefinementClass + (passClass * 3) + size);
                int gained = Unsafe.BitCast<bool, byte>(bit) << shift;
                *known += gained;
                *energy += gained;
                continue;
            }

            int swap = (across ^ down) & transposed;
            (across, down) = (across ^ swap, down ^ swap);

            if (!(mustHold && members == 1 && state == 1) && !coder.FastFlag<TMode>(
                "coefficient_significant",
                bit,
                CoefficientDirection + (((((kind * 4) + AtMost(across, 3)) * 4) + AtMost(down, 3)) * 3) + AtMost(diagonal, 2),
                CoefficientActivity + (((newness * Grades) + Grade(near)) * Grades) + wide,
                CoefficientParent + ((((((signClass & 1) * 4) + parent) * 3) + state) * 4) + index,
                CoefficientClass + (((passClass * 2) + newness) * 3)
                    + AtMost((known[2 * first] + known[2 * second] + (1 << shift)) >> (shift + 1), 2)))
            {
                continue;
            }

            CodeSign(at, orientation, index, hasParents ? signs[parentAt] : 0, first, second);
            *known = 1 << shift;
            *energy += 1 << shift;
            state = 2 * newness;
        }

        return state == 2;
    }

    private void CodeSign(nint at, int orientation, int index, int parent, nint first, nint second)
    {
        sbyte* s = signs + at;
        nint pitch = stride;
        int band = ((signClass * 4) + orientation) * 9;
        int diagonal = Trit(s[-pitch - 1] + s[pitch + 1] - s[-pitch + 1] - s[pitch - 1]);
        bool negative = coder.FastFlag<TMode>(
            "coefficient_sign",
            TMode.IsWriting && actual[at] < 0,
            SignNear + band + (Trit(s[-1] + s[1]) * 3) + Trit(s[-pitch] + s[pitch]),
            SignFar + band + (Trit(s[-2] + s[2]) * 3) + Trit(s[-2 * pitch] + s[2 * pitch]),
            SignSiblings + (((orientation * 3) + diagonal) * 9) + (s[2 * first] * 3) + s[2 * second] + 4,
            SignParent + (((orientation * 4) + index) * 3) + parent + 1);
        *s = (sbyte)(1 - (2 * Unsafe.BitCast<bool, byte>(negative)));
    }
}
