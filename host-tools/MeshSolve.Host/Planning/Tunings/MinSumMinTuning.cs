using MeshSolve.Core.Methods;

namespace MeshSolve.Planning.Tunings;

internal sealed class MinSumMinTuning() : Tuning(MinSumMin.Kind())
{
    protected override int LowestTenth => -3;
}
