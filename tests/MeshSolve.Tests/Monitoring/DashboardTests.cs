using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Reports;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

public sealed class DashboardTests : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    [BrowserFact]
    public async Task Page_follows_a_board_that_dies_and_returns()
    {
        using Lab lab = new Lab(3).Start().Average(SensorLab.Readings.Replace("f,", "<b>f</b>,"));
        using var dashboard = new Running("dashboard", lab.Root, "--port", "0");
        string url = UrlOf(dashboard);
        await using Tab tab = await Tab.Open(url);
        await tab.WaitFor(".tiles li", "Mean35");
        await tab.WaitFor(".tiles li", "3 of 3");
        Assert.Equal(["10", "20", "30", "40", "50", "60"], await tab.Texts(".row .label"));

        lab.Kill(2);
        lab.Set("a", 16);
        await tab.WaitFor(".board.Gone", "Board 2: silent");
        await tab.WaitFor(".link.Down", "Boards 1 and 2");
        await tab.WaitFor(".note", "waits for board 2");
        await tab.WaitFor("h1", "nothing is heard from board 2");

        lab.Start(2);
        await tab.WaitFor(".tiles li", "Mean36");
        await tab.WaitFor(".events li", "In touch again with board 2");
        await tab.WaitFor("h1", "converged");
        Assert.Empty(await tab.Texts(".board.Gone"));

        await tab.Page.ClickAsync("a[href*='map=estimates']");
        await tab.WaitFor(".row .label", "36");
        await tab.WaitFor(".row title", "sensor <b>f</b>");
        await tab.Resize(360);
        Assert.Equal(360, await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(tab.Errors);
        Assert.All(tab.Requests, request => Assert.StartsWith(url, request));

        Assert.Equal(0, dashboard.Interrupt());
        await tab.WaitFor("#lost", "out of date");
    }

    [Fact]
    public async Task Server_only_shows_and_only_under_its_own_names()
    {
        using Lab lab = SensorLab.Start();
        Lab.Edit(lab.PathOf("secrets.json"), secrets => (secrets["wifiPassword"], secrets["mqttPassword"]) = ("TOMATOES1", "TOMATOES2"));
        using var dashboard = new Running("dashboard", lab.Root, "--port", "0", "--host", "pi.test");
        string url = UrlOf(dashboard);
        async Task<HttpStatusCode> StatusOf(string path, string host = null, HttpMethod method = null)
        {
            using var request = new HttpRequestMessage(method ?? HttpMethod.Get, url + path) { Headers = { Host = host } };
            using HttpResponseMessage response = await _http.SendAsync(request);
            return response.StatusCode;
        }

        JsonElement state = default;
        dashboard.WaitUntil(
            () => (state = JsonElement.Parse(Get(url + "state.json"))).GetProperty("answer").ValueKind == JsonValueKind.Object
                && state.GetProperty("boards").GetArrayLength() == 3,
            "it has an answer");
        string served = Get(url) + Get(url + "dashboard.js") + state;

        Assert.StartsWith("http://127.0.0.1:", url);
        Assert.Equal(35, state.GetProperty("answer").Mean());
        Assert.DoesNotContain(Convert.ToHexString(new TestbedFolder(lab.Root).Secrets.Key), served, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("TOMATOES", served);
        Assert.Equal(HttpStatusCode.OK, await StatusOf("", "localhost:9"));
        Assert.Equal(HttpStatusCode.OK, await StatusOf("?window=never&row=nobody&row=%00", "PI.test"));
        Assert.Equal(HttpStatusCode.OK, await StatusOf("", method: HttpMethod.Head));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("", "other.test"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("state.json", "localhost.other.test"));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusOf("state.json", "192.0.2.1"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await StatusOf("", method: HttpMethod.Post));
        Assert.Equal(HttpStatusCode.NotFound, await StatusOf("secrets.json"));
    }

    [Fact]
    public void Page_waits_for_a_job_and_a_taken_port_is_named()
    {
        using Lab lab = new Lab(2).Start();
        using var dashboard = new Running("dashboard", lab.Root, "--port", "0");
        string url = UrlOf(dashboard);
        dashboard.WaitUntil(() => Get(url).Contains("2 of 2"), "it shows the boards");

        CliRun second = lab.Run("dashboard", "--port", $"{new Uri(url).Port}");
        lab.Provision();

        dashboard.WaitUntil(() => Get(url).Contains("converged"), "it shows the answer");
        Assert.DoesNotContain("NaN", Get(url));
        Assert.Equal(2, second.ExitCode);
        Assert.Contains("Choose another --port", second.Error);
    }

    [Theory]
    [InlineData("--port 70000", "--port must")]
    [InlineData("--listen 8080", "A port goes in --port")]
    [InlineData("--listen 127.0.0.1:8080", "A port goes in --port")]
    [InlineData("--host pi.test:8080", "with no port")]
    public void A_mistake_exits_2_and_says_what_is_wrong(string options, string message)
    {
        using var lab = new Lab(1);

        CliRun run = lab.Run("dashboard", options.Split(' '));

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(message, run.Error);
    }

    public void Dispose() => _http.Dispose();

    private static string UrlOf(Running dashboard)
    {
        dashboard.WaitFor("until Ctrl-C");
        return Regex.Match(dashboard.Out, @"http://\S+").Value;
    }

    private string Get(string url) => _http.GetStringAsync(url).Result;
}
