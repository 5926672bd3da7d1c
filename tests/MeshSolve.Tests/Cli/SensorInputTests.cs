using MeshSolve.Formats.Sensors;
using MeshSolve.Tests.Formats;
using MeshSolve.Tests.Support;

namespace MeshSolve.Tests.Cli;

/// <summary>Readings as users bring them, from the file to the verified answer. The right values are from SciPy.</summary>
public sealed class SensorInputTests : FileTests
{
    [Theory]
    [InlineData("log-long.csv --links log-links.csv", 3, 21.5, "latest reading")]
    [InlineData("log-wide.csv --links log-links.csv", 3, 21.5, "is taken as one")]
    [InlineData("log-home-automation.csv --links log-links.csv", 3, 21.5, "'last_changed'")]
    [InlineData("log-long.csv --links log-links.csv --at 2026-01-01T00:30", 3, 21, "00:30:00Z")]
    [InlineData("log-two-ids.csv --range 1.5 --id-column sensor_id", 3, 22, "by 'id'")]
    [InlineData("gap.csv --range 1.1", 8, 20.9286, "no reading for 't3'")]
    [InlineData("sentinels.csv --range 1.5 --missing=-127,85", 8, 20.8333, "no reading for 't3', 't7'")]
    [InlineData("units-row.csv --range 2", 2, 21, "units")]
    [InlineData("readings.xlsx --range 2", 2, 21, null)]
    [InlineData("location-columns.txt --range 3", 3, 22, null)]
    [InlineData("semicolon-in-id.csv --range 2", 3, 2.66667, null)]
    public void Every_sensor_gets_the_right_mean_and_assumptions_are_noted(string arguments, int sensors, double mean, string? note)
    {
        CliRun run = Run($"average {arguments}");

        AssertNear(Enumerable.Repeat(mean, sensors), run.X);
        Assert.Empty(run.Texts("warnings"));
        Assert.True(note is null ? run.Texts("notes") is [] : run.Texts("notes").Any(text => text.Contains(note)), run.Error);
    }

    [Theory]
    [InlineData("z-is-the-reading.csv --range 5 --value-column z", 2, 23.3194)]
    [InlineData("gap.csv --range 1.1", 3, 21.0434)]
    [InlineData("degrees.csv --range 100", 0, 21.2222)]
    public void Smoothing_gives_the_right_value(string arguments, int sensor, double value) =>
        AssertNear([value], [Run($"smooth {arguments} --alpha 1").X[sensor]]);

    [Fact]
    public void Two_columns_that_could_be_the_id_draw_a_question() =>
        Assert.Contains("--id-column", Run("average log-two-ids.csv --range 1.5").Error);

    [Fact]
    public void Fault_codes_count_and_draw_a_warning_that_names_their_sensors()
    {
        CliRun run = Run("average sentinels.csv --range 1.5");

        AssertNear([10.375], [run.Number("mean")]);
        Assert.Matches("t3.*t7", Assert.Single(run.Texts("warnings")));
    }

    [Theory]
    [InlineData("a,45,10\nb,45.0003,10.001", 85.6)]
    [InlineData("a,0,179.9995\nb,0,-179.9995", 111.3)]
    [InlineData("a,89.9995,0\nb,89.9995,180", 111.7)]
    [InlineData("a,0.0005 N,10 W\nb,0.0005° S,-10", 110.6)]
    public void Degrees_give_metres_anywhere_on_the_globe(string rows, double metres)
    {
        var places = PositionsFile.ReadSensors(Save($"id,lat,lon\n{rows}\n"), Options());
        Assert.Equal(metres, places[0].Position.DistanceTo(places[1].Position), 0.05);
    }

    [Theory]
    [InlineData("a,10.000,45.0000,1\nb,10.001,45.0003,2", 100, true)]
    [InlineData("a,10.000,45.0000,1\nb,10.001,45.0003,2", 0.002, true)]
    [InlineData("a,8.5,47.4,1\nb,13.4,52.5,2", 900_000, true)]
    [InlineData("a,8.5,47.4,1\nb,13.4,52.5,2", 8, false)]
    [InlineData("a,0,0,1\nb,0.1,0.2,2", 100, false)]
    public void X_and_y_that_look_like_degrees_draw_a_warning(string rows, double range, bool warns)
    {
        Save($"id,x,y,value\n{rows}\n");
        Assert.Equal(warns, Run(FormattableString.Invariant($"average input.txt --range {range}")).Texts("warnings").Any(IsOfDegrees));

        static bool IsOfDegrees(string warning) => warning.Contains("look like degrees");
    }

    [Fact]
    public void Positions_may_come_in_a_file_of_their_own()
    {
        Folder.Write("places.csv", "id,x,y\nsensor.c,3,0\nsensor.b,2,0\nrelay,1,0\nsensor.a,0,0\n");

        CliRun run = Run("average log-long.csv --positions places.csv --range 1");

        Assert.Equal(["sensor.a", "sensor.b", "sensor.c", "relay"], run.Texts("ids"));
        AssertNear([21.5, 21.5, 21.5, 21.5], run.X);
        Folder.Write("places.csv", "id,x,y\nsensor.c,3,0\nsensor.b,2,0\n");
        Assert.Contains("no position for 'sensor.a'", Run("average log-long.csv --positions places.csv --range 1").Error);
    }

    [Fact]
    public void Links_tell_a_wide_logs_sensors_from_its_other_columns_and_may_name_a_silent_one()
    {
        Save("time,a,battery,b\n1,20,3.3,22\n");
        Folder.Write("links.csv", "from,to\na,dead\ndead,b\n");

        CliRun run = Run("average input.txt --links links.csv");

        AssertNear([21, 21, 21], run.X);
        Assert.Collection(run.Texts("warnings"), text => Assert.Contains("'dead'", text), text => Assert.Contains("'battery'", text));
    }
}
