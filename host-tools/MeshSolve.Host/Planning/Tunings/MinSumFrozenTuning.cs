using MeshSolve.Core.Methods;
using MeshSolve.Problems;

namespace MeshSolve.Planning.Tunings;

internal sealed class MinSumFrozenTuning() : Tuning(MinSumFrozen.Kind())
{
    /// <summary>Runs min-sum until μ stands still. It only ever rises, so in float32 it does stand still, or turns ill-posed.</summary>
    public override IEnumerable<Plan> Candidates(
        LinearProblem problem, SolveOptions options, int maxRounds, CancellationToken cancellation)
    {
        BlockRunner run = new DryRun(problem, new Plan(MinSum.Kind())).Block;
        int[] source = run.Job.Block.Source;
        float[] mu = new float[source.Length];
        for (int round = 0; round <= maxRounds && !run.Method.IsIllPosed; round++, run.Step())
        {
            cancellation.ThrowIfCancellationRequested();
            bool hasRisen = false;
            for (int edge = 0; edge < mu.Length; edge++)
            {
                float incoming = run.Inbox[run.Method.EvenWidth * source[edge]];
                hasRisen |= incoming > mu[edge];
                mu[edge] = Math.Max(mu[edge], incoming);
            }

            if (!hasRisen)
            {
                return [new Plan(Method) { EdgeConstants = mu }];
            }
        }

        return [];
    }
}
