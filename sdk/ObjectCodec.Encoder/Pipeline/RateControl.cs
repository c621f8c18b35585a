namespace ObjectCodec.Encoding;

/// <summary>
/// Finds each group's quantiser in one pass. What was spent beyond the target is paid back over the next seconds, and by the
/// end of the stream once that is in sight. A group that misses its share by too much is coded again.
/// </summary>
internal sealed class RateControl(long bitrate, EncoderSetup setup)
{
    /// <summary>About how many quantiser steps halve the bits.</summary>
    private const double TypicalHalving = 5;
    private const int MaxTrials = 6;

    /// <summary>The bits that a packet's table and checks take beyond its chunks.</summary>
    private const double PacketOverhead = 8 * 120;

    private readonly double frameBits = bitrate / setup.Format.FrameRate.Value;
    private readonly int horizon = setup.Options.LowDelay ? 12 : 3 << setup.GroupSizeLog2;
    private double? lastQp;
    private double lastFrameBits;
    private double lastMeasured;
    private double lastSpent;
    private long frames;

    /// <summary>Has the group coded until it fits. The trial codes it at a quantiser and gives its bits; the last one stands.</summary>
    public void Settle(Group group, int? framesLeft, double spent, Func<float, double> trial)
    {
        // Trials start from untrained contexts and leave out the container, so the last group says how to correct them.
        double correction = lastMeasured > 0 && !setup.Options.LowDelay ? Math.Clamp((spent - lastSpent) / lastMeasured, 0.9, 1) : 1;
        double debt = spent - (frames * frameBits) + (framesLeft is null ? 0 : PacketOverhead);
        int payBack = Math.Max(group.Count, framesLeft ?? horizon);
        double allowed = Math.Max(frameBits - (debt / payBack), frameBits / 8);

        // A segment's first group holds the intra picture, and may borrow from those that follow.
        double borrowed = group.Start == 0 ? Math.Min(payBack - group.Count, setup.Options.KeyInterval - group.Count) / 6.0 : 0;
        double target = allowed * (group.Count + borrowed);
        double tolerance = Math.Max(framesLeft == group.Count ? 0.012 * (frames + group.Count) * frameBits : 0.4 * target, setup.Options.LowDelay ? 3 * target : 0);
        double qp = Clamp(lastQp is { } last
            ? last + (TypicalHalving * (setup.Options.LowDelay ? 0.25 : 0.7) * Math.Log2(lastFrameBits / allowed))
            : 22 - (TypicalHalving * Math.Log2(10 * frameBits / ((double)setup.Format.Width * setup.Format.Height))));
        double bits = trial((float)qp) * correction, halving = TypicalHalving;
        for (int count = 1; count < MaxTrials && Math.Abs(bits - target) > (lastQp is null ? Math.Min(tolerance, 0.2 * target) : tolerance); count++)
        {
            double nextQp = Clamp(qp + (halving * Math.Log2(Math.Max(bits, 1) / target)));
            if (Math.Abs(nextQp - qp) < 0.05)
            {
                break;
            }

            double nextBits = trial((float)nextQp) * correction;
            halving = Math.Clamp((nextQp - qp) / Math.Log2(Math.Max(bits, 1) / Math.Max(nextBits, 1.5)), 3, 12);
            (qp, bits) = (nextQp, nextBits);
        }

        double perFrame = Math.Max(1, (setup.Options.LowDelay ? bits + (8 * 20) : bits) / (group.Count + borrowed));
        lastFrameBits = setup.Options.LowDelay && lastQp is { } before ? (0.7 * lastFrameBits * Math.Pow(2, (before - qp) / TypicalHalving)) + (0.3 * perFrame) : perFrame;
        (lastQp, lastMeasured, lastSpent) = (qp, bits / correction, spent);
        frames += group.Count;
    }

    private static double Clamp(double qp) => Math.Clamp(qp, 0, EncoderOptions.MaxQp);
}
