using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace MeshSolve.Cli.Output;

/// <summary>
/// The one way that --json is written: camel-case names, enums as words, null for what is not finite, [re, im] for a complex value.
/// </summary>
internal static class Json
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new FiniteDoubles(), new ComplexPairs() },
    };

    public static string Of(object value) => JsonSerializer.Serialize(value, Options);

    /// <summary>Pairs for a complex problem, and plain numbers for a real one.</summary>
    public static object Values(IEnumerable<Complex> values, bool isComplex) => isComplex ? values : values.Select(value => value.Real);

    /// <summary>One object with the fields of all.</summary>
    public static object Union(params object[] objects) => objects
        .SelectMany(fields => JsonSerializer.SerializeToElement(fields, Options).EnumerateObject())
        .ToDictionary(field => field.Name, field => field.Value);

    private sealed class FiniteDoubles : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    private sealed class ComplexPairs : JsonConverter<Complex>
    {
        public override Complex Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Complex value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, new[] { value.Real, value.Imaginary }, options);
    }
}
