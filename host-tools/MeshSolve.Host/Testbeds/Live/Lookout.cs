using MeshSolve.Networks;
using MeshSolve.Planning;
using MeshSolve.Testbeds.Jobs;
using MeshSolve.Testbeds.Setup;

namespace MeshSolve.Testbeds.Live;

/// <summary>One thread's view of a running testbed. Unlike a <see cref="Testbed"/>, it has no way to change a job or a reading.</summary>
internal sealed class Lookout : IDisposable
{
    private readonly TestbedLink _link;
    private readonly JobFinder _finder;

    /// <exception cref="InvalidInputException">The folder is no testbed, or its files are at fault.</exception>
    public Lookout(string root, CancellationToken cancellation)
    {
        Folder = new TestbedFolder(root);
        _link = new TestbedLink(Folder, cancellation);
        _finder = new JobFinder(Folder, Client, cancellation);
        Survey = new Survey(Folder, _link, _finder);
    }

    public TestbedFolder Folder { get; }

    public BoardClient Client => _link.Client;

    public Survey Survey { get; }

    private SolveOptions Options => new() { Testbed = Folder.Root };

    /// <exception cref="InvalidInputException">The folder has no job.</exception>
    public Deployment FindJob() => _finder.Find(Patience.For(Options), waitsForUploads: false).Deployment;

    /// <inheritdoc cref="JobReader.Collect"/>
    public SolveResult Collect() => new JobReader(Folder, Client, _finder).Collect(Options);

    public void Dispose() => _link.Dispose();
}
