using MeshSolve.Core.Jobs;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Planning;

namespace MeshSolve.Tests.Soak;

/// <summary>
/// Another laptop with a copy of the folder and other readings. Its upload has stalled, and wakes for a few commands in the middle of
/// the first host's. It shares that host's address, so each also loses replies to the other.
/// </summary>
internal sealed class SecondHost(SimulatedMesh mesh, Deployment deployment, Random random)
{
    private const int PatienceMs = 200;

    private int _commandsLeft = random.Next(1, 4);
    private bool _isBusy;

    public void Lurk() => mesh.Delivered += OnDelivered;

    public void Die() => mesh.Delivered -= OnDelivered;

    private void OnDelivered(byte[] datagram, long from, long to)
    {
        int board = mesh.Boards.Single(board => board.Address == to).Id;
        if (!_isBusy && _commandsLeft > 0 && mesh.Boards[board].Node?.Describe().State == BoardState.Uploading && random.Next(2) == 0)
        {
            (_isBusy, _commandsLeft) = (true, _commandsLeft - 1);
            mesh.At(mesh.NowMs, () => Meddle(board));
        }
    }

    private void Meddle(int board)
    {
        BoardClient client = mesh.NewClient();
        byte[] job = JobFormat.ToBytes(new JobBuilder(deployment).Build(board, client.AddressOf));
        int offset = random.Next(job.Length), length = Math.Min(job.Length - offset, RequestFrame.MaxBodyBytes - 4);
        Request command = random.Next(4) == 0
            ? new Request(board, Verb.Begin, body => body.Int32(job.Length))
            : new Request(board, Verb.Piece, body => body.Int32(offset).Bytes(job, offset, length));
        if (client.Statuses([board], PatienceMs).GetValueOrDefault(board)?.State == BoardState.Uploading)
        {
            client.Ask([command], PatienceMs);
        }

        _isBusy = false;
    }
}
