using MeshSolve.Core.Jobs;
using MeshSolve.Core.Node.Keeping;
using MeshSolve.Core.Node.Linking;
using MeshSolve.Core.Node.Ports;
using MeshSolve.Core.Node.Running;
using MeshSolve.Core.Wire;

namespace MeshSolve.Core.Node;

/// <summary>
/// Answers the host. Queries change no job or reading, so anyone may repeat them; a command works once, with the ticket.
/// </summary>
internal sealed class HostDesk
{
    /// <summary>The numbers in one reply to <see cref="Verb.Results"/>.</summary>
    public const int ResultsPerReply = (ReplyFrame.MaxBodyBytes - 8) / 8;

    private readonly BoardNode _node;
    private readonly JobKeeper _keeper;
    private readonly Radio _radio;
    private readonly NodePorts _ports;
    private readonly RequestFrame _request = new();
    private readonly ReplyFrame _reply = new();
    private int _obeyedId;
    private long _commander;

    /// <summary>Made when it is first needed, which on most boards is never.</summary>
    private Examiner? _examiner;

    public HostDesk(BoardNode node, JobKeeper keeper, Radio radio, NodePorts ports)
    {
        _node = node;
        _keeper = keeper;
        _radio = radio;
        _ports = ports;
        _reply.Board = node.Board;
        _reply.Ticket = ((long)ports.Random.NextBits() << 32) + ports.Random.NextBits();
    }

    /// <summary>When it last obeyed a command.</summary>
    public long ObeyedAtMs { get; private set; } = long.MinValue;

    public Receipt Receive(ByteReader reader, long from, long nowMs)
    {
        if (!_request.Read(reader))
        {
            return Receipt.Malformed;
        }

        if (_request.Board != _node.Board && (_request.Board != RequestFrame.AnyBoard || _request.IsCommand))
        {
            return _request.IsCommand ? Receipt.Stale : Receipt.Accepted;
        }

        _reply.Id = _request.Id;
        if (!_request.IsCommand)
        {
            Answer(reader, nowMs);
        }
        else if (_request.Ticket != _reply.Ticket)
        {
            BeginReply(Outcome.StaleTicket);
        }
        else
        {
            _reply.Ticket++;
            _obeyedId = _request.Id;
            _commander = from;
            ObeyedAtMs = nowMs;
            Obey(reader, from, nowMs);
        }

        _radio.Send(from);

        // A host that has missed the reply to its last command tries again under a new id.
        bool isRetry = from == _commander && _request.Ticket == _reply.Ticket - 1 && _request.Id != _obeyedId;
        return _reply.Outcome == Outcome.StaleTicket && !isRetry ? Receipt.Stale
            : _reply.Outcome == Outcome.BadRequest ? Receipt.Malformed
            : Receipt.Accepted;
    }

    /// <summary>Takes in another board's answer to a ping.</summary>
    public Receipt HearEcho(ByteReader reader, long nowMs) =>
        _examiner != null && _examiner.HearEcho(reader, nowMs) ? Receipt.Accepted : Receipt.Malformed;

    private ByteWriter BeginReply(Outcome outcome)
    {
        _reply.Outcome = outcome;
        return _reply.Write(_radio.Writer);
    }

    private void Obey(ByteReader body, long from, long nowMs)
    {
        if (_request.Verb == Verb.SelfTest && body.Remaining >= 4 && body.Remaining <= 4 + Examiner.MaxInputs)
        {
            Examiner.TestSelf(body, BeginReply(Outcome.Done), _ports);
        }
        else
        {
            ByteWriter reply = BeginReply(Change(body, from, nowMs));
            if (_request.Verb == Verb.Set && _reply.Outcome == Outcome.Done)
            {
                reply.Int32(_keeper.SaveReadings(_keeper.Run!, nowMs));
            }
        }
    }

