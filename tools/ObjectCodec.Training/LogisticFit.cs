namespace ObjectCodec.Training;

/// <summary>Fits initial weights by logistic regression with a Gaussian prior, using Adagrad on shuffled blocks.</summary>
internal sealed class LogisticFit
{
    private const float FirstRate = 0.3f;
    private const float LastRate = 0.02f;

    /// <summary>Small sets are passed over many times, until about this many decisions have been seen.</summary>
    private const long WantedSteps = 12_000_000;

    private readonly float[] weights;
    private readonly float[] squaredGradients;
    private readonly float[] decay;

    private LogisticFit(int size) => (weights, squaredGradients, decay) = (new float[size], new float[size], new float[size]);

    /// <summary>The weights as log-odds, and the mean cost in bits of a decision in the last pass.</summary>
    /// <param name="logs">One log per encode, all of one model.</param>
    /// <param name="balance">From 0, where every decision counts alike, to 1, where every log does.</param>
    /// <param name="prior">How strongly weights are drawn to 0: the inverse of the prior's variance.</param>
    public static (float[] Weights, double Bits) Run(IReadOnlyList<DecisionLog> logs, double balance, double prior)
    {
        long decisions = logs.Sum(log => log.Count);
        double scale = decisions / logs.Sum(log => Math.Pow(log.Count, 1 - balance));
        var blocks = logs
            .SelectMany(
                log => log.Blocks, (log, block) => (Data: block, Importance: (float)(scale / Math.Pow(log.Count, balance))))
            .ToArray();
        var fit = new LogisticFit(logs[0].Model.Size);
        fit.SpreadPrior(blocks.Select(block => block.Data), (float)prior);
        int passes = (int)Math.Clamp(WantedSteps / decisions, 3, 50);
        var random = new Random(1);
        double loss = 0;
        for (int pass = 0; pass < passes; pass++)
        {
            random.Shuffle(blocks);
            loss = 0;
            for (int i = 0; i < blocks.Length; i++)
            {
                float progress = (pass + ((float)i / blocks.Length)) / passes;
                loss += fit.Learn(blocks[i].Data, blocks[i].Importance, float.Lerp(FirstRate, LastRate, progress));
            }
        }

        return (fit.weights, loss / decisions);
    }

    /// <summary>Shares each weight's prior among the decisions that use it, so that a pass applies it once.</summary>
    private void SpreadPrior(IEnumerable<ushort[]> blocks, float prior)
    {
        var uses = new long[weights.Length];
        foreach (ushort[] block in blocks)
        {
            for (int at = 0; block[at] != 0; at += 1 + (block[at] >> 1))
            {
                foreach (ushort context in block.AsSpan(at + 1, block[at] >> 1))
                {
                    uses[context]++;
                }
            }
        }

        for (int i = 0; i < uses.Length; i++)
        {
            decay[i] = prior / Math.Max(1, uses[i]);
        }
    }

    private double Learn(ushort[] block, float importance, float rate)
    {
        double loss = 0;
        for (int at = 0; block[at] != 0; at += 1 + (block[at] >> 1))
        {
            var contexts = block.AsSpan(at + 1, block[at] >> 1);
            float logOdds = 0;
            foreach (ushort context in contexts)
            {
                logOdds += weights[context];
            }

            float error = (1 / (1 + MathF.Exp(-logOdds))) - (block[at] & 1);
            loss -= MathF.Log2(Math.Max(1 - Math.Abs(error), 1e-6f));
            foreach (ushort context in contexts)
            {
                float gradient = (importance * error) + (decay[context] * weights[context]);
                weights[context] -= rate * gradient / MathF.Sqrt(0.01f + (squaredGradients[context] += gradient * gradient));
            }
        }

        return importance * loss;
    }
}
