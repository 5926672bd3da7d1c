using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Jobs;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Live;

/// <summary>One thread's view of a running testbed, over any network.</summary>
internal sealed class Lookout(TestbedFolder folder, BoardClient client, CancellationToken cancellation)
{
    private readonly JobFinder _finder = new(folder, client, cancellation);
    private readonly SolveOptions _options = new() { Testbed = folder.Root };

    public TestbedFolder Folder => folder;

    public BoardClient Client => client;

    public SurveyReport Survey(long patienceMs) => new Survey(folder, client, _finder).Take(patienceMs);

    /// <exception cref="InvalidInputException">The folder has no job.</exception>
    public Deployment FindJob() => _finder.Find(Patience.For(_options), waitsForUploads: false).Deployment;

    /// <inheritdoc cref="JobReader.Collect"/>
    public SolveResult Collect() => new JobReader(folder, client, _finder).Collect(_options);
}
