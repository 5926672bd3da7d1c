using System.Text.Json;
using System.Text.Json.Serialization;
using MeshSolve.Formats;

namespace MeshSolve.Testbeds.Files;

/// <summary>A JSON file that only the host writes: whole or not at all, as <c>{ "version": 1, "content": … }</c>.</summary>
internal static class StateFile
{
    private const int NewestVersion = 2;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static void Write<T>(string path, T content, int version = 1) =>
        OutputFile.Write(path, stream => JsonSerializer.Serialize(stream, new Envelope<T>(version, content), Options));

    /// <summary>The content, or null if there is no such file.</summary>
    /// <exception cref="InvalidInputException">The file is damaged, or a newer release wrote it.</exception>
    public static T? Read<T>(string path)
        where T : class
    {
        try
        {
            byte[] bytes = File.ReadAllBytes(path);
            int version = JsonSerializer.Deserialize<Header>(bytes, Options)?.Version ?? throw new JsonException();
            RequireVersion(path, version, NewestVersion);
            return JsonSerializer.Deserialize<Envelope<T>>(bytes, Options)?.Content ?? throw new JsonException();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InvalidInputException($"{path}: The file cannot be read. {error.Message}", error);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            throw Damaged(path, error);
        }
    }

    public static InvalidInputException Damaged(string path, Exception cause) =>
        new($"{path}: The file is damaged. Delete it, and provision again if it held the job.", cause);

    public static void RequireVersion(string path, int found, int newest)
    {
        if (found > newest)
        {
            throw new InvalidInputException(
                $"{path}: The file has format version {found}, and this release reads up to version {newest}. Update meshsolve.");
        }
    }

    private sealed record Header(int Version);

    private sealed record Envelope<T>(int Version, T Content);
}
