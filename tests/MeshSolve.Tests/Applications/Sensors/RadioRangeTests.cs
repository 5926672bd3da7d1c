using MeshSolve.Applications.Sensors;
using MeshSolve.Formats.Sensors;
using MeshSolve.Problems;

namespace MeshSolve.Tests.Applications.Sensors;

public class RadioRangeTests
{
    [Fact]
    public void Links_are_those_that_a_look_at_every_pair_finds()
    {
        Position[] places = Scattered(300, new Random(1));

        var expected = ProblemGenerator.AllLinks(places.Length).Where(pair => places[pair.From].DistanceTo(places[pair.To]) <= 9).Order();

        Assert.Equal(expected, RadioRange.Links(places, 9));
    }

    [Fact]
    public void The_smallest_range_joins_the_network_and_a_centimetre_less_does_not()
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            Position[] places = Scattered(random.Next(2, 200), random);

            double range = RadioRange.SmallestJoining(places);

            Assert.True(PartsAt(places, range) == 1 && PartsAt(places, range - 0.01) > 1, $"seed {seed}");
        }
    }

    [Fact]
    public void Decimal_spacing_is_within_an_equal_range()
    {
        Position[] places = [.. Enumerable.Range(0, 30).Select(step => new Position(step / 10.0, 0))];

        Assert.Equal(29, RadioRange.Links(places, 0.1).Count);
        Assert.Equal(0.1, RadioRange.SmallestJoining(places));
    }

    [Fact]
    public void Sensors_in_one_place_are_joined_by_a_positive_range()
    {
        Position[] places = [.. Enumerable.Repeat(new Position(1, 2), 20)];

        Assert.Equal(1, PartsAt(places, RadioRange.SmallestJoining(places)));
    }

    private static int PartsAt(Position[] places, double range) =>
        SensorNetwork.Numbered(places.Length, RadioRange.Links(places, range)).Parts.Count;

    private static Position[] Scattered(int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => new Position(100 * random.NextDouble(), 50 * random.NextDouble(), random.Next(3)))];
}
