using System.Globalization;
using System.Numerics;
using MeshSolve.Formats;
using MeshSolve.Planning;
using MeshSolve.Problems;
using MeshSolve.Testbeds.Files;

namespace MeshSolve.Testbeds.Live;

/// <summary>
/// Writes answers to a CSV file, a line each. Once it has begun, nothing stops it: a job with other rows goes on in a numbered file
/// beside the first, and lines that cannot be written wait in memory.
/// </summary>
internal sealed class Recording : IDisposable
{
    private const int MostWaitingChars = 16 << 20;

    private readonly string _path;
    private readonly Action<string> _warn;
    private readonly Dictionary<string, IDisposable> _locks = [];
    private readonly Queue<(string[] Columns, string Line)> _waiting = [];
    private string[] _columns = [];
    private RecordingFile? _file;
    private long _waitingChars;
    private long _dropped;
    private string? _fault;

    /// <exception cref="InvalidInputException">The file cannot be written, or another recorder has it.</exception>
    public Recording(string path, Action<string> warn)
    {
        (_path, _warn) = (path, warn);
        OutputFile.Check(path);
        OptionRules.Require(
            Path.GetExtension(path).Equals(".csv", StringComparison.OrdinalIgnoreCase),
            $"{path}: A recording is a CSV file, so end its name in .csv. For lines of JSON, use --json > FILE.");
        OptionRules.Require(TryLock(path), $"{path}: Another recorder is writing to this file. Stop it, or choose another name.");
    }

    /// <exception cref="InvalidInputException">The first job does not go with what the file holds already.</exception>
    public void Hear(News news)
    {
        if (news is NewJob job)
        {
            _columns = ColumnsOf(job.Deployment.Problem);
            _file ??= FirstFile();
        }
        else if (news is Answer answer)
        {
            Keep(LineOf(answer));
        }

        Flush();
    }

    /// <exception cref="InvalidInputException">Some answers could not be written.</exception>
    public void Finish()
    {
        Flush();
        OptionRules.Require(_fault is null, $"{_path}: {Plural.Of(_waiting.Count + _dropped, "answer")} could not be written. {_fault}");
    }

    public void Dispose() => _locks.Values.ToList().ForEach(held => held.Dispose());

    private static string[] ColumnsOf(Problem problem)
    {
        IReadOnlyList<string> names = new RowNames(problem).Ids;
        return problem.IsComplex ? [.. names.SelectMany(name => new[] { $"{name}.real", $"{name}.imag" })] : [.. names];
    }

    private string LineOf(Answer answer)
    {
        static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);

        SolveResult result = answer.Result;
        bool isComplex = _columns.Length > result.X.Count;
        string Cells(Complex value, int row) => !answer.Has(row) ? isComplex ? "," : ""
            : isComplex ? $"{Text(value.Real)},{Text(value.Imaginary)}"
            : Text(value.Real);

        return string.Join(',', [answer.Stamp, Text(result.Error), string.Join(' ', result.AbsentBoards), .. result.X.Select(Cells)]);
    }

    private RecordingFile FirstFile()
    {
        var file = new RecordingFile(_path, _columns, _warn);
        return Disk.Guard(_path, file.Misfit) is { } misfit
            ? throw new InvalidInputException($"{_path}: Nothing was added to this file: {misfit}. Choose another name.")
            : file;
    }

    /// <summary>The lock is a file of its own, since a lock on the recording would keep readers out.</summary>
    private bool TryLock(string path)
    {
        string target = OutputFile.Resolve(path);
        if (!_locks.ContainsKey(target)
            && Disk.TryLock(Path.Join(Path.GetDirectoryName(target), $".{Path.GetFileName(target)}.lock"), FileOptions.DeleteOnClose)
                is { } held)
        {
            _locks[target] = held;
        }

        return _locks.ContainsKey(target);
    }

    private void Keep(string line)
    {
        _waiting.Enqueue((_columns, line));
        for (_waitingChars += line.Length; _waitingChars > MostWaitingChars && _waiting.Count > 1; _dropped++)
        {
            _waitingChars -= _waiting.Dequeue().Line.Length;
        }
    }

    private void Flush()
    {
        try
        {
            while (_waiting.TryPeek(out var next))
            {
                if (_file!.Columns != next.Columns || !_file.TryAppend(next.Line.Split(',')))
                {
                    MoveTo(next.Columns);
                    continue;
                }

                _waitingChars -= _waiting.Dequeue().Line.Length;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidInputException)
        {
            if (_fault is null)
            {
                _warn($"{_file!.Path} cannot be written, so answers wait in memory until it can. {error.Message}");
            }

            _fault = error.Message;
            return;
        }

        if (_fault is not null)
        {
            _warn($"{_file!.Path} is being written again. " +
                (_dropped == 0 ? "No answer was lost." : $"The oldest {Plural.Of(_dropped, "answer")} had to be dropped."));
            (_fault, _dropped) = (null, 0);
        }
    }

    /// <summary>To the first of log.csv, log-2.csv and so on that is new or has these columns.</summary>
    private void MoveTo(string[] columns)
    {
        string before = _file!.Path;
        _file = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? _path : $"{Path.ChangeExtension(_path, null)}-{number}{Path.GetExtension(_path)}")
            .Select(path => new RecordingFile(path, columns, _warn))
            .First(file => file.Misfit() is null && TryLock(file.Path));
        if (_file.Path != before)
        {
            _warn($"{before} has other columns than this job, so the recording goes on in {_file.Path}.");
        }
    }
}
