using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;

namespace OnDevice.Rig;

/// <summary>A problem, a method and the options of a run. A scenario sets the fields that it cares about.</summary>
internal sealed partial class Plan
{
    public long JobId = 0x1122334455667788;
    public int Boards = 3;
    public double Tolerance = 1e-5;
    public int MaxRounds = 2_000;
    public int WindowRounds = 6;
    public int AsyncPeriodMs;
    public int InnerRounds;
    public double OuterDamping;

    /// <summary>
    /// Options of <c>meshsolve solve</c>. With them the host's planner settles the parameters, the window and all else that the method
    /// needs. Without them the method runs as the scenario sets it, even where the planner would refuse.
    /// </summary>
    public string? Flags;

    /// <summary>If set, these replace the planner's: one for each edge, row by row.</summary>
    public double[] EdgeConstants = new double[0];

    public Plan(string method, Problem problem, params double[] parameters)
    {
        Kind = KindOf(method);
        Problem = problem;
        Parameters = parameters;
        Flags = Kind.Has(MethodTraits.EdgeConstants | MethodTraits.Direct) ? "--method " + method
            : Kind.Has(MethodTraits.Clustered) ? "--survive 5"
            : null;
    }

    public MethodKind Kind { get; }

    public Problem Problem { get; }

    public double[] Parameters { get; }

    /// <summary>Names the recorded jobs. Plans that differ only in what <see cref="RecordedJobFor"/> fills in share them.</summary>
    public string Key
    {
        get
        {
            string slots = Kind.Has(MethodTraits.PerRow) ? "per row" : "per edge", exact = Kind.Has(MethodTraits.Exact) ? ", exact" : "";
            long hash = Problem.Fingerprint ^ Check.Fingerprint(new[] { OuterDamping }) ^ Check.Fingerprint(EdgeConstants);
            return (hash & 0xFFFFFFF).ToString() + " on " + Boards.ToString() + ": "
                + (Flags == null ? slots + exact : Flags + (AsyncPeriodMs == 0 ? "" : ", async"));
        }
    }

    /// <summary>The same plan, but for exactly this many rounds on this many boards.</summary>
    public Plan Exactly(int rounds, int boards)
    {
        var plan = (Plan)MemberwiseClone();
        plan.Tolerance = 0;
        plan.MaxRounds = rounds;
        plan.Boards = boards;
        return plan;
    }

    /// <summary>Rows go to the boards in order, in blocks as even as can be.</summary>
    public Job JobFor(int board)
    {
        Job? job = null;
        AskHost(board, ref job);
        return job ?? RecordedJobFor(board);
    }

    /// <summary>A desktop test holds this to the very bytes of the host's job.</summary>
    public Job RecordedJobFor(int board)
    {
        Job job = RecordedJobs.Read(Key, board);
        job.Id = JobId;
        job.Tolerance = Tolerance;
        job.MaxRounds = MaxRounds;
        job.AsyncPeriodMs = AsyncPeriodMs;
        if (Flags == null)
        {
            job.MethodId = Kind.Id;
            job.Block.Parameters = Parameters;
            job.InnerRounds = InnerRounds;
            job.WindowRounds = WindowRounds;
        }

        return job;
    }

    private static MethodKind KindOf(string name)
    {
        foreach (MethodKind kind in MethodCatalog.All())
        {
            if (kind.Name == name)
            {
                return kind;
            }
        }

        throw new ArgumentException("The catalog has no method " + name);
    }

    /// <summary>Has a body only on .NET, since the host cannot run on the interpreter.</summary>
    partial void AskHost(int board, ref Job? job);
}
