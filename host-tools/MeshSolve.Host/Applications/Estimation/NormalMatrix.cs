using System.Numerics;
using MeshSolve.Formats;
using MeshSolve.Numerics;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Estimation;

/// <summary>Hᴴ W H, where W has the inverse variances on its diagonal.</summary>
/// <param name="Matrix">Rounded to doubles, which is where an answer can be lost.</param>
/// <param name="Order">An order in which to factorise H, or null if that would take more than some seconds.</param>
internal sealed record NormalMatrix(SparseMatrix Matrix, int[]? Order)
{
    /// <summary>Rotations take about this many times the work of a Cholesky factorisation.</summary>
    private const double RotationCost = 10;

    /// <exception cref="InvalidInputException">It is too large to hold, or leaves the range of doubles.</exception>
    public static NormalMatrix Of(MeasurementModel model, Equation[] equations, CancellationToken cancellation)
    {
        var terms = equations.SelectMany(row => row.Columns.Select((_, at) => (Row: row, At: at))).ToLookup(term => term.Row.Columns[term.At]);

        // Entries can cancel in the product, but not in a factor of H, so the order is found for the pattern.
        SparseMatrixBuilder matrix = new(model.Unknowns), pattern = new(model.Unknowns);
        var sums = new Dictionary<int, Complex>();
        long entries = 0;
        for (int column = 0; column < model.Unknowns; column++)
        {
            cancellation.ThrowIfCancellationRequested();
            sums.Clear();
            foreach (var (row, at) in terms[column])
            {
                Complex weighted = Complex.Conjugate(row.Coefficients[at]) / row.Variance;
                for (int other = 0; other <= at; other++)
                {
                    sums[row.Columns[other]] = sums.GetValueOrDefault(row.Columns[other]) + (weighted * row.Coefficients[other]);
                }
            }

            if (sums.Remove(column, out Complex diagonal) && !double.IsNormal(diagonal.Real))
            {
                throw new InvalidInputException(
                    $"The weight of {model.UnknownNames([column])}, the sum of coefficient² / variance, is beyond the range of double " +
                    "precision. Choose other units.");
            }

            entries += 2 * sums.Count;
            Require(
                entries <= InputLimits.Entries,
                $"The model couples more than {InputLimits.Entries / 2:N0} pairs of unknowns: a measurement couples all that are in it.");
            matrix.Add(column, column, diagonal.Real);
            foreach (var (other, sum) in sums)
            {
                matrix.AddPair(column, other, sum);
                pattern.AddPair(column, other, 1);
            }
        }

        var graph = HermitianOperator.WithUnitDiagonal(pattern.Build());
        return new NormalMatrix(matrix.Build(), CholeskyPlan.Within(Definiteness.AffordableWork / RotationCost, graph, cancellation)?.RowAt);
    }
}
