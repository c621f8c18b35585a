namespace ObjectCodec.Encoding;

/// <summary>What a group takes when it is coded from untrained contexts, without the container.</summary>
internal readonly record struct TrialCost(double Bits, int Chunks);

/// <summary>
/// Finds each group's quantiser in one pass. What was spent beyond the target is paid back over the next seconds, and by the
/// end of the stream once that is in sight. A group that misses its share by more than can be made up for is coded again.
/// </summary>
internal sealed class RateControl(long bitrate, EncoderSetup setup)
{
    /// <summary>About how many quantiser steps halve the bits.</summary>
    private const double TypicalHalving = 5;
    private const int MaxTrials = 6;

    /// <summary>How far the whole stream may end from its target.</summary>
    private const double Accuracy = 0.015;

    /// <summary>About the bits of a packet's framing, and of each chunk's size, check and last byte.</summary>
    private const double PacketOverhead = 8 * 12;
    private const double ChunkOverhead = 8 * 3.5;

    private readonly double frameBits = bitrate / setup.Format.FrameRate.Value;
    private readonly bool lowDelay = setup.Options.LowDelay;
    private readonly int groupSize = 1 << setup.GroupSizeLog2;
    private double? lastQp;
    private double lastFrameBits;
    private double lastMeasured;
    private double lastSpent;
    private int packetChunks;
    private long frames;

    /// <summary>Has the group coded until it fits. The trial codes it at a quantiser; the last one stands.</summary>
    public void Settle(Group group, int? framesLeft, double spent, Func<float, TrialCost> trial)
    {
        // Trained contexts save some of what a trial measures, and the last group says how much.
        double correction = lastMeasured > 0 && !lowDelay && group.Start > 0
            ? Math.Clamp((spent - lastSpent) / lastMeasured, 0.9, 1) : 1;
        int payBack = Math.Max(group.Count, framesLeft ?? (lowDelay ? 12 : 3 * groupSize));
        double allowed = Math.Max(frameBits - ((spent - (frames * frameBits)) / payBack), frameBits / 8);

        // A segment's first group holds the intra picture, and may borrow from those that follow.
        int restOfSegment = Math.Min(framesLeft ?? int.MaxValue, setup.Options.KeyInterval - group.Start) - group.Count;
        double shares = group.Count + (group.Start == 0 ? Math.Min(payBack - group.Count, restOfSegment) / 6.0 : 0);
        double target = allowed * shares, measured = 0;
        int earlierChunks = group.Start == 0 || lowDelay ? 0 : packetChunks;
        var (qp, bits) = Search(FirstGuess(allowed), target, Tolerance(group, restOfSegment, target), candidate =>
        {
            var cost = trial((float)candidate);
            (measured, packetChunks) = (cost.Bits, Math.Max(earlierChunks, cost.Chunks));
            return (cost.Bits * correction)
                + (lowDelay || restOfSegment == 0 ? PacketOverhead + (packetChunks * ChunkOverhead) : 0);
        });

        double perFrame = Math.Max(1, bits / shares);
        lastFrameBits = lowDelay && lastQp is { } before
            ? (0.7 * lastFrameBits * Portable.Exp2((before - qp) / TypicalHalving)) + (0.3 * perFrame)
            : perFrame;
        (lastQp, lastMeasured, lastSpent) = (qp, measured, spent);
        frames += group.Count;
    }

    private static double Clamp(double qp) => Math.Clamp(qp, 0, EncoderOptions.MaxQp);

    /// <summary>The secant method on the logarithm of the bits.</summary>
    private static (double Qp, double Bits) Search(double qp, double target, double tolerance, Func<double, double> bitsAt)
    {
        double bits = Math.Max(1, bitsAt(qp)), halving = TypicalHalving;
        for (int count = 1; count < MaxTrials && Math.Abs(bits - target) > tolerance; count++)
        {
            double nextQp = Clamp(qp + (halving * Portable.Log2(bits / target)));
            if (Math.Abs(nextQp - qp) < 0.05)
            {
                break;
            }

            double nextBits = Math.Max(1, bitsAt(nextQp));
            halving = nextBits == bits ? 12 : Math.Clamp((nextQp - qp) / Portable.Log2(bits / nextBits), 3, 12);
            (qp, bits) = (nextQp, nextBits);
        }

        return (qp, bits);
    }

    private double FirstGuess(double allowed) => Clamp(lastQp is { } last
        ? last + (TypicalHalving * (lowDelay ? 0.25 : 0.7) * Portable.Log2(lastFrameBits / allowed))
        : 22 - (TypicalHalving * Portable.Log2(10 * frameBits / ((double)setup.Format.Width * setup.Format.Height))));

    /// <summary>
    /// A miss must fit within the stream's accuracy, but for what the frames that are sure to follow can make up.
    /// </summary>
    private double Tolerance(Group group, int restOfSegment, double target)
    {
        double usual = target * (lastQp is null ? 0.2 : lowDelay ? 3 : 0.4);
        return lowDelay ? usual
            : Math.Min(usual, frameBits * ((Accuracy * (frames + group.Count)) + (0.3 * Math.Min(restOfSegment, groupSize))));
    }
}
