using System.Numerics;
using MeshSolve.Formats.Sensors;
using OxyPlot;
using OxyPlot.Axes;

namespace MeshSolve.Reports.Drawing;

/// <summary>Some places seen from above, at one scale in both directions. Its layers name a place by its index.</summary>
internal sealed class Map
{
    public const int MostRings = 400;

    /// <summary>Up to this many dots have outlines and tooltips, which take ten times the bytes.</summary>
    private const int MostNamedDots = 400;

    private const int LongestLabel = 8;
    private const double Margin = 18;
    private const double LargestRadius = 9;

    private readonly Complex[] _pixels;
    private readonly Html? _axes;

    /// <param name="places">x + iy, with y upwards.</param>
    /// <param name="isInMetres">Real positions get axes.</param>
    public Map(Complex[] places, bool isInMetres)
    {
        (Places, IsInMetres) = (places, isInMetres);
        OxyRect area = isInMetres ? Plot.Area : new OxyRect(0, 0, Plot.Width, Plot.Height);
        var box = Bounds.Of(places);
        double perPixel = Math.Max(box.Width / (area.Width - (2 * Margin)), box.Height / (area.Height - (2 * Margin)));
        perPixel = perPixel > 0 ? perPixel : 1;
        var centre = new Complex(area.Center.X, area.Center.Y);
        _pixels = Array.ConvertAll(places, place => centre + (Complex.Conjugate(place - box.Centre) / perPixel));

        // The room that each place would have if they were spread evenly, over an area or along a line.
        double width = box.Width / perPixel, height = box.Height / perPixel;
        Spacing = Math.Max(Math.Sqrt(width * height / places.Length), Math.Max(width, height) / places.Length);
        if (isInMetres)
        {
            Complex half = new Complex(area.Width, area.Height) * perPixel / 2, low = box.Centre - half, high = box.Centre + half;
            _axes = Plot.Draw(Plot.Between(Ruler("x", low.Real, high.Real), Ruler("y", low.Imaginary, high.Imaginary)));
        }
    }

    public IReadOnlyList<Complex> Places { get; }

    public bool IsInMetres { get; }

    /// <summary>About the pixels from one place to the next.</summary>
    public double Spacing { get; }

    /// <summary>Suits a dot on every place.</summary>
    public double Radius => Spacing > 0 ? Math.Clamp(0.32 * Spacing, 1.5, LargestRadius) : LargestRadius;

    /// <summary>Null if, seen from above, the positions are all one spot or too far apart to draw.</summary>
    public static Map? Of(IEnumerable<Position> positions)
    {
        Complex[] places = [.. positions.Select(position => new Complex(position.X, position.Y))];
        var box = Bounds.Of(places);
        double span = Math.Max(box.Width, box.Height);
        return span is > 1e-9 and < 1e12 && span > 1e-9 * box.Centre.Magnitude ? new Map(places, isInMetres: true) : null;
    }

    /// <summary>Clockwise from the top. On a circle, no line between two places hides another.</summary>
    public static Map Circle(int places) => new(
        [.. Enumerable.Range(0, places).Select(place => Complex.FromPolarCoordinates(1, Math.Tau * (0.25 - ((double)place / places))))],
        isInMetres: false);

    /// <summary>Each edge of a graph once.</summary>
    public static IEnumerable<(int From, int To)> EdgesOf(SparseMatrix graph) =>
        graph.Entries().Where(entry => entry.Column > entry.Row).Select(entry => (entry.Row, entry.Column));

    /// <summary>Whether any two dots would overlap. It compares every pair.</summary>
    public bool IsCrowded(double radius) =>
        _pixels.Index().Any(one => _pixels.Take(one.Index).Any(other => (one.Item - other).Magnitude < 2 * radius));

    public Complex PixelOf(int place) => _pixels[place];

    /// <summary>The attributes that put a circle there.</summary>
    public Html Centre(int place) => Html.Of($"cx='{_pixels[place].Real}' cy='{_pixels[place].Imaginary}'");

