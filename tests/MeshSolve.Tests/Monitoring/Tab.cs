using System.Collections.Concurrent;
using MeshSolve.Tests.Testbeds;
using PuppeteerSharp;
using Browser = MeshSolve.Tests.Reports.Browser;

namespace MeshSolve.Tests.Monitoring;

/// <summary>A page that stays open in a real, headless browser.</summary>
internal sealed class Tab(IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>All that the page has asked for.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>What its script has thrown, and what the browser has complained of.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    public static async Task<Tab> Open(string url)
    {
        int patienceMs = (int)(2 * Lab.Patience.TotalMilliseconds);
        IBrowser browser = await Puppeteer.LaunchAsync(
            new LaunchOptions { ExecutablePath = Browser.Program, Args = [.. Browser.Flags], Timeout = patienceMs });
        var tab = new Tab(browser, (await browser.PagesAsync())[0]);
        tab.Page.DefaultTimeout = patienceMs;
        tab.Page.Request += (_, sent) => tab.Requests.Enqueue(sent.Request.Url);
        tab.Page.PageError += (_, thrown) => tab.Errors.Enqueue(thrown.Message);
        tab.Page.Console += (_, logged) => tab.Errors.Enqueue(logged.Message.Text);
        await tab.Resize(1_440);
        await tab.Page.GoToAsync(url);
        return tab;
    }

    public Task Resize(int width) => page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });

    /// <summary>The text of each element that matches and is not hidden.</summary>
    public Task<string[]> Texts(string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].filter(one => !one.hidden).map(one => one.textContent.trim())", selector);

    public async Task WaitFor(string selector, string text)
    {
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); !(await Texts(selector)).Any(found => found.Contains(text));)
        {
            Assert.True(clock.Elapsed < Lab.Patience, $"No {selector} came to have '{text}'.\n{(await Texts("main"))[0]}");
            await Task.Delay(100);
        }
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();
}
