using System.Net;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds;

/// <summary>The boards of a loopback testbed in one process, each on a thread and with a power switch of its own.</summary>
/// <param name="folder">The testbed.</param>
/// <param name="onJob">Hears a board's id and its job's, or 0 for none, at each start and each change. Any thread may call it.</param>
/// <param name="warn">Hears why a board could not load its job, or could not send. Any thread may call it.</param>
internal sealed class Rack(TestbedFolder folder, Action<int, long> onJob, Action<string> warn) : IDisposable
{
    private readonly Dictionary<int, (ProcessNode Node, Thread Thread, CancellationTokenSource Power)> _running = [];

    public bool IsOn(int board) => _running.ContainsKey(board);

    /// <summary>Boots boards that are off, from the jobs in their folders. They listen by the time that this returns.</summary>
    /// <exception cref="InvalidInputException">Some board is unknown or not on this computer, or its folder or port is taken.</exception>
    public void SwitchOn(params IEnumerable<int> boards)
    {
        foreach (int board in boards.Where(board => !IsOn(board)))
        {
            if (!IPAddress.TryParse(folder.Config.Board(board).Address, out IPAddress? address) || !IPAddress.IsLoopback(address))
            {
                throw new InvalidInputException(
                    $"{folder.ConfigPath}: Board {board} has no loopback address, so it is not on this computer. Leave it out with " +
                    $"--without {board}, or make a testbed with 'meshsolve testbed init --loopback PORT'.");
            }

            var node = new ProcessNode(folder.Board(board));
            var power = new CancellationTokenSource();
            var thread = new Thread(() => node.Run(job => onJob(board, job), warn, power.Token));
            _running[board] = (node, thread, power);
            thread.Start();
        }
    }

    /// <summary>As a power cut: a board keeps only what is in its folder, and tells nobody.</summary>
    public void SwitchOff(params IEnumerable<int> boards)
    {
        int[] running = [.. boards.Distinct().Where(IsOn)];
        Array.ForEach(running, board => _running[board].Power.Cancel());
        foreach (int board in running)
        {
            _running.Remove(board, out var ended);
            ended.Thread.Join();
            ended.Node.Dispose();
            ended.Power.Dispose();
        }
    }

    public void Dispose() => SwitchOff(_running.Keys);
}
