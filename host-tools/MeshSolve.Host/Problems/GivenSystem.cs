using System.Numerics;
using MeshSolve.Numerics;
using static System.FormattableString;

namespace MeshSolve.Problems;

/// <summary>
/// A user's matrix, restated as the positive definite one that boards need. A row whose x is given loses its couplings, which move into
/// b; what rounding left unsymmetric is evened out; and a negative definite matrix changes sign. Rows keep their numbers throughout.
/// </summary>
internal sealed class GivenSystem
{
    private const int RowsNamed = 8;

    /// <summary>A smaller gap in the equation of a grounded row, relative to all of b, is the rounding of a file.</summary>
    private const double NegligibleImbalance = 1e-6;

    private readonly SparseMatrix _given;
    private readonly string[]? _ids;
    private readonly int[] _grounded;
    private readonly int[] _held;
    private readonly bool[] _isHeld;
    private readonly int _sign;
    private readonly List<string> _notes = [];

    /// <summary>The diagonal of a held row: a power of two, of the size of the others.</summary>
    private readonly double _heldDiagonal;

    /// <summary><see cref="Matrix"/> before it was made symmetric, if it was not.</summary>
    private readonly SparseMatrix? _uneven;

    private FloatingPart[] _floating = [];
    private LinearProblem? _first;

    /// <param name="given">A.</param>
    /// <param name="ids">The names of its rows.</param>
    /// <param name="grounded">The rows to hold at 0, in place of their equations.</param>
    /// <exception cref="InvalidInputException">The matrix is not finite, or what remains of it is not symmetric.</exception>
    public GivenSystem(SparseMatrix given, string[]? ids = null, IEnumerable<int>? grounded = null)
    {
        ScaledMatrix.RequireFinite(given);
        (_given, _ids, _grounded) = (given, ids, [.. (grounded ?? []).Distinct().Order()]);
        (_isHeld, _sign) = HeldRowsAndSign();
        _held = Rows(row => _isHeld[row]);
        _heldDiagonal = _held is [] ? 1 : TypicalDiagonal();
        SparseMatrix free = _held is [] ? given : WithoutHeldCouplings();
        double asymmetry = free.Entries().Select(entry => ScaledMatrix.Asymmetry(free, entry.Row, entry.Column)).DefaultIfEmpty().Max();
        if (asymmetry > ScaledMatrix.NegligibleAsymmetry)
        {
            ScaledMatrix.RequireHermitian(free, ScaledMatrix.RoundedAsymmetry);
        }

        Matrix = _sign > 0 ? free : SparseMatrix.FromEntries(given.Size, free.Entries().Select(at => at with { Value = -at.Value }));
        if (asymmetry > ScaledMatrix.NegligibleAsymmetry)
        {
            (_uneven, Matrix) = (Matrix, HermitianPart(Matrix));
            _notes.Add(Invariant(
                $"The matrix is symmetric but for rounding, by up to {asymmetry:0.#e0}, so each entry is averaged with its mirror image."));
        }

        if (_held.Except(_grounded).ToArray() is [_, ..] fixing)
        {
            _notes.Add($"The value is fixed in {Names(fixing)}, and is moved to the right-hand side of the other rows.");
        }

        if (_sign < 0)
        {
            _notes.Add("The matrix is taken to be negative definite, as its diagonal is negative. The boards solve for −x.");
        }
    }

    /// <summary>What the boards get. It is Hermitian, and has yet to prove positive definite.</summary>
    public SparseMatrix Matrix { get; }

    /// <summary>What was done to get it.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>The problem for one right-hand side. Later ones share the work that was done on the matrix.</summary>
    /// <param name="b">As the user gave it.</param>
    /// <param name="tolerance">Restating draws a warning if it moves the answer by more.</param>
    /// <param name="cancellation">Also cancels later reference solves.</param>
    /// <exception cref="InvalidInputException">The matrix is not definite, or b does not go with it.</exception>
    public LinearProblem Pose(Complex[] b, double tolerance, CancellationToken cancellation = default)
    {
        _first ??= Check(cancellation);
        _first.Require(b);
        Complex Given(int row) => _grounded.BinarySearch(row) >= 0 ? 0 : b[row] / _given[row, row];
        Complex[] readings = [.. b.Select((value, row) => _isHeld[row] ? _sign * _heldDiagonal * Given(row) : value)];
        var tied = new SortedSet<int>();
        foreach (var (row, column, value) in _held is [] ? [] : _given.Entries().Where(at => _isHeld[at.Column] && !_isHeld[at.Row]))
        {
            if (value * Given(column) is var pull && pull != 0)
            {
                readings[row] -= pull;
                tied.Add(row);
            }
        }

        LinearProblem problem = _first.With(readings);
        problem.Restatement = new Restatement(_sign < 0, _held, [.. tied], [.. WarningsOn(problem, b, tolerance)]);
        return problem;
    }

    private static SparseMatrix HermitianPart(SparseMatrix matrix) => SparseMatrix.FromEntries(matrix.Size, matrix.Entries()
        .SelectMany(at => new[] { (at.Row, at.Column, at.Value / 2), (at.Column, at.Row, Complex.Conjugate(at.Value) / 2) }));

    private int[] Rows(Func<int, bool> test) => [.. Enumerable.Range(0, _given.Size).Where(test)];

