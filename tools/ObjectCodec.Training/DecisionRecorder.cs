using ObjectCodec.Core;

namespace ObjectCodec.Training;

/// <summary>Keeps the decisions of one encode for the models that are wanted.</summary>
internal sealed class DecisionRecorder(Func<ContextModel, bool> wanted) : ISymbolObserver
{
    private readonly Dictionary<ContextModel, DecisionLog?> logs = [];

    public IEnumerable<DecisionLog> Logs => logs.Values.OfType<DecisionLog>();

    public void Element(string name, int value)
    {
    }

    public void Decision(ContextModel model, ReadOnlySpan<int> contexts, bool bit)
    {
        if (!logs.TryGetValue(model, out var log))
        {
            logs[model] = log = wanted(model) ? new DecisionLog(model) : null;
        }

        log?.Add(contexts, bit);
    }
}
