using System.Net;
using System.Net.Sockets;
using MeshSolve.Cli.Live;
using MeshSolve.Testbeds.Setup;
using MeshSolve.Tests.Support;
using MeshSolve.Tests.Testbeds;

namespace MeshSolve.Tests.Monitoring;

public class MqttTests
{
    [MosquittoFact]
    public void Answers_and_health_are_published_over_tls_with_the_password_from_the_secrets()
    {
        using Mosquitto broker = new Mosquitto().Start();
        using var subscriber = new Subscriber(broker);
        using Lab lab = StartLab();
        using var record = new Running("record", lab.Root, ["--json", .. Tls(broker)]);

        record.Answer(1);
        lab.Set("a", 16);
        record.Answer(2);
        subscriber.WaitFor("boards/1", "\"links\":[{\"board\":0,");
        subscriber.WaitFor("recorder", "online");
        lab.Kill(2);
        subscriber.WaitFor("boards/2", "\"state\":\"silent\"");
        Assert.Equal(0, record.Interrupt());
        subscriber.WaitFor("recorder", "offline");

        Assert.Equal([35, 36], subscriber.Answers.Select(answer => answer.Mean()));
        Assert.Equal(record.Json.Select(answer => $"{answer}"), subscriber.TextsOf("answer"));
        Assert.DoesNotContain("Tomaten", record.Out + record.Error);
    }

    [MosquittoFact]
    public void Broker_may_come_late_and_restart_and_gets_what_it_missed()
    {
        using var broker = new Mosquitto();
        using Lab lab = StartLab();
        using var record = new Running("record", lab.Root, ["--json", .. Tls(broker)]);
        record.WaitFor("no connection to the broker");
        record.Answer(1);

        using var first = new Subscriber(broker.Start());
        first.WaitFor("answer", "\"readings\":[10,");
        broker.Kill();
        lab.Set("a", 16);
        record.Answer(2);
        using var second = new Subscriber(broker.Start());

        second.WaitFor("answer", "\"readings\":[16,");
        second.WaitFor("recorder", "online");
        second.WaitFor("boards/0", "\"id\":0");
        Assert.Equal(0, record.Interrupt());
    }

    [MosquittoFact]
    public void Broker_tells_of_a_recorder_that_is_killed()
    {
        using Mosquitto broker = new Mosquitto().Start();
        using var subscriber = new Subscriber(broker);
        using Lab lab = StartLab();

        using (new ToolProcess(["testbed", "record", lab.Root, "--mqtt", $"mqtt://lab@127.0.0.1:{broker.Port}"]))
        {
            subscriber.WaitFor("recorder", "online");
        }

        subscriber.WaitFor("recorder", "offline");
    }

    [MosquittoFact]
    public void Refusals_name_their_cause()
    {
        using Mosquitto broker = new Mosquitto().Start(), misnamed = new Mosquitto(certificateAddress: "127.0.0.2").Start();
        using Lab lab = StartLab();
        void Fails(int exitCode, string message, params string[] options)
        {
            CliRun run = lab.Run("record", ["--count", "1", .. options]);
            Assert.True(run.Error.Contains(message), run.Error);
            Assert.Equal(exitCode, run.ExitCode);
        }

        Fails(2, "is not trusted", Tls(broker)[..2]);
        Fails(2, "is not trusted", [.. Tls(broker)[..3], misnamed.AuthorityPath]);
        Fails(2, "is not for 127.0.0.1", Tls(misnamed));
        Fails(2, "Name a user", "--mqtt", $"mqtt://127.0.0.1:{broker.Port}");
        Fails(3, "may write to elsewhere/#", "--mqtt", $"mqtt://lab@127.0.0.1:{broker.Port}/elsewhere");
        Lab.Edit(lab.PathOf("secrets.json"), secrets => secrets["mqttPassword"] = "wrong");
        Fails(2, "refuses the login", Tls(broker));
    }

    [Fact]
    public async Task Broker_that_refuses_version_5_is_asked_in_version_3_1_1()
    {
        using var lab = new Lab(1);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var line = new BrokerLine(
            new Broker($"mqtt://{listener.LocalEndpoint}", null, new TestbedFolder(lab.Root)), new Letter("will", [0]));
        async Task<(Socket, int Version)> Accept(byte returnCode)
        {
            Socket socket = await listener.AcceptSocketAsync().WaitAsync(Lab.Patience);
            byte[] connect = new byte[256];
            await socket.ReceiveAsync(connect);
            await socket.SendAsync(new byte[] { 0x20, 2, 0, returnCode });
            return (socket, connect[connect.AsSpan().IndexOf("MQTT"u8) + 4]);
        }

        Task<BrokerFault> connecting = line.Connect(CancellationToken.None);
        var (first, refused) = await Accept(returnCode: 1);
        var (second, accepted) = await Accept(returnCode: 0);

        using (first)
        using (second)
        {
            Assert.Null(await connecting);
            Assert.Equal((5, 4), (refused, accepted));
        }
    }

    [Fact]
    public void Outbox_keeps_the_newest_answers_in_order_and_the_last_of_each_other_topic()
    {
        var outbox = new Outbox(mostAnswerBytes: 3);
        for (byte count = 1; count <= 5; count++)
        {
            outbox.AddAnswer(new Letter("answer", [count]));
            outbox.Put(new Letter("boards/0", [count]));
        }

        List<string> Drain()
        {
            List<string> sent = [];
            for (; outbox.Next is { } letter; outbox.Remove(letter))
            {
                sent.Add($"{letter.Topic} {letter.Payload[0]}");
            }

            return sent;
        }

        outbox.Repeat();
        Assert.Equal(["answer 3", "answer 4", "answer 5", "boards/0 5"], Drain());
        Assert.Equal(2, outbox.TakeDropped());
        outbox.Repeat();
        Assert.Equal(["answer 5", "boards/0 5"], Drain().Order());
    }

    private static string[] Tls(Mosquitto broker) =>
        ["--mqtt", $"mqtts://lab@127.0.0.1:{broker.TlsPort}", "--mqtt-ca", broker.AuthorityPath];

    private static Lab StartLab()
    {
        Lab lab = SensorLab.Start();
        Lab.Edit(lab.PathOf("secrets.json"), secrets => secrets["mqttPassword"] = Mosquitto.Password);
        return lab;
    }
}
