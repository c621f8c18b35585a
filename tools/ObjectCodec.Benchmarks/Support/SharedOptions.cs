using System.CommandLine;

namespace ObjectCodec.Benchmarks;

/// <summary>Options that several commands have.</summary>
internal static class SharedOptions
{
    public static Option<string> Objcodec() =>
        new("--objcodec") { Description = "The published objcodec program.", DefaultValueFactory = _ => "objcodec" };

    public static Option<int> Count(string name, string description, int usual)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int value) && value < 1)
            {
                result.AddError($"{name} must be at least 1.");
            }
        });
        return option;
    }
}
