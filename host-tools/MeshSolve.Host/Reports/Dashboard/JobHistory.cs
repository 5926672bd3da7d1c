using System.Numerics;
using MeshSolve.Planning;
using MeshSolve.Reports.Drawing;
using MeshSolve.Reports.Panels;
using MeshSolve.Testbeds.Live;

namespace MeshSolve.Reports.Dashboard;

/// <summary>What the dashboard knows of one job: where its rows are drawn, and its answers so far.</summary>
internal sealed class JobHistory
{
    /// <summary>Up to this many rows, each has a curve that a click shows. Beyond that only the sampled rows have one.</summary>
    public const int MostKeptRows = 400;

    private const double GoldenRatio = 1.618_033_988_749_895;

    private readonly bool _isComplex;
    private readonly Dictionary<Window, History> _histories = Window.All.ToDictionary(window => window, window => new History(window));

    public JobHistory(Deployment deployment, CancellationToken cancellation)
    {
        int rows = deployment.Problem.Size, sampled = Math.Min(rows, Palette.Lines.Count - 2);
        (Deployment, _isComplex) = (deployment, deployment.Problem.IsComplex);
        Names = new RowNames(deployment.Problem);
        Graph = new GraphPanels(deployment, cancellation);

        // Even steps would stay in one column of a grid.
        SampledRows = [.. Enumerable.InfiniteSequence(1, 1).Select(step => (int)(step * GoldenRatio % 1 * rows)).Distinct().Take(sampled)];
        Array.Sort(SampledRows);
        KeptRows = rows <= MostKeptRows ? [.. Enumerable.Range(0, rows)] : SampledRows;
    }

    public Deployment Deployment { get; }

    public RowNames Names { get; }

    public GraphPanels Graph { get; }

    /// <summary>A few, well spread, whose curves are shown until the user picks others.</summary>
    public int[] SampledRows { get; }

    public int[] KeptRows { get; }

    public Answer? Last { get; private set; }

    public long Answers { get; private set; }

    /// <summary>What is drawn of an estimate.</summary>
    public string Quantity => _isComplex ? "Magnitude of the estimate" : "Estimate";

    public History this[Window window] => _histories[window];

    /// <summary>Real values as they are, and complex ones by their magnitude. NaN stays NaN.</summary>
    public double[] Drawn(IEnumerable<Complex> values) => [.. values.Select(value => _isComplex ? value.Magnitude : value.Real)];

    public void Add(Answer answer)
    {
        (Last, Answers) = (answer, Answers + 1);
        double[] values = Drawn(answer.Result.X);
        double[] kept = Array.ConvertAll(KeptRows, row => values[row]);
        var sample = new Sample(answer.Time, kept, values.Aggregate(double.MinNumber), values.Aggregate(double.MaxNumber));
        _histories.Values.ToList().ForEach(history => history.Add(sample));
    }

    public void Add(Health health)
    {
        if (health.Boards.Where(board => board.IsSilent).IntersectBy(Deployment.Layout.Boards, board => board.Id).Any())
        {
            _histories.Values.ToList().ForEach(history => history.AddSilence(health.Time));
        }
    }
}
