using System.Reflection;
using System.Text.Json.Serialization;
using MeshSolve.Problems;

namespace MeshSolve.Testbeds.Records.Problems;

/// <summary>
/// A problem as a <see cref="JobRecord"/> stores it. To run on a testbed, a kind of problem needs a record with a static <c>Of</c> that
/// takes it, and a line in this list.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(LinearRecord), "linear")]
[JsonDerivedType(typeof(AverageRecord), "average")]
[JsonDerivedType(typeof(SmoothingRecord), "smoothing")]
[JsonDerivedType(typeof(EstimationRecord), "estimation")]
internal abstract record ProblemRecord
{
    public static ProblemRecord Of(Problem problem) =>
        (ProblemRecord)typeof(ProblemRecord).GetCustomAttributes<JsonDerivedTypeAttribute>()
            .Select(kind => kind.DerivedType.GetMethod(nameof(Of), [problem.GetType()]))
            .Single(store => store is not null)!
            .Invoke(null, [problem])!;

    /// <summary>Version 1 of the format cannot say this.</summary>
    public virtual bool NeedsVersion2() => false;

    public abstract Problem ToProblem(CancellationToken cancellation);
}
