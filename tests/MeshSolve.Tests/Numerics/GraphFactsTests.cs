using MeshSolve.Numerics;
using MeshSolve.Problems;
using static MeshSolve.Tests.Numerics.KnownMatrices;

namespace MeshSolve.Tests.Numerics;

public class GraphFactsTests
{
    /// <summary>A line 0-2-4-6-5, a pair 1-7 and the lone row 3, with a diagonal.</summary>
    private static readonly SparseMatrix ThreeParts = Uniform(8, [(0, 2), (2, 4), (4, 6), (6, 5), (1, 7)], 2, -1);

    [Fact]
    public void Components_are_numbered_by_their_first_rows()
    {
        GraphComponents components = GraphFacts.Components(ThreeParts);
        Assert.Equal([0, 1, 0, 2, 0, 0, 0, 1], components.OfRow);
        Assert.Equal([0, 1, 3], components.FirstRows);
        Assert.Equal([5, 2, 1], components.Sizes);
    }

    [Fact]
    public void Other_components_have_no_distance()
    {
        var search = new BreadthFirstSearch(ThreeParts);
        search.Run(2);
        Assert.Equal([1, -1, 0, -1, 1, 3, 2, -1], search.Distances);
    }

    [Fact]
    public void Small_graph_has_an_exact_diameter()
    {
        Assert.Equal(new GraphDiameter(4, IsExact: true), GraphFacts.Diameter(ThreeParts));
        Assert.Equal(new GraphDiameter(0, IsExact: true), GraphFacts.Diameter(Graph(1, [])));
    }

    [Fact]
    public void Large_graph_has_a_diameter_flagged_as_a_lower_bound() =>
        Assert.Equal(new GraphDiameter(198, IsExact: false), GraphFacts.Diameter(Graph(10_000, ProblemGenerator.GridLinks(100, 100))));

    [Fact]
    public void Centre_of_a_grid_is_its_middle() =>
        Assert.Equal([(60, 10)], GraphFacts.Centres(Graph(121, ProblemGenerator.GridLinks(11, 11))));

    [Fact]
    public void Every_component_has_a_centre() => Assert.Equal([(4, 2), (1, 1), (3, 0)], GraphFacts.Centres(ThreeParts));

    [Fact]
    public void Diagonal_entries_are_not_neighbours() => Assert.Equal(new DegreeStatistics(0, 1.25, 2, 5), GraphFacts.Degrees(ThreeParts));

    [Fact]
    public void Dominance_tells_strict_from_weak_and_from_none()
    {
        Assert.Equal(new DiagonalDominance(5, 8, 8), GraphFacts.Dominance(ThreeParts));
        Assert.Equal(new DiagonalDominance(3, 3, 4), GraphFacts.Dominance(Uniform(4, Star(4), 2, 1)));
    }
}
