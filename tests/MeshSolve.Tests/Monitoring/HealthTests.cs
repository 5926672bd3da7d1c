using MeshSolve.Testbeds.Live;

namespace MeshSolve.Tests.Monitoring;

public class HealthTests
{
    [Theory]
    [InlineData(0, "Busy")]
    [InlineData(0.2, "Lossy")]
    public void Loss_shows_on_the_links_and_makes_no_board_silent(double loss, string state)
    {
        using var greenhouse = new SimulatedGreenhouse(new Faults { Loss = loss });

        List<Health> looks = Watch(greenhouse, seconds: 20);

        Assert.DoesNotContain(looks.SelectMany(look => look.Boards), board => board.IsSilent);
        Assert.InRange(looks[^1].Links.Count(link => $"{link.State}" == state), 5, 10);
    }

    [Fact]
    public void Board_that_cannot_hear_a_neighbour_is_said_to_wait_for_it_until_the_link_is_down()
    {
        using var greenhouse = new SimulatedGreenhouse(new Faults());
        Watch(greenhouse, seconds: 2);
        greenhouse.Mesh.IsCut = (from, to) => (from, to) == (1, 2);

        List<Health> looks = Watch(greenhouse, seconds: 30, intervalMs: 250);

        static LinkState StateIn(Health look) => look.Links.Single(link => (link.A, link.B) == (1, 2)).State;
        Health stuck = looks.First(look => look.Boards[2].StuckFor is not null);
        Assert.Equal((1, LinkState.Waiting), (stuck.Boards[2].StuckFor, StateIn(stuck)));
        Assert.Equal([(1, 2)], looks[^1].Links.Where(link => link.State == LinkState.Down).Select(link => (link.A, link.B)));
    }

    [Fact]
    public void Lost_link_gives_a_new_answer_for_the_same_readings()
    {
        using var greenhouse = new SimulatedGreenhouse(new Faults { Loss = 0.1 });
        greenhouse.Mesh.Boards.ToList().ForEach(board => board.Sensor = _ => 2_000 + (100 * board.Id));
        greenhouse.Mesh.RunFor(10_000);
        List<News> heard = [];
        var watch = new AnswerWatch(() => greenhouse.Now, heard.Add);
        foreach (bool isCut in new[] { false, true, false })
        {
            greenhouse.Mesh.IsCut = (from, to) => isCut && (from, to) is (1, 2) or (2, 1);
            for (int look = 0; look < 20; look++)
            {
                watch.Look(greenhouse.Lookout);
                greenhouse.Mesh.RunFor(1_000);
            }
        }

        Assert.Equal([0, 1, 0], heard.OfType<Answer>().Select(answer => answer.Result.LostLinks.Count));
    }

    [Fact]
    public void Complaint_is_told_once_while_it_lasts_and_for_each_sensor()
    {
        var chronicle = new Chronicle();
        int Told(int minute, params string[] warnings) =>
            chronicle.Hear(new Health(DateTime.UnixEpoch.AddMinutes(minute), [], [], warnings)).Count;

        Assert.Equal(1, Told(0, "sensor a1 reads 61.5"));
        Assert.Equal(0, Told(9, "sensor a1 reads -7e+03"));
        Assert.Equal(2, Told(18, "sensor a1 reads 62", "sensor a2 reads 62", "sensor 12 reads 62"));
        Assert.Equal(1, Told(19, "sensor 13 reads 62"));
        Assert.Equal(1, Told(60, "sensor a1 reads 62"));
    }

    private static List<Health> Watch(SimulatedGreenhouse greenhouse, int seconds, int intervalMs = 1_000)
    {
        List<Health> looks = [];
        var watch = new HealthWatch(() => greenhouse.Now, news => looks.Add((Health)news));
        for (DateTime end = greenhouse.Now.AddSeconds(seconds); greenhouse.Now < end; greenhouse.Mesh.RunFor(intervalMs))
        {
            watch.Look(greenhouse.Lookout);
        }

        return looks;
    }
}