    private string Label(int row) => _ids?[row] ?? $"{row + 1}";

    private string Names(int[] rows) => $"{(rows is [_] ? "row" : "rows")} {string.Join(", ", rows.Take(RowsNamed).Select(Label))}"
        + (rows.Length > RowsNamed ? Invariant($" and {rows.Length - RowsNamed:N0} more") : "");

    /// <summary>A row fixes a value if it has only its diagonal. It is held if others lean on it, or differ from it in sign.</summary>
    private (bool[] IsHeld, int Sign) HeldRowsAndSign()
    {
        var (leans, isLeanedOn) = (new bool[_given.Size], new bool[_given.Size]);
        foreach (var (row, column, value) in _given.Entries())
        {
            bool couples = row != column && value != 0;
            leans[row] |= couples;
            isLeanedOn[column] |= couples;
        }

        bool Fixes(int row) => !leans[row] && _given[row, row] != 0;
        bool hasBoundary = Rows(row => Fixes(row) && isLeanedOn[row]) is not [];
        int[] deciding = leans.Contains(true) ? Rows(row => leans[row]) : Rows(_ => true);
        int sign = deciding is not [] && deciding.All(row => _given[row, row].Real < 0) ? -1 : 1;
        bool IsHeld(int row) => _grounded.BinarySearch(row) >= 0
            || (Fixes(row) && (isLeanedOn[row] || ((hasBoundary || sign < 0) && sign * _given[row, row].Real < 0)));
        return ([.. Enumerable.Range(0, _given.Size).Select(IsHeld)], sign);
    }

    private double TypicalDiagonal()
    {
        double[] sizes = [.. Rows(row => !_isHeld[row]).Select(row => _given[row, row].Magnitude).Where(size => size > 0).Order()];
        return sizes is [] ? 1 : Math.ScaleB(1, Math.ILogB(sizes[sizes.Length / 2]));
    }

    private SparseMatrix WithoutHeldCouplings() => SparseMatrix.FromEntries(_given.Size, _given.Entries()
        .Where(at => !_isHeld[at.Row] && !_isHeld[at.Column])
        .Concat(_held.Select(row => (row, row, (Complex)(_sign * _heldDiagonal)))));

    private LinearProblem Check(CancellationToken cancellation)
    {
        _floating = Laplacians.FloatingParts(Matrix);

        // A row of zeros is a graph's lone vertex only if there is a graph.
        _floating = _grounded is not [] || _floating.Any(part => part.Size > 1) ? _floating : [];
        try
        {
            var problem = new LinearProblem(Matrix, new Complex[Matrix.Size], cancellation) { RowIds = _ids };
            if (_floating is not [])
            {
                // Rounding may let a singular matrix through its factorisation, and then no solution settles.
                problem.Reference(LinearProblem.Ones(Matrix.Size));
            }

            return problem;
        }
        catch (InvalidInputException error) when (_floating is not [])
        {
            throw new InvalidInputException(
                $"The matrix is a graph's Laplacian, whose rows sum to zero: it is singular, and not positive definite. {GroundAdvice()}",
                error);
        }
        catch (InvalidInputException error) when (_sign < 0)
        {
            throw new InvalidInputException($"The diagonal is negative, so −A was tried. {error.Message}", error);
        }
    }

    private string GroundAdvice()
    {
        string rows = string.Join(',', _grounded.Concat(_floating.Select(part => part.FirstRow).Take(RowsNamed)).Select(Label));
        return _floating is [_] && _grounded is []
            ? $"That fixes x only up to a constant. --ground ROW holds a row at 0, as in --ground {rows}."
            : $"Each separate part of the graph needs a row held at 0, and {_floating.Length} {(_floating is [_] ? "has" : "have")} none: "
                + $"pass --ground {rows}{(_floating.Length > RowsNamed ? ",…" : ".")}";
    }

    private IEnumerable<string> WarningsOn(LinearProblem problem, Complex[] b, double tolerance)
    {
        if (_floating.Any(part => !part.Leaks))
        {
            yield return $"The matrix is all but a graph's Laplacian: its rows sum to zero but for rounding. {GroundAdvice()}";
        }

        if (_uneven is not null)
        {
            Complex[] step = problem.Reference([.. problem.Readings.Zip(_uneven.Multiply(problem.Solution), Complex.Subtract)]);
            if (ErrorNorm.Of([.. problem.Solution.Zip(step, Complex.Add)], problem.Solution) is var shift && shift > tolerance)
            {
                yield return "The matrix is so ill-conditioned that its rounding shows in x: as written, it gives an answer "
                    + Invariant($"that differs by about {shift:0.#e0}. Save it in double precision.");
            }
        }

        if (_grounded is not [])
        {
            Complex[] sums = _given.Multiply([.. problem.Solution.Select(value => _sign * value)]);
            double negligible = NegligibleImbalance * b.Sum(value => value.Magnitude);
            if (Array.FindAll(_grounded, row => (b[row] - sums[row]).Magnitude > negligible) is [var first, ..] unmet)
            {
                yield return $"The ground breaks the equation of {Names(unmet)}"
                    + Invariant($"{(unmet is [_] ? "," : ", the first")} by {(b[first] - sums[first]).Magnitude:G6}. ")
                    + "For a Laplacian, that is the sum of b, which a grounded row takes up.";
            }
        }
    }
}
