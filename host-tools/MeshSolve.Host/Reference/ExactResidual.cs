using System.Numerics;
using MeshSolve.Numerics;

namespace MeshSolve.Reference;

/// <summary>b − A x, as accurate as if it were computed in twice the precision and then rounded.</summary>
internal static class ExactResidual
{
    public static Complex[] Of(SparseMatrix a, Complex[] x, Complex[] b)
    {
        var residual = new Complex[a.Size];
        for (int row = 0; row < a.Size; row++)
        {
            var sum = new CompensatedSum(b[row]);
            for (int entry = a.RowStart[row]; entry < a.RowStart[row + 1]; entry++)
            {
                sum.AddProduct(-a.ValueAt(entry), x[a.Columns[entry]]);
            }

            residual[row] = sum.Value;
        }

        return residual;
    }
}
