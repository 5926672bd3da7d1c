using MeshSolve.Core.Jobs;
using MeshSolve.Core.Methods;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node.Stopping;

/// <summary>
/// Stops all boards at the same step, with no coordinator and no frames of its own. At agreed steps each board puts its meter's reading in
/// the gauge of its edge frames, and from then on passes along the largest that it hears. As many steps later as the mesh is wide, all
/// hold the same gauge, and the <see cref="StopRule"/> gives all the same verdict.
/// </summary>
internal sealed class StopVote : Umpire
{
    private readonly MovementMeter _meter;
    private readonly StopRule _rule;
    private readonly WarmStart _warmStart;
    private readonly int _leadSteps;
    private readonly int _diameter;
    private readonly int _windowSteps;
    private readonly int _voteSteps;
    private readonly int _maxSteps;
    private int _early;
    private int _sampleStep;
    private int _lastStep;

    public StopVote(Job job, Method method, HeapBudget heap)
    {
        _leadSteps = method.LeadSteps;
        _diameter = job.Diameter;
        _windowSteps = job.WindowRounds * method.StepsPerRound;
        _maxSteps = job.MaxRounds * method.StepsPerRound;

        // A vote must close before the next opens, because a neighbour may be one step ahead.
        int windowsPerVote = Numbers.Max((_diameter / _windowSteps) + 1, _windowSteps == 1 ? 2 : 1);
        _voteSteps = windowsPerVote * _windowSteps;
        _meter = new MovementMeter(job, method, heap);
        _rule = new StopRule(job.Tolerance, windowsPerVote);
        _warmStart = new WarmStart(job);
    }

    public override double Residual => _meter.RelativeMovement;

    /// <summary>The gauge stays: a neighbour may have yet to hear it.</summary>
    public override void Restart(int step)
    {
        _meter.Restart();
        _rule.Restart();
        _warmStart.Begin(isCold: step == _leadSteps);
        WantsNewEpoch = false;
        _early = 0;
        CloseStep = -1;
        OpenStep = step + _voteSteps;
        _sampleStep = step + _windowSteps;
        _lastStep = step + _maxSteps;
        DueStep = Numbers.Min(_sampleStep, _lastStep);
    }

    public override void Hear(int step, int gauge)
    {
        if (step >= OpenStep)
        {
            _early = Gauge.Merge(_early, gauge);
        }
        else
        {
            Outgoing = Gauge.Merge(Outgoing, gauge);
        }
    }

    public override BoardState Judge(int step)
    {
        if (step == _sampleStep)
        {
            _meter.Sample();
            _sampleStep += _windowSteps;
        }

        if (step == OpenStep && step < _lastStep)
        {
            Outgoing = Gauge.Merge(_meter.Reading, _early);
            _early = 0;
            CloseStep = step + _diameter;
            OpenStep += _voteSteps;
        }

        DueStep = Numbers.Min(Numbers.Min(_sampleStep, _lastStep), step < CloseStep ? CloseStep : int.MaxValue);
        BoardState verdict = step == CloseStep ? _rule.Judge(Outgoing) : BoardState.Running;
        WantsNewEpoch = step == CloseStep && _warmStart.IsSpoilt(Outgoing, hasBrokenDown: verdict == BoardState.Diverged);
        return verdict == BoardState.Running && step >= _lastStep ? BoardState.OutOfRounds : verdict;
    }
}
