using System.Numerics;
using MeshSolve.Applications.Sensors;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;
using MeshSolve.Networks;
using MeshSolve.Networks.Simulated;
using MeshSolve.Numerics;
using MeshSolve.Planning;
using MeshSolve.Solving;

namespace MeshSolve.Tests.Support;

/// <summary>
/// A job with --survive on simulated boards, and an observer who sees all. Whenever some boards finish a solve together, it checks their
/// answer against the links that they counted. It shares no code with the host's verification of survivors, which it is there to check.
/// </summary>
internal sealed class SurvivingJob : IDisposable
{
    private const int LookEveryMs = 10;

    private readonly SensorProblem _problem;

    public SurvivingJob(SensorProblem problem, SolveOptions options, Layout layout, params SensorInput[] sensors)
    {
        _problem = problem;
        Deployment = Deployment.Prepare(problem, options, new Site(layout) { Sensors = sensors }, CancellationToken.None);
        Mesh = new SimulatedMesh(layout.Boards.Count, options.Faults, options.Seed) { IsCut = (from, to) => Cuts.Contains((from, to)) };
        Mesh.Stepped += CheckAnswer;
        new Provisioner(Mesh.NewClient(), new Patience(120_000)).Provision(Deployment);
    }

    public Deployment Deployment { get; }

    public SimulatedMesh Mesh { get; }

    /// <summary>Nothing passes from the first board to the second.</summary>
    public HashSet<(int From, int To)> Cuts { get; } = [];

    /// <summary>The answers that boards have finished so far, each of them checked.</summary>
    public int Answers { get; private set; }

    public IEnumerable<int> Living => Mesh.Boards.Where(board => board.Node is not null).Select(board => board.Id);

    /// <summary>Every living board has finished a solve with exactly the links that work.</summary>
    public bool IsRight => Living.All(board => Counted(board).SequenceEqual(Neighbours(board).Where(other => Works(board, other)))
        && HasStoppedWithNeighbours(board));

    public IEnumerable<int> Neighbours(int board) => Deployment.Layout.Links.ColumnsOf(board).ToArray();

    public JobRun RunOf(int board) => Mesh.Boards[board].Node?.Run!;

    public void Kill(params int[] boards) => Array.ForEach(boards, board => Mesh.Boards[board].PowerOff());

    public void Boot(params int[] boards) => Array.ForEach(boards, board => Mesh.Boards[board].PowerOn());

    /// <summary>Cuts these boards off from the others, both ways.</summary>
    public void Isolate(params int[] side) => Cuts.UnionWith(
        from inside in side
        from outside in Deployment.Layout.Boards.Except(side)
        from cut in new[] { (inside, outside), (outside, inside) }
        select cut);

    public void RunUntil(long timeMs) => Mesh.RunFor(Math.Max(timeMs - Mesh.NowMs, 0));

    /// <summary>Lets time pass with no host until <see cref="IsRight"/>, and returns how much.</summary>
    /// <exception cref="InvalidOperationException">That is not so within the limit.</exception>
    public long RunUntilRight(long limitMs = 600_000)
    {
        long startMs = Mesh.NowMs;
        for (; !IsRight; Mesh.RunFor(Math.Max(LookEveryMs, (Mesh.NowMs - startMs) / 1_000)))
        {
            if (Mesh.NowMs - startMs > limitMs)
            {
                var states =
                    from board in Living
                    let status = Mesh.Boards[board].Node!.Describe()
                    select $"{board} {status.State} at {status.Epoch}/{status.Step} with [{string.Join(' ', Counted(board))}]";
                throw new InvalidOperationException(
                    $"No right answer in {limitMs} ms, after {Answers} others, with a silence of {Deployment.SurvivalMs} ms, " +
                    $"{Mesh.Faults} and the cuts [{string.Join(' ', Cuts)}]: {string.Join(", ", states)}.");
            }
        }

        return Mesh.NowMs - startMs;
    }

    /// <summary>With a host that has just been switched on.</summary>
    public SolveResult Collect() => MeshRun.Collect(Mesh.NewClient(), Deployment, new Patience(30_000));

    /// <summary>The right x for the boards and links that work, from the readings that they hold. NaN where there is none.</summary>
    public double[] Truth() => Solve([.. Living], Works);

    public void Dispose() => Mesh.Dispose();

    private bool Works(int board, int other) =>
        Mesh.Boards[other].Node is not null && !Cuts.Contains((board, other)) && !Cuts.Contains((other, board));

    private IEnumerable<int> Counted(int board) => RunOf(board).Neighbours.Links.Where(link => !link.IsAbsent).Select(link => link.Board);

    private bool HasStoppedWithNeighbours(int board) => RunOf(board) is { Exchange.IsAsleep: true } run
        && run.Neighbours.Links.All(link => link.IsAbsent
            || (RunOf(link.Board) is { } other && other.Neighbours.Salt == link.PeerSalt && other.Exchange.Step == run.Exchange.Step));

    private void CheckAnswer(SimulatedBoard last)
    {
        List<int> group = [last.Id];
        for (int i = 0; i < group.Count; i++)
        {
            if (!HasStoppedWithNeighbours(group[i]))
            {
                return;
            }

            group.AddRange([.. Counted(group[i]).Except(group)]);
        }

        double[] right = Solve(group, (board, other) => Counted(board).Contains(other));
        double allowed = Deployment.Tolerance * right.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        foreach (int row in Enumerable.Range(0, right.Length).Where(row => double.IsFinite(right[row])))
        {
            var (run, i) = (RunOf(Deployment.Layout.PlaceOfRow[row]), Deployment.Layout.IndexInBoard[row]);
            double x = run.Method.Estimates[i] * run.Job.Scale[i] * run.Job.Unit;
            if (!(Math.Abs(x - right[row]) <= allowed))
            {
                BoardState state = last.Node!.Describe().State;
                throw new InvalidOperationException($"At {Mesh.NowMs} ms, row {row} is {x} and not {right[row]}; the boards are {state}.");
            }
        }

        Answers++;
    }

    private double[] Solve(List<int> boards, Func<int, int, bool> areLinked)
    {
        int[] boardOf = Deployment.Layout.PlaceOfRow;
        var network = SensorNetwork.Numbered(_problem.Size, _problem.Network.Links.Where(link =>
            (boardOf[link.A], boardOf[link.B]) is var (a, b) && boards.Contains(a) && boards.Contains(b) && (a == b || areLinked(a, b))));
        double[] readings = [.. Enumerable.Range(0, _problem.Size).Select(row => boards.Contains(boardOf[row]) && _problem.HasReading(row)
            ? RunOf(boardOf[row]).Job.Readings[Deployment.Layout.IndexInBoard[row]]
            : double.NaN)];
        GraphComponents parts = network.Parts;
        var known = readings.Index().Where(row => !double.IsNaN(row.Item)).ToLookup(row => parts.OfRow[row.Index], row => row.Item);
        double[] means = [.. Enumerable.Range(0, parts.Count).Select(part => known[part].DefaultIfEmpty(double.NaN).Average())];
        double[] x = Array.ConvertAll(parts.OfRow, part => means[part]);
        if (_problem is SmoothingProblem smoothing)
        {
            Complex[] field = new SmoothingProblem(
                network, readings.Select((reading, row) => double.IsNaN(x[row]) ? 0 : reading), smoothing.Objective).Solution;
            x = [.. x.Select((mean, row) => double.IsNaN(mean) ? mean : field[row].Real)];
        }

        return x;
    }
}