    private Outcome Change(ByteReader body, long from, long nowMs)
    {
        // No local may hold the run here: an upload needs its memory back.
        int length = body.Remaining;
        switch (_request.Verb)
        {
            case Verb.Begin when length == 4 || length == 20:
                return _keeper.Begin(body.Int32(), body, from, nowMs);
            case Verb.Piece when length > 4:
                return _keeper.TakePiece(body.Int32(), body, from, nowMs);
            case Verb.Commit when length == 8:
                return _keeper.Commit(body.Int64(), from, nowMs);
            case Verb.Abandon when length == 8:
                return _keeper.Abandon(body.Int64(), nowMs);
            case Verb.Stop when length == 0:
                return _keeper.Stop();
            case Verb.Set when length == 28:
                return _keeper.Run != null && _keeper.Run.Job.Id == body.Int64()
                    ? _keeper.Run.Readings.Set(body.Int32(), body.Double(), body.Double())
                    : Outcome.WrongJob;
            case Verb.Hold when length == 4:
                _keeper.Run?.Readings.HoldUntil(nowMs + Numbers.Min(body.Int32(), Limits.MaxHoldMs));
                return Outcome.Done;
            default:
                return Outcome.BadRequest;
        }
    }

    private void Answer(ByteReader body, long nowMs)
    {
        Verb verb = _request.Verb;
        if (verb == Verb.Ping && body.Remaining == 10)
        {
            _examiner ??= new Examiner();
            _examiner.Ping(body.UInt16(), body.Int64(), _radio, nowMs);
            _examiner.WriteEchoes(BeginReply(Outcome.Done));
            return;
        }

        int section = verb == Verb.Results ? body.Byte() : 0, first = verb == Verb.Status ? 0 : body.Int32();
        JobRun? run = _keeper.Run;
        bool isKnown = (verb >= Verb.Status && verb <= Verb.Rest) || verb == Verb.LinkHealth;
        if (!isKnown || !body.IsExactlyUsed || first < 0 || section > (int)ResultSection.Sensors)
        {
            BeginReply(Outcome.BadRequest);
        }
        else if (verb == Verb.Status)
        {
            // A host that knows nothing of rests must not take a resting board's answer for the newest.
            BoardStatus status = _node.Describe();
            status.State = status.HasStopped && status.HasNews ? BoardState.Running : status.State;
            status.Write(BeginReply(Outcome.Done));
        }
        else if (verb == Verb.Rest)
        {
            run?.Readings.AskForRest(Numbers.Min(first, Limits.MaxHoldMs), nowMs);
            _node.Describe().Write(BeginReply(Outcome.Done));
        }
        else if (run == null)
        {
            BeginReply(Outcome.WrongJob);
        }
        else if (verb == Verb.Links || verb == Verb.LinkHealth)
        {
            WriteLinks(BeginReply(Outcome.Done), run.Neighbours.Links, first, hasHealth: verb == Verb.LinkHealth);
        }
        else
        {
            WriteResults(BeginReply(Outcome.Done), run, (ResultSection)section, first);
        }
    }

    private static void WriteLinks(ByteWriter writer, Link[] links, int first, bool hasHealth)
    {
        for (int i = first; i < links.Length && i - first < (hasHealth ? LinkStatus.WithHealthPerReply : LinkStatus.PerReply); i++)
        {
            Link link = links[i];
            var status = new LinkStatus { Board = link.Board, Address = link.Address, Datagrams = link.Datagrams, Bytes = link.Bytes };
            status.Write(writer);
            if (hasHealth)
            {
                status.Resends = link.Resends;
                status.IsUp = link.IsUp;
                status.WriteHealth(writer);
            }
        }
    }

    private static void WriteResults(ByteWriter writer, JobRun run, ResultSection section, int first)
    {
        Job job = run.Job;
        float[] variances = run.Method.Variances ?? new float[0];
        int components = job.Block.Components, count = section == ResultSection.Variances ? variances.Length
            : section == ResultSection.Sensors ? job.Sensors.Length
            : job.Readings.Length;
        writer.Int32(run.Neighbours.Salt).Int32(run.Exchange.Step);
        for (int i = first; i < count && i - first < ResultsPerReply; i++)
        {
            writer.Double(section switch
            {
                ResultSection.Estimates => run.Method.Estimates[i] * job.Scale[i / components] * job.Unit,
                ResultSection.Readings => job.Readings[i],
                ResultSection.Sensors => job.Sensors[i].Latest,
                _ => variances[i] * job.Scale[i] * job.Scale[i],
            });
        }
    }
}
