using MeshSolve.Planning;

namespace MeshSolve.Testbeds.Checkups;

/// <summary>How long solves should take, estimated from the board that computes slowest and the one with the slowest links.</summary>
/// <param name="RadioMs">A round's wait for its last frame.</param>
/// <param name="ComputeMs">A round's work on a board with 64 rows, 400 edges and 8 links.</param>
/// <param name="JobRounds">What the plan of the testbed's job expects from a cold start, if there is one and it says.</param>
/// <param name="JobSeconds">The time of those rounds, by that job's fullest board.</param>
internal sealed record Forecast(double RadioMs, double ComputeMs, int? JobRounds, double? JobSeconds)
{
    // A round of LiCD on the interpreter in bare edge updates, from docs/measurements.md.
    private const double UnitsPerRound = 30, UnitsPerEdge = 1.82, UnitsPerLink = 24.4, UnitsPerValueSent = 4.1;

    public double RoundMs => RadioMs + ComputeMs;

    public static Forecast? Of(IEnumerable<SelfTest> boards, IEnumerable<LinkCheck> links, Deployment? job)
    {
        if (boards.Min(board => board.UpdatesPerSecond) is not double updatesPerSecond)
        {
            return null;
        }

        double radioMs = RadioMsOf(links), unitMs = 1e3 / updatesPerSecond;
        int? rounds = job is { HasFixedRounds: true } ? job.MaxRounds : job?.Plan.ExpectedRounds;
        double jobRoundMs = job is null ? 0 : (job.Layout.Boards.Count > 1 ? radioMs : 0) + (unitMs * MostUnitsOf(job));
        return new Forecast(radioMs, unitMs * Units(edges: 400, links: 8, valuesSent: 96), rounds, rounds * jobRoundMs / 1e3);
    }

    /// <summary>
    /// A frame takes half a round trip, but a round waits for the slowest of several, and for each lost one to be asked for and sent again.
    /// The rule fits the simulator's Wi-Fi. It pools each board's links, since one link's few pings say little.
    /// </summary>
    private static double RadioMsOf(IEnumerable<LinkCheck> links) => (
        from link in links
        where link.RoundTripMs is not null
        from board in new[] { link.From, link.To }
        group link by board into own
        select own.Average(link => link.RoundTripMs) / Math.Pow(1 - own.Average(link => link.Loss), 2)).Max() ?? 0;

    private static double Units(int edges, int links, int valuesSent) =>
        UnitsPerRound + (UnitsPerEdge * edges) + (UnitsPerLink * links) + (UnitsPerValueSent * valuesSent);

    private static double MostUnitsOf(Deployment job) => job.Layout.Rows.Index().Max(board =>
    {
        int[] columns = [.. board.Item.SelectMany(row => job.Problem.Couplings.ColumnsOf(row).ToArray())];
        int cut = columns.Count(column => job.Layout.PlaceOfRow[column] != board.Index);
        return Units(columns.Length, job.Layout.Links.Degree(board.Index), cut);
    });
}
