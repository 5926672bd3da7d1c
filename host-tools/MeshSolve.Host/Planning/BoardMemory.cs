using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Node.Ports;

namespace MeshSolve.Planning;

/// <summary>
/// The most memory that a job takes on a board, by a board's object sizes: the node itself, the running job, and the job's bytes, which are
/// held while it loads. It comes from loading the job with the board's own code.
/// </summary>
internal static class BoardMemory
{
    /// <summary>What an ESP32-WROOM has for the node, less a margin for heaps that are smaller than the one measured.</summary>
    public const int TypicalBudgetBytes = 57_344;

    public static long Of(Job job)
    {
        byte[] bytes = JobFormat.ToBytes(job);
        byte[] record = new byte[bytes.Length + JobStore.OverheadBytes];
        bytes.CopyTo(record, JobStore.HeaderBytes);
        var ports = new NodePorts(NoHardware.Instance, NoHardware.Instance, NoHardware.Instance, NoHardware.Instance, NoHardware.Instance);
        return BoardNode.IdleBytes + JobKeeper.Load(record, new Radio(ports, 0), ports, HeapBudget.Unlimited).MemoryBytes;
    }

    /// <summary>For each board of the layout, in its order.</summary>
    public static long[] Of(Deployment deployment)
    {
        var builder = new JobBuilder(deployment);
        return [.. Enumerable.Range(0, deployment.Layout.Boards.Count).Select(place => Of(builder.Build(place)))];
    }

    /// <summary>Loading a job touches no port.</summary>
    private sealed class NoHardware : IDatagramPort, ITagPort, IStoragePort, IRandomPort, ISensorPort
    {
        public static readonly NoHardware Instance = new();

        public void Send(byte[] datagram, int length, long address) => throw new InvalidOperationException();

        public void Sign(byte[] message, int length) => throw new InvalidOperationException();

        public bool Verify(byte[] message, int length) => throw new InvalidOperationException();

        public byte[]? Read(int slot, long maxBytes) => throw new InvalidOperationException();

        public bool Write(int slot, byte[] bytes) => throw new InvalidOperationException();

        public int NextBits() => throw new InvalidOperationException();

        public double Read(int channel) => throw new InvalidOperationException();
    }
}
