using System.Collections.Concurrent;
using System.Text.Json;
using MeshSolve.Tests.Testbeds;
using MQTTnet;

namespace MeshSolve.Tests.Monitoring;

/// <summary>Hears all that a broker has under meshsolve/lab/.</summary>
internal sealed class Subscriber : IDisposable
{
    private const string Root = "meshsolve/lab/";

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly ConcurrentQueue<(string Topic, string Text)> _heard = new();

    public Subscriber(Mosquitto broker)
    {
        _client.ApplicationMessageReceivedAsync += received =>
        {
            _heard.Enqueue((received.ApplicationMessage.Topic[Root.Length..], received.ApplicationMessage.ConvertPayloadToString()));
            return Task.CompletedTask;
        };
        _client.ConnectAsync(new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", broker.Port).WithCredentials(Mosquitto.User, Mosquitto.Password).Build()).Wait();
        _client.SubscribeAsync($"{Root}#").Wait();
    }

    public JsonElement[] Answers => [.. TextsOf("answer").Select(text => JsonSerializer.Deserialize<JsonElement>(text))];

    public IEnumerable<string> TextsOf(string topic) => _heard.Where(message => message.Topic == topic).Select(message => message.Text);

    /// <summary>Waits until the topic's last message has this text.</summary>
    public void WaitFor(string topic, string text) =>
        Lab.WaitUntil(() => TextsOf(topic).LastOrDefault()?.Contains(text) == true, $"{topic} has {text}");

    public void Dispose() => _client.Dispose();
}
