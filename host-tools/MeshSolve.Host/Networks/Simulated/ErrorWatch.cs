using MeshSolve.Core.Node.Running;
using MeshSolve.Planning;

namespace MeshSolve.Networks.Simulated;

/// <summary>Looks over the simulated boards' shoulders, to record the error after every round. The boards know nothing of it.</summary>
internal sealed class ErrorWatch
{
    private readonly BlockError[] _errorOf;
    private readonly (int Rounds, double Error)[] _last;
    private readonly List<double> _errors = [];
    private long? _firstStepMs;
    private long _lastStepMs;

    /// <summary>The layout's boards must be the mesh's.</summary>
    public ErrorWatch(SimulatedMesh mesh, Deployment deployment)
    {
        _errorOf = BlockError.ForBoards(deployment.Problem, deployment.Layout);
        _last = new (int, double)[_errorOf.Length];
        Dictionary<int, int> placeOf = deployment.Layout.Boards.Index().ToDictionary(board => board.Item, board => board.Index);
        mesh.Stepped += board =>
        {
            _firstStepMs ??= mesh.NowMs;
            _lastStepMs = mesh.NowMs;
            Record(placeOf[board.Id], board.Node!.Run!);
        };
    }

    public long ElapsedMs => _lastStepMs - (_firstStepMs ?? _lastStepMs);

    /// <summary>A board that stopped before the others keeps its last error.</summary>
    public List<ErrorPoint> Curve()
    {
        double[] leftBehind = new double[_errors.Count + 1];
        foreach (var (rounds, error) in _last)
        {
            leftBehind[rounds] = Math.Max(leftBehind[rounds], rounds == 0 ? double.PositiveInfinity : error);
        }

        double floor = 0;
        return [.. _errors.Select((error, index) =>
            new ErrorPoint(index + 1, Math.Max(error, floor = Math.Max(floor, leftBehind[index]))))];
    }

    private void Record(int board, JobRun run)
    {
        int rounds = run.Rounds;
        if (rounds > _last[board].Rounds)
        {
            _last[board] = (rounds, _errorOf[board].Of(run.Method.Estimates));
            if (rounds > _errors.Count)
            {
                _errors.Add(0);
            }

            _errors[rounds - 1] = Math.Max(_errors[rounds - 1], _last[board].Error);
        }
    }
}
