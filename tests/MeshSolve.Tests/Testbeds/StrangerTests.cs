using System.Net;
using System.Net.Sockets;
using MeshSolve.Core;
using MeshSolve.Core.Wire;
using MeshSolve.Firmware;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Testbeds;

public sealed class StrangerTests : IDisposable
{
    private readonly Lab _lab = new Lab(2).Start();
    private readonly UdpClient _stranger = new(new IPEndPoint(IPAddress.Loopback, 0));

    [Fact]
    public void Host_with_a_wrong_key_is_not_answered_changes_nothing_and_is_counted()
    {
        string job = _lab.Provision(), secrets = File.ReadAllText(_lab.PathOf("secrets.json"));
        Lab.Edit(_lab.PathOf("secrets.json"), file => file["key"] = new string('7', 64));

        CliRun[] runs = [_lab.Run("stop", "--timeout", "0.3"), _lab.Run("provision", Lab.Grid, "--timeout", "0.3")];

        Assert.All(runs, run => Assert.Equal(3, run.ExitCode));
        Assert.All(runs, run => Assert.Contains("the key", run.Error));
        File.WriteAllText(_lab.PathOf("secrets.json"), secrets);
        Assert.True(_lab.Status(0, "badTags").GetInt32() >= 2);
        Assert.Equal(job, _lab.Collect().Json.GetProperty("job").GetString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Replayed_commands_and_edge_frames_change_nothing_and_are_counted(bool afterReboot)
    {
        _lab.Succeed("provision", Lab.Grid);
        _lab.Succeed("stop");
        string job = _lab.Provision();
        _lab.Succeed("set", "1", "50");
        _lab.Succeed("set", "100", "50");
        _lab.Collect();
        _lab.Succeed("set", "1", "2");
        _lab.Succeed("set", "100", "2");
        _lab.Collect();
        Verb[] commands = [Verb.Begin, Verb.Piece, Verb.Commit, Verb.Stop, Verb.Set];
        byte[][] recording =
            [.. _lab[0].Received.Where(frame => frame[1] == Frame.Edge || commands.Any(verb => TappedBoard.IsRequest(frame, verb)))];
        Assert.All(commands, verb => Assert.Contains(recording, frame => TappedBoard.IsRequest(frame, verb)));
        Assert.Contains(recording, frame => frame[1] == Frame.Edge);
        _lab.Reboot(afterReboot ? [0] : []);

        AssertHarmless(recording, "stale");
        Assert.Equal(job, _lab.Status(0, "job").GetString());
    }

    [Fact]
    public void Truncated_and_oversized_datagrams_change_nothing_and_are_counted()
    {
        _lab.Provision();
        _lab.Collect();
        byte[] frame = _lab[0].Received.Last(frame => frame[1] == Frame.Edge);
        byte[] Padded(int length) => [.. frame, .. new byte[length - frame.Length]];

        // Windows fails the receive of a datagram that overflows the buffer, so the node never sees that one.
        byte[] huge = Padded(OperatingSystem.IsWindows() ? Limits.MaxDatagramBytes + 1 : 9_000);
        AssertHarmless([[], frame[..1], frame[..(Frame.MinBytes - 1)], Padded(Limits.MaxDatagramBytes + 1), huge], "malformed");
        AssertHarmless([frame[..Frame.MinBytes], frame[..^1], Padded(frame.Length + 1)], "badTags");
    }

    public void Dispose()
    {
        _stranger.Dispose();
        _lab.Dispose();
    }

    private void AssertHarmless(byte[][] datagrams, string counter)
    {
        CliRun before = _lab.Collect();
        int counted = _lab.Status(0, counter).GetInt32(), flashWrites = _lab[0].FlashWrites;
        foreach (byte[][] burst in datagrams.Chunk(20))
        {
            Array.ForEach(burst, datagram => _stranger.Send(datagram, UdpPort.EndPointOf(_lab[0].Address)));
            counted += burst.Length;
            Assert.True(_lab.Status(0, counter).GetInt32() >= counted, $"Not all were counted as {counter}.");
        }

        CliRun after = _lab.Collect();
        Assert.Equal(before.X, after.X);
        Assert.Equal(before.Number("datagrams"), after.Number("datagrams"));
        Assert.Equal(flashWrites, _lab[0].FlashWrites);
    }
}
