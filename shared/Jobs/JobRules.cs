using MeshSolve.Core.Methods;

namespace MeshSolve.Core.Jobs;

/// <summary>What makes a job sound. The loops of a round check nothing, so every index and length is checked here, once.</summary>
internal static class JobRules
{
    /// <exception cref="JobRefusedException">The job breaks a rule.</exception>
    public static void Check(Job job)
    {
        MethodKind kind = job.Kind;
        CheckSettings(job, kind);
        Require(kind.Has(MethodTraits.Direct) == (job.Block.Factor != null), "the factor does not go with the method");
        Require(kind.Has(MethodTraits.Clustered) == (job.Block.Clusters != null), "the clusters do not go with the method");
        if (job.Block.Factor is { } factor)
        {
            CheckFactor(job, factor);
        }
        else
        {
            CheckEdges(job.Block, kind);
        }

        int rows = job.Block.Rows;
        Require(rows >= 1 && job.Scale.Length == rows && job.Readings.Length == rows * job.Block.Components, "the rows lack numbers");
        CheckNeighbours(job);
        CheckIndices(job.Block.Source, job.Slots, "an edge reads a slot that does not exist");
        foreach (SensorBinding sensor in job.Sensors)
        {
            Require(Within(sensor.Row, 0, job.Block.Rows - 1) && sensor.Channel >= 0 && sensor.PeriodMs > 0, "a sensor is out of range");
            Require(sensor.Deadband >= 0 && sensor.Min <= sensor.Max, "a sensor's limits are impossible");
        }
    }

    private static void CheckSettings(Job job, MethodKind kind)
    {
        Require(job.Id != 0 && job.Unit > 0 && job.Tolerance >= 0, "the id, unit or tolerance is out of range");
        Require(
            Within(job.MaxRounds, 1, Limits.MaxRounds) && Within(job.WindowRounds, 1, Limits.MaxRounds)
                && Within(job.Diameter, 0, Limits.MaxBoardId) && job.AsyncPeriodMs >= 0 && job.InnerRounds >= 0,
            "a count of rounds is out of range");
        Require(job.Block.Parameters.Length == kind.Parameters.Length, "the method takes other parameters");
        Require(!job.Block.IsComplex || kind.Has(MethodTraits.Complex), "the method is for real systems");
        Require(job.AsyncPeriodMs == 0 || (kind.Has(MethodTraits.Async) && job.InnerRounds == 0), "the method needs lockstep");
        Require(job.InnerRounds == 0 || kind.Has(MethodTraits.InnerLoop), "the method cannot run in a double loop");
        if (job.Survival is { } survival)
        {
            Require(kind.Has(MethodTraits.Survives) && !job.Block.IsComplex, "the method cannot do without a neighbour");
            Require(
                Within(survival.SilenceMs, Limits.MinSurvivalMs, Limits.MaxSurvivalMs) && job.Neighbours.Length <= Limits.MaxSurvivingLinks,
                "the silence or the number of neighbours is out of range");
        }
    }

    private static void CheckEdges(Block block, MethodKind kind)
    {
        int vertices = block.Vertices;
        Require(vertices >= 1 && block.RowStart[0] == 0 && block.RowStart[vertices] == block.Edges, "the rows do not cover the edges");
        for (int row = 0; row < vertices; row++)
        {
            Require(block.RowStart[row] <= block.RowStart[row + 1], "the rows are out of order");
        }

        if (block.Clusters is { } clusters)
        {
            Require(clusters.Ranks.Length == vertices && clusters.Counts.Length == vertices, "an array does not match the clusters");
            CheckIndices(clusters.OfRow, vertices - 1, "a row is in a cluster that does not exist");
            CheckIndices(clusters.Ranks, Clusters.MaxNumber, "a rank is out of range");
            CheckIndices(clusters.Counts, clusters.OfRow.Length + 1, "a count is out of range");
        }

        int weights = block.Clusters == null ? block.Edges * block.Components : 0;
        bool exact = kind.Has(MethodTraits.Exact);
        Require(
            block.Weights.Length == (exact ? 0 : weights) && block.ExactWeights.Length == (exact ? weights : 0)
                && block.EdgeConstants.Length == (kind.Has(MethodTraits.EdgeConstants) ? block.Edges : 0),
            "an array does not match the rows and edges");
    }

    private static void CheckFactor(Job job, Factor factor)
    {
        Block block = job.Block;
        int entries = 0, columns = factor.Lengths.Length, links = job.Neighbours.Length;
        foreach (short length in factor.Lengths)
        {
            Require(Within(length, 0, factor.Rows.Length - entries), "a column is longer than the factor");
            entries += length;
        }

        Require(
            entries == factor.Rows.Length && columns <= factor.Slots && factor.Homes.Length == job.Readings.Length
            && block.Weights.Length + block.ExactWeights.Length == entries + columns
            && (block.Weights.Length == 0 || block.ExactWeights.Length == 0),
            "an array does not match the factor");
        Require(
            factor.Depth <= factor.Height && (factor.Depth == 0 ? factor.ParentLink == -1 : Within(factor.ParentLink, 0, links - 1))
            && (factor.Depth < factor.Height || links == Numbers.Min(factor.Depth, 1)),
            "the links do not match the board's place in the tree");
        CheckSlots(factor.Homes, factor.Slots);
        CheckSlots(factor.Rows, factor.Slots);
    }

    private static void CheckSlots(short[] slots, int count)
    {
        // Without a call for each: a factor has thousands.
        bool isSound = true;
        foreach (short slot in slots)
        {
            isSound &= slot >= 0 && slot < count;
        }

        Require(isSound, "the factor names a slot that does not exist");
    }

    private static void CheckNeighbours(Job job)
    {
        // Every incoming slot is there for some edge to read, or answers an outgoing one, so a short job cannot claim a huge buffer.
        int previous = -1, unclaimed = job.Block.Edges, ownSlots = job.OwnSlots;
        foreach (Neighbour neighbour in job.Neighbours)
        {
            Require(
                Within(neighbour.Board, previous + 1, Limits.MaxBoardId) && neighbour.Board != job.Board, "a neighbour is out of order");
            int incoming = neighbour.IncomingSlots, outgoing = neighbour.OutgoingSlots.Length;
            Require(
                outgoing > 0 && (job.Block.Factor == null ? Within(incoming, 1, unclaimed) : incoming == outgoing),
                "a link does not match the edges");
            CheckIndices(neighbour.OutgoingSlots, ownSlots, "a link sends a slot that does not exist");
            previous = neighbour.Board;
            unclaimed -= incoming;
        }
    }

    private static void CheckIndices(int[] indices, int count, string reason)
    {
        foreach (int index in indices)
        {
            Require(index >= 0 && index < count, reason);
        }
    }

    private static bool Within(int value, int low, int high) => value >= low && value <= high;

    private static void Require(bool condition, string reason) => JobRefusedException.Unless(condition, reason);
}
