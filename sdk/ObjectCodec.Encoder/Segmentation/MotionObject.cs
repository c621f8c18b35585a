using ObjectCodec.Core;

namespace ObjectCodec.Encoding;

/// <summary>What is remembered of one moving object from picture to picture.</summary>
internal sealed class MotionObject(ushort id)
{
    // How many pictures an object may move with the background before it is given up.
    private const int MaxCredit = 12;
    private const float ColorMemory = 0.8f;

    private readonly float[] inside = new float[MotionFrame.ColorCount], around = new float[MotionFrame.ColorCount];
    private int credit;

    public ushort Id => id;

    /// <summary>The surroundings in which it last had pixels.</summary>
    public Box LastSeen { get; set; }

    /// <summary>
    /// Counts one more picture. An object that has moved for long may rest or hide for long; returns false once that is used up.
    /// </summary>
    public bool Survives(bool moves) => (credit = moves ? Math.Min(credit + 1, MaxCredit) : credit - 1) > 0;

    /// <summary>From -1 for a colour seen only around the object to 1 for one seen only on it.</summary>
    public float Affinity(int color) => (inside[color] - around[color]) / (inside[color] + around[color] + 2);

    public void Learn(int color, bool isInside, float weight) => (isInside ? inside : around)[color] += weight;

    public void Forget()
    {
        for (int color = 0; color < inside.Length; color++)
        {
            (inside[color], around[color]) = (inside[color] * ColorMemory, around[color] * ColorMemory);
        }
    }
}
