using MeshSolve.Core.Methods;
using MeshSolve.Problems;

namespace MeshSolve.Planning.Tunings;

internal sealed class GlicdTuning() : Tuning(Glicd.Kind())
{
    public override double LowestS => 0;

    public override Guarantee GuaranteeOf(LinearProblem problem, Plan plan, Schedule schedule) => new(false, schedule == Schedule.Lockstep
        ? "it is proven only for s near enough to 1, and the proof does not say how near"
        : "it is proven for lockstep only");
}
