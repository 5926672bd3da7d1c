using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace MeshSolve.Cli.Live;

/// <param name="Reason">A sentence or two.</param>
/// <param name="IsRefusal">Trying again will not help until someone changes a password or a certificate.</param>
internal sealed record BrokerFault(string Reason, bool IsRefusal = false);

/// <summary>A connection to a broker, on which every message is retained and acknowledged. Its failures are values.</summary>
/// <param name="broker">Where to.</param>
/// <param name="will">What the broker publishes if this computer vanishes.</param>
internal sealed class BrokerLine(Broker broker, Letter will) : IDisposable
{
    private const int PacketOverheadBytes = 16;

    /// <summary>A broker that knows only MQTT 3.1.1 refuses in that version's terms, which MQTTnet passes on as they are.</summary>
    private const MqttClientConnectResultCode OldUnsupportedVersion = (MqttClientConnectResultCode)1;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    /// <summary>Two recorders with one id would throw each other off the broker. Every broker takes 23 letters and digits.</summary>
    private readonly string _id = $"meshsolve{Guid.NewGuid():N}"[..23];

    private IMqttClient? _client;
    private MqttProtocolVersion _version = MqttProtocolVersion.V500;
    private long _mostPacketBytes;

    public bool IsConnected => _client?.IsConnected == true;

    /// <summary>Only MQTT 5 says when a message is refused, so that is tried first.</summary>
    public async Task<BrokerFault?> Connect(CancellationToken cancellation)
    {
        string? badCertificate = null;
        MqttClientOptions options = broker.Options(reason => badCertificate = reason)
            .WithProtocolVersion(_version).WithClientId(_id).WithKeepAlivePeriod(KeepAlive).WithTimeout(Patience)
            .WithWillTopic(will.Topic).WithWillPayload(will.Payload).WithWillRetain().Build();
        _client?.Dispose();
        _client = new MqttClientFactory().CreateMqttClient();
        MqttClientConnectResult? result = null;
        BrokerFault? fault = await Try(async token => result = await _client.ConnectAsync(options, token), cancellation);
        _mostPacketBytes = result?.MaximumPacketSize is > 0 and uint most ? most : long.MaxValue;
        switch (result?.ResultCode)
        {
            case null:
                return badCertificate is null ? fault : new BrokerFault(badCertificate, IsRefusal: true);
            case MqttClientConnectResultCode.Success:
                return null;
            case MqttClientConnectResultCode.UnsupportedProtocolVersion or OldUnsupportedVersion when _version == MqttProtocolVersion.V500:
                _version = MqttProtocolVersion.V311;
                return await Connect(cancellation);
            case MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized:
                return new BrokerFault($"It refuses the login. {broker.LoginAdvice}", IsRefusal: true);
            default:
                return new BrokerFault($"It refuses the connection: {result.ResultCode}.");
        }
    }

    /// <summary>A refusal is of this message alone. After any other fault the line is closed.</summary>
    public async Task<BrokerFault?> Send(Letter letter, CancellationToken cancellation)
    {
        if (letter.Payload.Length + (3L * letter.Topic.Length) + PacketOverheadBytes > _mostPacketBytes)
        {
            return new BrokerFault($"It takes at most {Plural.Of(_mostPacketBytes, "byte")} in a message.", IsRefusal: true);
        }

        MqttApplicationMessage message = new MqttApplicationMessageBuilder().WithTopic(letter.Topic).WithPayload(letter.Payload)
            .WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).WithRetainFlag().Build();
        MqttClientPublishResult? result = null;
        if (await Try(async token => result = await _client!.PublishAsync(message, token), cancellation) is { } fault)
        {
            Dispose();
            return fault;
        }

        return result!.IsSuccess ? null : new BrokerFault(
            $"Its reason is {result.ReasonCode}. Check that the user may write to {broker.Topic}/#, and the broker's limit on size.",
            IsRefusal: true);
    }

    /// <summary>Publishes the will, since the recorder is as gone as after a crash.</summary>
    public async Task Close()
    {
        if (IsConnected && await Send(will, CancellationToken.None) is null)
        {
            await Try(token => _client!.DisconnectAsync(cancellationToken: token), CancellationToken.None);
        }
    }

    public void Dispose()
    {
        _client?.Dispose();
        _client = null;
    }

    private async Task<BrokerFault?> Try(Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        try
        {
            await work(limit.Token);
            return null;
        }
        catch (Exception error) when (error is MqttCommunicationException or MqttProtocolViolationException
            or MqttClientNotConnectedException or OperationCanceledException or IOException or SocketException or InvalidOperationException)
        {
            cancellation.ThrowIfCancellationRequested();
            Exception cause = error.GetBaseException();
            return new BrokerFault(
                limit.IsCancellationRequested ? "It does not answer."
                : cause is SocketException { SocketErrorCode: not SocketError.ConnectionReset } ? $"{cause.Message.TrimEnd('.')}."
                : $"It closed the connection. If that goes on, check that its port is one {(broker.UsesTls ? "with" : "without")} TLS.");
        }
    }
}
