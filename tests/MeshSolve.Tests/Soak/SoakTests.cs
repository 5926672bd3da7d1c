namespace MeshSolve.Tests.Soak;

/// <summary>Random problems, methods, networks, mishaps and histories.</summary>
public class SoakTests
{
    [Fact]
    public void No_seed_gives_a_wrong_answer_or_hangs() => Seeds.Try(nameof(SoakTests), "1-200", SoakRun.Play);
}
