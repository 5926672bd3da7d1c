using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Web;

namespace MeshSolve.Tests.Testbeds.Flashing;

/// <summary>A published runtime, with the checksum of its System.Net. A checksum of 0 makes a package that is no zip file.</summary>
internal sealed record Published(string Target, string Version, string Day, uint Net);

/// <summary>Stands for the repository of runtimes, on loopback, with the fields and paging that nanoff's source relies on.</summary>
internal sealed class RuntimeServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Published[] _packages;
    private readonly Thread _thread;

    public RuntimeServer(params Published[] packages)
    {
        _packages = packages;
        _listener.Start();
        Address = new Uri($"http://{_listener.LocalEndpoint}/images/");
        _thread = new Thread(Serve);
        _thread.Start();
    }

    public Uri Address { get; }

    public List<string> Downloads { get; } = [];

    public void Dispose()
    {
        _listener.Dispose();
        _thread.Join();
    }

    private static byte[] Zip(Published package)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        using (var list = new StreamWriter(zip.CreateEntry("native_assemblies.csv").Open()))
        {
            list.Write($"mscorlib,100.5.0.24,0x{SampleImage.Core:X8}\r\nSystem.Net,100.2.0.12,0x{package.Net:X8}");
        }

        return package.Net == 0 ? [1, 2, 3] : bytes.ToArray();
    }

    private void Serve()
    {
        try
        {
            while (true)
            {
                using TcpClient client = _listener.AcceptTcpClient();
                using var request = new StreamReader(client.GetStream());
                var asked = new Uri(Address, request.ReadLine().Split(' ')[1]);
                while (!string.IsNullOrEmpty(request.ReadLine()))
                {
                }

                byte[] body = asked.Query == "" ? Download(asked.Segments[^1]) : Page(asked.Query);
                client.GetStream().Write(Encoding.ASCII.GetBytes(
                    $"HTTP/1.1 {(body is null ? "404 Not Found" : "200 OK")}\r\nContent-Length: {body?.Length ?? 0}\r\n" +
                    "Connection: close\r\n\r\n"));
                client.GetStream().Write(body);
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // Disposed.
        }
    }

    private byte[] Download(string version)
    {
        Downloads.Add(version);
        return Zip(_packages.Single(package => package.Version == version));
    }

    private byte[] Page(string query)
    {
        var asked = HttpUtility.ParseQueryString(query);
        int size = int.Parse(asked["page_size"]), page = int.Parse(asked["page"]);
        Published[] listed =
            [.. _packages.Where(package => asked["query"] == $"name:^{package.Target}$").Skip((page - 1) * size).Take(size)];
        return page > 1 && listed is [] ? null : JsonSerializer.SerializeToUtf8Bytes(listed.Select(package => new
        {
            name = package.Target,
            version = package.Version,
            uploaded_at = $"{package.Day}T10:00:00.123456Z",
            cdn_url = new Uri(Address, package.Version),
        }));
    }
}
