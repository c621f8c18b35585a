using System.Globalization;
using System.Text;
using System.Text.Json;

namespace ObjectCodec.Media;

/// <summary>A JSON value that knows where it lies, so that every complaint can name the place.</summary>
internal readonly record struct JsonPlace(JsonElement Value, string File, string Where)
{
    public const int MaxFileBytes = 1 << 29;

    /// <summary>False for a member that is missing or null.</summary>
    public bool Exists => Value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsList => Value.ValueKind == JsonValueKind.Array;

    public bool IsText => Value.ValueKind == JsonValueKind.String;

    /// <summary>The items of a list; none if it is missing.</summary>
    public List<JsonPlace> Items
    {
        get
        {
            var place = this;
            JsonPlace Item(JsonElement item, int index) => place with { Value = item, Where = $"{place.Where}[{index}]" };
            return !Exists ? [] : IsList ? [.. Value.EnumerateArray().Select(Item)] : throw Wrong("must be a list");
        }
    }

    /// <summary>Text, or a number spelled the same however it was written, for matching ids.</summary>
    public string? Key =>
        !Exists ? null : TryWhole(Value, out long number) ? number.ToString(CultureInfo.InvariantCulture) : Text;

    public string Text
    {
        get
        {
            try
            {
                return IsText ? Value.GetString()! : throw Wrong("must be text");
            }
            catch (InvalidOperationException)
            {
                throw Wrong("holds half of a surrogate pair");
            }
        }
    }

    public long Whole => TryWhole(Value, out long number) ? number : throw Wrong("must be a whole number");

    public JsonPlace this[string name] => this with
    {
        Value = Value.ValueKind == JsonValueKind.Object && Value.TryGetProperty(name, out var member) ? member : default,
        Where = Where.Length == 0 ? name : $"{Where}.{name}",
    };

    /// <summary>Parses UTF-8, or UTF-16 or UTF-32 with a byte-order mark.</summary>
    public static JsonDocument Parse(string path)
    {
        if (new FileInfo(path).Length is > MaxFileBytes and long length)
        {
            throw new UnsupportedException($"{path} has {length} bytes, which passes the limit of {MaxFileBytes} for JSON.");
        }

        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
                CommentHandling = JsonCommentHandling.Skip,
            };
            return JsonDocument.Parse(
                System.IO.File.ReadAllText(path, new UTF8Encoding(false, throwOnInvalidBytes: true)), options);
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidInputException(
                $"{path} is not UTF-8, and its code page cannot be guessed. Save it as UTF-8.", error);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            string line = error is JsonException { LineNumber: long number } ? $" at line {number + 1}" : "";
            throw new InvalidInputException($"{path} is not valid JSON{line}: {error.Message.Split(" LineNumber:")[0]}", error);
        }
    }

    /// <summary>Accepts 3, 3.0 and "3", which tools write for the same thing.</summary>
    public static bool TryWhole(JsonElement value, out long number)
    {
        number = 0;
        if (value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out number))
        {
            return true;
        }

        string text = value.ValueKind is JsonValueKind.Number or JsonValueKind.String ? value.GetRawText().Trim('"') : "";
        bool isWhole = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal exact)
            && decimal.IsInteger(exact) && Math.Abs(exact) < long.MaxValue;
        number = isWhole ? (long)exact : 0;
        return isWhole;
    }

    public InvalidInputException Wrong(string complaint) => new($"{File}: {Where} {(Exists ? complaint : "is missing")}.");
}
