using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using MeshSolve.Formats;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Flashing;

/// <summary>
/// Finds a runtime that fits an image. A runtime's number is a build counter that differs between targets and says nothing of what is
/// inside, so this opens the published packages and compares. The one that fits is kept, and further boards need no internet.
/// </summary>
/// <param name="folder">Where packages are kept, under the names that nanoff's <c>--fromarchive</c> looks for.</param>
/// <param name="repository">The package repository's listing.</param>
internal sealed class RuntimePackages(string folder, Uri repository)
{
    /// <summary>Names a mirror in place of <see cref="Published"/>.</summary>
    public const string RepositoryVariable = "MESHSOLVE_RUNTIMES";

    private const string Published = "https://api.cloudsmith.io/v1/packages/net-nanoframework/nanoframework-images/";
    private const int PageSize = 100;
    private const int MaxPages = 20;
    private const int MaxDownloads = 8;
    private const int MaxPackageBytes = 64 << 20;

    /// <summary>On the day before this, the runtime's source moved on to a System.Net that the firmware's packages do not fit.</summary>
    private static readonly DateTimeOffset TooNew = new(2026, 7, 11, 0, 0, 0, TimeSpan.Zero);

    /// <exception cref="InvalidInputException">The variable holds no address.</exception>
    public static Uri Repository => Environment.GetEnvironmentVariable(RepositoryVariable) is not { Length: > 0 } mirror ? new(Published)
        : Uri.TryCreate(mirror, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https" ? address
        : throw new InvalidInputException($"{RepositoryVariable} must be an http or https address, not '{mirror}'.");

    /// <summary>The version of a package in the folder that fits, downloaded first if need be.</summary>
    /// <exception cref="InvalidInputException">None fits, or the repository cannot be read.</exception>
    public string Find(string target, NativeAssemblies needs, Action<string> say, CancellationToken cancellation)
    {
        if (Disk.Guard(folder, () => Kept(target, needs)) is { } kept)
        {
            return kept;
        }

        say($"Looking for a runtime for {target} at {repository.Host}");
        try
        {
            return DownloadAsync(target, needs, cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is HttpRequestException or JsonException or IOException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new InvalidInputException(
                $"Nothing was flashed: the runtimes at {repository.Host} cannot be read ({error.Message.TrimEnd('.')}). The first " +
                "board of each target needs the internet. Connect, and flash again.", error);
        }
    }

    /// <summary>Why the package does not do. Empty if it does.</summary>
    private static string[] Faults(byte[] package, NativeAssemblies needs)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(package));
            using var list = new StreamReader(zip.GetEntry("native_assemblies.csv")?.Open() ?? Stream.Null);
            return needs.MismatchesWith(NativeAssemblies.Parse(list.ReadToEnd()));
        }
        catch (InvalidDataException)
        {
            return ["the package is damaged"];
        }
    }

    private string? Kept(string target, NativeAssemblies needs) => !Directory.Exists(folder) ? null
        : Directory.EnumerateFiles(folder, $"{target}-*.zip")
            .Where(path => Faults(File.ReadAllBytes(path), needs) is [])
            .Max(path => Version.TryParse(Path.GetFileNameWithoutExtension(path)[(target.Length + 1)..], out Version? named) ? named : null)
            ?.ToString();

    private async Task<string> DownloadAsync(string target, NativeAssemblies needs, CancellationToken cancellation)
    {
        using var http = new HttpClient { MaxResponseContentBufferSize = MaxPackageBytes };
        string? firstFault = null;
        foreach (Package candidate in (await ListAsync(http, target, cancellation))
            .Where(package => package.Name == target && package.UploadedAt < TooNew)
            .Where(package => Version.TryParse(package.Version, out _))
            .Where(package => package.Address is { IsAbsoluteUri: true } address && address.Scheme == repository.Scheme)
            .OrderByDescending(package => package.UploadedAt)
            .Take(MaxDownloads))
        {
            byte[] package = await http.GetByteArrayAsync(candidate.Address, cancellation);
            if (Faults(package, needs) is [var fault, ..])
            {
                firstFault ??= $"In {candidate.Version}, {fault}.";
                continue;
            }

            Disk.Guard(folder, () => File.WriteAllText(Path.Join(Directory.CreateDirectory(folder).FullName, ".gitignore"), "*\n"));
            OutputFile.Write(Path.Join(folder, $"{target}-{candidate.Version}.zip"), file => file.Write(package));
            return candidate.Version!;
        }

        throw new InvalidInputException(
            $"Nothing was flashed: no runtime for {target} from before {TooNew:yyyy-MM-dd} fits the image. " +
            (firstFault ?? "None is published.") + " Check the target's name, or name a runtime with --runtime.");
    }

    private async Task<List<Package>> ListAsync(HttpClient http, string target, CancellationToken cancellation)
    {
        var packages = new List<Package>();
        for (int page = 1; page <= MaxPages && packages.Count == (page - 1) * PageSize; page++)
        {
            string query = $"?query={Uri.EscapeDataString($"name:^{target}$")}&page_size={PageSize}&page={page}";
            using HttpResponseMessage response = await http.GetAsync(new Uri(repository, query), cancellation);

            // That is the answer for a page past the last.
            if (page == 1 || response.StatusCode != HttpStatusCode.NotFound)
            {
                Package?[]? listed = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<Package?[]>(cancellation);
                packages.AddRange((listed ?? []).OfType<Package>());
            }
        }

        return packages;
    }

    private sealed record Package(
        string? Name,
        string? Version,
        [property: JsonPropertyName("uploaded_at")] DateTimeOffset UploadedAt,
        [property: JsonPropertyName("cdn_url")] Uri? Address);
}
