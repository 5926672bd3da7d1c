using MeshSolve.Reports.Dashboard;

namespace MeshSolve.Tests.Monitoring;

public class HistoryTests
{
    private static readonly Window Hour = new("hour", TimeSpan.FromHours(1));

    [Fact]
    public void Day_of_answers_leaves_an_hour_of_stretches_that_keep_their_spikes()
    {
        var history = new History(Hour);

        for (int second = 0; second < 86_400; second += 5)
        {
            history.Add(At(second, value: second == 86_000 ? 99 : second == 100 ? -99 : 1));
        }

        Assert.InRange(history.Samples.Count, History.Stretches, History.Stretches + 2);
        Assert.Equal((1, 99), (history.Samples.Min(sample => sample.Low), history.Samples.Max(sample => sample.High)));
    }

    [Fact]
    public void Clock_that_is_set_back_leaves_nothing_in_the_future()
    {
        var history = new History(Hour);

        Array.ForEach([At(0, 1), At(2_000, 2), At(1_000, 3)], history.Add);

        Assert.Equal([1, 3], history.Samples.Select(sample => sample.Values[0]));
    }

    private static Sample At(int second, double value) => new(DateTime.UnixEpoch.AddSeconds(second), [value], value, value);
}
