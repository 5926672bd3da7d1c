using System.Net;
using System.Net.Sockets;
using System.Text;
using MeshSolve.Cli.Output;
using MeshSolve.Reports.Dashboard;
using MeshSolve.Testbeds.Live;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace MeshSolve.Cli.Live;

/// <summary>
/// Serves the dashboard. It knows only the news, so no request can reach a board, a file or the key. Kestrel runs without ASP.NET's
/// host, which would take addresses from the environment and Ctrl-C for itself.
/// </summary>
internal sealed class DashboardServer : IHttpApplication<HttpContext>, IDisposable
{
    public const int DefaultPort = 8_047;

    private const int MostConnections = 100;
    private const string Policy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";

    private readonly Lock _lock = new();
    private readonly DashboardState _state;
    private readonly HashSet<string> _names;
    private readonly Journal _journal;
    private readonly KestrelServer _server;

    /// <param name="state">What is shown. From now on only <see cref="Hear"/> may touch it.</param>
    /// <param name="address">Where to listen.</param>
    /// <param name="port">0 for any that is free, and null for the default or else any.</param>
    /// <param name="names">Names by which browsers may call this computer, besides localhost and the address that they reach.</param>
    /// <param name="journal">Hears of a request that failed.</param>
    /// <exception cref="InvalidInputException">The address or the port cannot be had.</exception>
    public DashboardServer(DashboardState state, IPAddress address, int? port, IEnumerable<string> names, Journal journal)
    {
        (_state, _journal) = (state, journal);
        _names = new HashSet<string>(["localhost", .. names], StringComparer.OrdinalIgnoreCase);
        try
        {
            (_server, EndPoint) = Listen(address, port ?? DefaultPort);
        }
        catch (InvalidInputException) when (port is null)
        {
            (_server, EndPoint) = Listen(address, 0);
        }
    }

    public IPEndPoint EndPoint { get; }

    /// <summary>For a browser on this computer.</summary>
    public string Url => EndPoint.Address.Equals(IPAddress.Any) || EndPoint.Address.Equals(IPAddress.IPv6Any)
        ? $"http://localhost:{EndPoint.Port}/"
        : $"http://{EndPoint}/";

    public void Hear(News news)
    {
        lock (_lock)
        {
            _journal.Tell(_state.Hear(news));
        }
    }

    public void Dispose() => _server.Dispose();

    HttpContext IHttpApplication<HttpContext>.CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    async Task IHttpApplication<HttpContext>.ProcessRequestAsync(HttpContext context)
    {
        var (status, type, text) = Answer(context);
        byte[] body = Encoding.UTF8.GetBytes(text);
        HttpResponse response = context.Response;
        (response.StatusCode, response.ContentType, response.ContentLength) = (status, $"{type}; charset=utf-8", body.Length);
        response.Headers.Allow = "GET, HEAD";
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        await response.Body.WriteAsync(body);
    }

    void IHttpApplication<HttpContext>.DisposeContext(HttpContext context, Exception? exception)
    {
        if (exception is not (null or IOException or OperationCanceledException))
        {
            _journal.Warn($"The page could not be drawn. {exception}");
        }
    }

    private static IPAddress Plain(IPAddress address) => address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : new(address.GetAddressBytes());

    private (KestrelServer, IPEndPoint) Listen(IPAddress address, int port)
    {
        ListenOptions? listener = null;
        var options = new KestrelServerOptions { AddServerHeader = false, Limits = { MaxConcurrentConnections = MostConnections } };
        options.Listen(address, port, configured => (listener = configured).Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        var server = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            server.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
            return (server, listener!.IPEndPoint!);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            server.Dispose();
            throw new InvalidInputException(
                $"The dashboard cannot listen on {new IPEndPoint(address, port)}: {error.GetBaseException().Message.TrimEnd('.')}. " +
                "Choose another --port, or an address of this computer for --listen.",
                error);
        }
    }

    private (int Status, string Type, string Text) Answer(HttpContext context)
    {
        HttpRequest request = context.Request;
        if (!IsOwn(request.Host.Host, context.Connection.LocalIpAddress!))
        {
            return (StatusCodes.Status403Forbidden, "text/plain", "This dashboard does not go by that name. Allow it with --host.\n");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method))
        {
            return (StatusCodes.Status405MethodNotAllowed, "text/plain", "This dashboard is read-only.\n");
        }

        lock (_lock)
        {
            return request.Path.Value switch
            {
                "/" => (StatusCodes.Status200OK, "text/html", Page($"{request.QueryString}")),
                "/" + DashboardPage.ScriptName => (StatusCodes.Status200OK, "text/javascript", DashboardPage.Script),
                "/state.json" => (StatusCodes.Status200OK, "application/json", Json.Of(Snapshot())),
                _ => (StatusCodes.Status404NotFound, "text/plain", "There is only the page at /, and /state.json.\n"),
            };
        }
    }

    /// <summary>
    /// Any site can point a name of its own at this address, and its scripts could then read the page. The port is not compared, so that
    /// a tunnel works.
    /// </summary>
    private bool IsOwn(string host, IPAddress reached) => _names.Contains(host)
        || (IPAddress.TryParse(host, out IPAddress? address) && (IPAddress.IsLoopback(address) || Plain(address).Equals(Plain(reached))));

    private string Page(string query) => new DashboardPage(_state, DateTime.UtcNow).Draw(query).ToString();

    private object Snapshot() => new
    {
        Answer = _state.Job?.Last is { } answer ? LiveJson.Of(answer) : null,
        Trouble = _state.Trouble?.Message,
        Boards = _state.Health?.Boards.Select(board => LiveJson.Of(board, _state.Health)) ?? [],
    };
}
