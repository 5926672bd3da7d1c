using System.Text;
using MeshSolve.Formats;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Tests.Formats;

public sealed class LogTests : FileTests
{
    private const string Hourly = "time,id,value\n2026-01-01 00:00,a,1\n2026-01-01 00:00,b,2\n2026-01-01 01:00,a,3\n2026-01-01 02:00,b,4\n";

    private readonly List<string> _notes = [], _warnings = [];

    [Theory]
    [InlineData("time,id,value\n2026-01-02T10:00:00Z,a,20.5\n2026-01-02T09:00:00Z,a,1\n2026-01-02T09:00:00Z,b,-2\n")]
    [InlineData("time,id,value\n2026-01-02T10:00:00Z,a,20.5\n2026-01-02T11:00:00+02:00,a,1\n2026-01-02T09:00:00Z,b,-2\n")]
    [InlineData("sensor;Temp (°C);Timestamp\na;1;31.12.2025 23:00\na;20,5;01.01.2026 00:10\nb;-2;01.01.2026 00:10\n")]
    [InlineData("Date,Time,Node,Reading\n1/13/2026,1:00:00 PM,a,20.5\n1/13/2026,11:00:00 AM,a,1\n1/9/2026,9:00:00 AM,b,-2\n")]
    [InlineData("date,id,value\n01/02/2026,a,20.5\n02/01/2026,a,1\n02/01/2026,b,-2\n", "--dates dmy")]
    [InlineData("ts,device_id,value\n1767225600000,a,1\n1767225660000,a,20.5\n1767225600000,b,-2\n")]
    [InlineData("millis id temp\n900 a 1\n900 b -2\n1000 a 20.5\n1000 b\n")]
    [InlineData("id,sensor_id,value,created_at\n1,a,1,2026-01-01 00:00\n2,b,-2,2026-01-01 00:00\n3,a,20.5,2026-01-01 00:05\n")]
    [InlineData("entity_id,state,last_changed\na,20.5,2026-01-01T00:00Z\na,unavailable,2026-01-01T00:05Z\nb,-2,2026-01-01T00:00Z\n")]
    [InlineData("time,id,value\n1,a,20.5\n2,a,-127\n1,b,-2\n2,b,ERR\n", "--missing=-127,err")]
    [InlineData("time,id,field,value\n1,a,temp,20.5\n1,b,temp,-2\n2,a,rh,55\n", "--value-column temp")]
    [InlineData("time,id,value\n1,a,1\n1,b,-2\ntime,id,value\n2,a,20.5\n3,b")]
    [InlineData("2026-01-01 00:00:00,a,1\n2026-01-01 00:00:00,b,-2\n2026-01-01 00:01:00,a,20.5\n")]
    [InlineData("5 a 20.5 3.3\n4 a 1 3.3\n4 b -2 3.2\n", "--columns time,id,value,volts")]
    [InlineData("wann,wer,wieviel\n2,a,20.5\n1,a,1\n1,b,-2\n", "--time-column wann --id-column wer --value-column wieviel")]
    [InlineData("time,a,b\n2026-01-01 01:00,20.5,\n2026-01-01 00:00,1,-2\n")]
    [InlineData(",a,b\n2026-01-01 00:00:00,1,-2\n2026-01-01 01:00:00,20.5,NaN\n")]
    [InlineData("created_at,entry_id,a (°C),b (°C)\n2026-01-01 00:00:00 UTC,1,1,2\n2026-01-01 00:01:00 UTC,2,20.5,-2\n")]
    [InlineData("Time,a,b\n2026-03-01 00:00,1 °C,2 °C\n2026-03-01 00:01,20.5 °C,-2 °C\n")]
    [InlineData("\"Plot: lab\"\n\"#\",\"Date Time, GMT+01:00\",a,b\n1,03/14/26 10:00:00 AM,1,2\n2,03/14/26 01:00:00 PM,20.5,-2\n")]
    [InlineData(" ts | sensor | value\n----+--------+------\n 2 | a | 20.5\n 1 | a | 1\n 1 | b | -2\n(3 rows)\n")]
    [InlineData("1772323202,a,20.5\n1772323201,a,1\n1772323201,b,-2\n")]
    [InlineData("date,id,value\nSun Mar  1 01:00:00 UTC 2026,a,20.5\nSat Feb 28 02:00:00 UTC 2026,a,1\nSun Mar  1 01:00 UTC 2026,b,-2\n")]
    [InlineData("year,month,day,hour,station,pm25\n2026,10,1,2,a,20.5\n2026,9,30,24,a,1\n2026,10,1,1,b,-2\n")]
    [InlineData("date,hour,a,b\n2026-03-01,24,20.5,-2\n2026-03-01,9,1,2\n")]
    [InlineData("time,id,value\n1,a,1\nRebooting...\n2,a,20.5\n2,b,-2\n")]
    [InlineData("time,a,b\n,-,-\n1,20.5,-2\n")]
    public void Every_way_of_logging_gives_the_latest_readings(string text, string options = "") =>
        Assert.Equal([("a", 20.5), ("b", -2)], Read(text, options).Readings.Select(reading => (reading.Id, reading.Value)));

    [Theory]
    [InlineData("2026-01-01T00:59:59", 1, 2)]
    [InlineData("2026-01-01T01:00", 3, 2)]
    [InlineData("2026-01-01T03:30+02:00", 3, 2)]
    [InlineData("2027-01-01", 3, 4)]
    public void At_takes_the_latest_readings_by_then(string at, double a, double b) =>
        Assert.Equal([a, b], Read(Hourly, $"--at {at}").Readings.Select(reading => reading.Value));

