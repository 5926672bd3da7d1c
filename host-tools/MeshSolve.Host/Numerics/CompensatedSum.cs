using System.Numerics;

namespace MeshSolve.Numerics;

/// <summary>A sum that keeps what rounding drops from each product and each addition, and so has twice the precision.</summary>
internal struct CompensatedSum(Complex start)
{
    private Part _real = new(start.Real);
    private Part _imaginary = new(start.Imaginary);

    public readonly Complex Value => new(_real.Value, _imaginary.Value);

    /// <summary>What <see cref="Value"/> leaves out.</summary>
    public readonly Complex Remainder => new(_real.Remainder, _imaginary.Remainder);

    public void AddProduct(Complex x, Complex y)
    {
        _real.AddProduct(x.Real, y.Real);
        _imaginary.AddProduct(x.Real, y.Imaginary);
        if (x.Imaginary != 0)
        {
            _real.AddProduct(-x.Imaginary, y.Imaginary);
            _imaginary.AddProduct(x.Imaginary, y.Real);
        }
    }

    public void AddProduct(Complex x, CompensatedSum y)
    {
        AddProduct(x, y.Value);
        AddProduct(x, y.Remainder);
    }

    /// <summary>The same sum, ready for terms that are as small as it has become.</summary>
    public readonly CompensatedSum Renewed()
    {
        var sum = new CompensatedSum(Value);
        sum.AddProduct(1, Remainder);
        return sum;
    }

    private struct Part(double start)
    {
        private double _sum = start;
        private double _dropped;

        public readonly double Value => _sum + _dropped;

        public readonly double Remainder => Dropped(_sum, _dropped);

        public void AddProduct(double x, double y)
        {
            double product = x * y;
            _dropped += Math.FusedMultiplyAdd(x, y, -product) + Dropped(_sum, product);
            _sum += product;
        }

        /// <summary>The rounding error of one + two.</summary>
        private static double Dropped(double one, double two)
        {
            double sum = one + two, added = sum - one;
            return (one - (sum - added)) + (two - added);
        }
    }
}