    public Html Draw(string description, params IEnumerable<Html?> layers) => Plot.Svg(description, [_axes, .. layers]);

    public Html Lines(IEnumerable<(int From, int To)> pairs, string colour, double width)
    {
        IEnumerable<Html> strokes = pairs.Select(pair => Html.Of($"M{At(pair.From)} {At(pair.To)}"));
        return Html.Of($"<path d='{strokes}' fill='none' stroke='{colour}' stroke-width='{width}' stroke-linecap='round'/>");
    }

    public Html Dots(Func<int, string> fillOf, Func<int, string> nameOf, double radius) => _pixels.Length > MostNamedDots
        ? Stamps(_pixels.Select((pixel, place) => (pixel, fillOf(place))), 2 * radius, "round")
        : Html.Of($"<g stroke='{Palette.Muted}' stroke-width='0.5'>{_pixels.Select((_, place) => Html.Of(
            $"<circle {Centre(place)} r='{radius}' fill='{fillOf(place)}'><title>{nameOf(place)}</title></circle>"))}</g>");

    /// <summary>For more places than dots could show: squares, each coloured by the places in it.</summary>
    public Html Squares(Func<IEnumerable<int>, string> fillOf)
    {
        double side = Math.Max(4, Math.Ceiling(1.7 * Spacing));
        var squares = Enumerable.Range(0, _pixels.Length)
            .GroupBy(place => new Complex(Math.Round(_pixels[place].Real / side), Math.Round(_pixels[place].Imaginary / side)));
        return Stamps(squares.Select(square => (square.Key * side, fillOf(square))), side + 0.4, "square");
    }

    public Html Rings(IEnumerable<int> places, double radius) => Html.Join(places.Take(MostRings).Select(place =>
        Html.Of($"<circle {Centre(place)} r='{radius + 3}' fill='none' stroke='{Palette.Vermilion}' stroke-width='2'/>")));

    /// <summary>A name above each dot, cut short if it is long.</summary>
    public Html Labels(IEnumerable<string> names, double radius) => Html.Join(names.Zip(_pixels, (name, pixel) => Html.Of(
        $"<text class='label' x='{pixel.Real}' y='{pixel.Imaginary - radius - 2}'>{Shortened(name)}</text>")));

    /// <summary>A number inside a dot.</summary>
    public Html Badge(int place, int number, string colour) =>
        Html.Of($"<text class='badge' x='{_pixels[place].Real}' y='{_pixels[place].Imaginary}' fill='{colour}'>{number}</text>");

    /// <summary>Far from the origin, as survey coordinates are, the ticks count from a round number so that they stay short.</summary>
    private static LinearAxis Ruler(string name, double low, double high)
    {
        double unit = Math.Pow(10, Math.Ceiling(Math.Log10(high - low)));
        double origin = Math.Abs(low) > 10 * unit ? unit * Math.Floor(low / unit) : 0;
        string shift = origin == 0 ? "" : $" {(origin > 0 ? '−' : '+')} {Numerals.Rounded(Math.Abs(origin), 12)}";
        return Plot.Linear($"{name}{shift} (m)", low - origin, high - origin);
    }

    private static string Shortened(string name) => name.Length > LongestLabel ? $"{name[..(LongestLabel - 1)]}…" : name;

    /// <summary>One path for each colour. A stroke of no length leaves only its cap, which is a dot or a square.</summary>
    private static Html Stamps(IEnumerable<(Complex Pixel, string Fill)> stamps, double size, string cap) =>
        Html.Join(stamps.GroupBy(stamp => stamp.Fill, stamp => Html.Of($"M{stamp.Pixel.Real} {stamp.Pixel.Imaginary}h0")).Select(same =>
            Html.Of($"<path d='{same}' stroke='{same.Key}' stroke-width='{size}' stroke-linecap='{cap}'/>")));

    private Html At(int place) => Html.Of($"{_pixels[place].Real} {_pixels[place].Imaginary}");
}
