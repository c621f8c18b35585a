namespace ObjectCodec.Core;

/// <summary>Keeps tables of weights between segments: each chunk of each object starts a segment with its own.</summary>
internal static class WeightPool
{
    private static readonly Dictionary<ContextModel, Stack<int[]>> Idle = [];

    /// <summary>A copy of a model's initial weights.</summary>
    public static int[] Rent(ContextModel model)
    {
        int[]? weights = null;
        lock (Idle)
        {
            Idle.GetValueOrDefault(model)?.TryPop(out weights);
        }

        weights ??= GC.AllocateUninitializedArray<int>(model.Size);
        model.InitialWeights.CopyTo(weights);
        return weights;
    }

    public static void Return(ContextModel model, int[] weights)
    {
        lock (Idle)
        {
            if (!Idle.TryGetValue(model, out var tables))
            {
                Idle[model] = tables = [];
            }

            tables.Push(weights);
        }
    }

    /// <summary>Leaves all idle tables to the garbage collector.</summary>
    public static void Trim()
    {
        lock (Idle)
        {
            Idle.Clear();
        }
    }
}
