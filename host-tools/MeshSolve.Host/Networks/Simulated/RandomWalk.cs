using System.Numerics;
using MeshSolve.Core;
using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Stopping;
using MeshSolve.Core.Wire;
using MeshSolve.Numerics;
using MeshSolve.Planning;

namespace MeshSolve.Networks.Simulated;

/// <summary>
/// The papers' asynchronous schedule, with one row on each board: the active row sends its message to a neighbour picked at random, which
/// updates and becomes the active one. Each part of the graph has a walker, and they take turns. A round is one message.
/// </summary>
/// <remarks>
/// A <em>sweep</em> ends when every directed edge has carried a message. It gains at least as much as a lockstep round, so the boards' own
/// meter and stop rule apply to sweeps. A lost or corrupted message is not delivered, and the walk goes on.
/// </remarks>
internal sealed class RandomWalk
{
    private readonly Deployment _deployment;
    private readonly SparseMatrix _graph;
    private readonly BlockRunner[] _rows;
    private readonly BlockError[] _errorOf;
    private readonly MovementMeter[] _meters;
    private readonly double[] _errors;
    private readonly long[] _messages;
    private readonly int[] _lastSweep;
    private readonly float[] _incoming;
    private int _rowsOutsideTolerance;

    public RandomWalk(Deployment deployment)
    {
        _deployment = deployment;
        _graph = deployment.Problem.Couplings;
        var builder = new JobBuilder(deployment);
        _rows = [.. Enumerable.Range(0, _graph.Size).Select(row => new BlockRunner(builder.Build(row)))];
        _errorOf = BlockError.ForBoards(deployment.Problem, deployment.Layout);
        _meters = [.. _rows.Select(row => new MovementMeter(row.Job, row.Method, new HeapBudget(HeapBudget.Unlimited)))];
        _errors = new double[_rows.Length];
        _messages = new long[_graph.EntryCount];
        _lastSweep = new int[_graph.EntryCount];
        _incoming = new float[_rows.Max(row => row.Inbox.Length)];
        for (int row = 0; row < _rows.Length; row++)
        {
            _meters[row].Restart();
            Measure(row);
        }
    }

    /// <summary>The error at the end of each sweep.</summary>
    public List<ErrorPoint> Curve { get; } = [];

    public int? RoundsToTolerance { get; private set; }

    public Harvest Run(Faults faults, int seed, CancellationToken cancellation)
    {
        var random = new Random(seed);
        var rule = new StopRule(_deployment.HasFixedRounds ? 0 : _deployment.Tolerance, windowsPerCheck: 1);
        int[] walkers = [.. GraphFacts.Components(_graph).FirstRows.Where(row => _graph.Degree(row) > 0)];
        var status = new BoardStatus { State = walkers.Length == 0 ? BoardState.Settled : BoardState.Running };
        RoundsToTolerance = _rowsOutsideTolerance == 0 ? 0 : null;
        for (int sweep = 1, edgesLeft = _graph.EntryCount; status.State == BoardState.Running;)
        {
            cancellation.ThrowIfCancellationRequested();
            ref int active = ref walkers[status.Rounds++ % walkers.Length];
            int entry = _graph.RowStart[active] + random.Next(_graph.Degree(active));
            _messages[entry]++;
            if (random.NextDouble() >= faults.Loss && random.NextDouble() >= faults.Corrupt)
            {
                Deliver(active, entry);
                edgesLeft -= _lastSweep[entry] < sweep ? 1 : 0;
                _lastSweep[entry] = sweep;
            }

            active = _graph.Columns[entry];
            RoundsToTolerance ??= _rowsOutsideTolerance == 0 ? status.Rounds : null;
            if (edgesLeft == 0)
            {
                Curve.Add(new ErrorPoint(status.Rounds, _errors.Max()));
                status.State = sweep++ % _deployment.Plan.WindowRounds == 0 ? rule.Judge(SampleMeters()) : BoardState.Running;
                edgesLeft = _graph.EntryCount;
            }

            status.State = status.State == BoardState.Running && status.Rounds == _deployment.MaxRounds
                ? BoardState.OutOfRounds
                : status.State;
        }

        return Gather(status);
    }

    private void Deliver(int from, int entry)
    {
        int to = _graph.Columns[entry];
        BlockRunner sender = _rows[from], receiver = _rows[to];
        Job job = receiver.Job;
        int width = sender.Method.EvenWidth, ownFloats = receiver.Inbox.Length - (width * job.Block.Edges);
        int slot = sender.Job.Neighbours[entry - _graph.RowStart[from]].OutgoingSlots[0];
        Array.Copy(
            sender.Inbox, slot * width, receiver.Inbox, job.Block.Source[_graph.IndexOf(to, from) - _graph.RowStart[to]] * width, width);

        // The neighbours' slots stand until they are sent again.
        Span<float> incoming = _incoming.AsSpan(0, width * job.Block.Edges);
        receiver.Inbox.AsSpan(ownFloats).CopyTo(incoming);
        receiver.Step();
        incoming.CopyTo(receiver.Inbox.AsSpan(ownFloats));
        Measure(to);
    }

    private void Measure(int row)
    {
        _rowsOutsideTolerance -= _errors[row] > _deployment.Tolerance ? 1 : 0;
        _errors[row] = _errorOf[row].Of(_rows[row].Method.Estimates);
        _rowsOutsideTolerance += _errors[row] > _deployment.Tolerance ? 1 : 0;
    }

    private int SampleMeters()
    {
        Array.ForEach(_meters, meter => meter.Sample());
        return _meters.Select(meter => meter.Reading).Aggregate(Gauge.Merge);
    }

    private Harvest Gather(BoardStatus status)
    {
        int frameBytes = EdgeFrame.OverheadBytes + (4 * _rows[0].Method.EvenWidth);
        Complex[] x = [.. _rows.Select(row =>
            new Complex(row.Method.Estimates[0], row.Method.Estimates.ElementAtOrDefault(1)) * (row.Job.Scale[0] * row.Job.Unit))];
        double[]? variances = _deployment.WantsVariances
            ? [.. _rows.Select(row => row.Method.Variances![0] * row.Job.Scale[0] * row.Job.Scale[0])]
            : null;
        var traffic =
            from row in Enumerable.Range(0, _graph.Size)
            from entry in Enumerable.Range(_graph.RowStart[row], _graph.Degree(row))
            select new LinkTraffic(row, _graph.Columns[entry], _messages[entry], _messages[entry] * frameBytes);
        return new Harvest(x, _deployment.Problem.Readings, variances, [status], [.. traffic]);
    }
}