    [Theory]
    [InlineData(Hourly, "--at 2025-12-31", "starts at 2026-01-01T00:00:00")]
    [InlineData(Hourly, "--at noon", "'noon'")]
    [InlineData(Hourly, "--id-column id --value-column id", "one use only")]
    [InlineData("id,value\na,1\n", "--at 5", "--time-column")]
    [InlineData("date,id,value\n01/02/2026,a,1\n02/01/2026,a,2\n", "", "line 2", "--dates")]
    [InlineData("time,id,value\n2026-01-01T00:00Z,a,1\n2026-01-01T00:30,a,2\n", "", "line 3", "no zone")]
    [InlineData("time,id,value\n2026-01-01,a,1\nsoon,a,2\n", "", "line 3", "'soon'")]
    [InlineData("time,id,field,value\n1,a,temp,20\n2,a,rh,55\n", "", "line 3", "--value-column")]
    [InlineData("time,device,sensor,value\n1,a,t,20\n1,b,t,21\n", "", "line 3", "--id-column")]
    [InlineData("time,temperature,humidity\n1,20,55\n", "", "--id-column")]
    [InlineData("time,a,a\n1,20,21\n", "", "duplicate")]
    [InlineData("time,a,b\n1,900 mV,1.1 V\n", "", "another unit")]
    public void Doubtful_log_is_refused_with_the_option_that_settles_it(string text, string options, params string[] parts) =>
        AssertRefused(() => Read(text, options), parts);

    [Theory]
    [InlineData("sensor")]
    [InlineData("temp")]
    public void Last_letter_of_a_series_of_names_is_no_unit(string stem) => Assert.Equal(
        [$"{stem}_a", $"{stem}_b", $"{stem}_c"],
        Read($"time,{stem}_a,{stem}_b,{stem}_c\n1,5,6,7\n").Readings.Select(reading => reading.Id));

    [Fact]
    public void Only_a_sensor_that_has_fallen_silent_is_called_stale()
    {
        Read("time,id,value\n0,dead,5\n60,dead,5\n" + string.Concat(Enumerable.Range(0, 30).Select(minute => $"{60 * minute},live,1\n")));

        string note = Assert.Single(_notes, note => note.Contains("stale"));
        Assert.Contains("'dead'", note);
        Assert.DoesNotContain("'live'", note);
    }

    [Theory]
    [InlineData("time,id,value\n1,a,1\n2,a,2\n2,a,3\n", "share their latest time")]
    [InlineData("millis,id,value\n1,a,1\n2,a,1\n3,a,1\n4,a,1\n1,a,2\n", "restart")]
    [InlineData("time,id,value,unit\n1,a,20,°C\n2,a,20,°C\n1,b,55,%\n", "different units")]
    [InlineData("time,id,value\n1,a,21.5\n2,a,2", "cut short")]
    public void Likely_mistake_draws_a_warning(string text, string part)
    {
        Read(text);
        Assert.Contains(part, Assert.Single(_warnings));
    }

    [Fact]
    public void Order_of_the_rows_changes_neither_the_latest_readings_nor_a_replay()
    {
        var random = new Random(1);
        (int Time, int Sensor, int Value)[] entries =
            [.. Enumerable.Range(0, 300).Select(time => (time, time < 5 ? time : random.Next(5), random.Next(100)))];
        random.Shuffle(entries);
        double Latest(string id, int by) => entries.Where(entry => $"s{entry.Sensor}" == id && entry.Time <= by)
            .OrderBy(entry => entry.Time).Select(entry => (double)entry.Value).LastOrDefault(double.NaN);

        SensorTable table = ReadingsFile.ReadTable(
            Save("time,id,value\n" + string.Concat(entries.Select(entry => $"{entry.Time},s{entry.Sensor},{entry.Value}\n"))),
            new ReadOptions { Every = TimeSpan.FromSeconds(7) });

        Assert.All(table.Readings, reading => Assert.Equal(Latest(reading.Id, 299), reading.Value));
        Assert.Equal(Enumerable.Range(0, 44).Select(step => $"{7 * step}"), table.Steps.Select(step => step.Time));
        Assert.All(table.Steps.Index(), step =>
            Assert.Equal(table.Readings.Select(reading => Latest(reading.Id, 7 * step.Index)), step.Item.Values));
    }

    [Fact]
    public void Log_that_was_packed_day_by_day_is_read_to_its_end()
    {
        byte[] packed = [.. Gzip(Encoding.UTF8.GetBytes(Hourly)), .. Gzip("2026-01-02 00:00,a,9\n"u8.ToArray())];

        Assert.Equal([9, 4], ReadingsFile.Read(Save(packed), Options()).Select(reading => reading.Value));
        AssertRefused(() => ReadingsFile.Read(Save(packed[..^9]), Options()), "cut short");
    }

    [Theory]
    [InlineData("90", 90.0)]
    [InlineData("15min", 900.0)]
    [InlineData("1h30m", 5400.0)]
    [InlineData("0.5 s", 0.5)]
    [InlineData("00:15:00", 900.0)]
    [InlineData("1 fortnight", null)]
    [InlineData("1h30", null)]
    public void Duration_is_read_as_people_type_it(string text, double? seconds) =>
        Assert.Equal(seconds, Duration.Parse(text)?.TotalSeconds);

    private SensorTable Read(string text, string options = "") =>
        ReadingsFile.ReadTable(Save(text), Options(options) with { Note = _notes.Add, Warn = _warnings.Add });
}
