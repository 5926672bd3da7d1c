using System.Text;
using MeshSolve.Formats.Sensors;

namespace MeshSolve.Tests.Formats;

public sealed class SensorFileTests : FileTests
{
    private static readonly string[] Ids = ["a", "b", "07"];

    [Theory]
    [InlineData("id,x,y,value\na,0,1.5,20.5\n7,3,4,-2\n")]
    [InlineData("Lab, March\nSensor;DS18B20\n\nTemp (°C);Sensor ID;Y;X;note\n20,5;a;1,5;0;\"two\nlines\"\n-2;7;4;3\n")]
    [InlineData("# id x y value\na 0 1.5 20.5\n# moved on Monday\n7 3 4 -2\n")]
    [InlineData(",node,x_cm,y [mm],reading\n0,a,0,1500,20.5\n1,7,300,4000,-2\n")]
    [InlineData("a,0,1.5,20.5\n7,3,4,-2\n", "--header no")]
    [InlineData("id,x,y,temperature,CO2\na,0,1.5,1,20.5\n7,3,4,1,-2\n", "--value-column co2")]
    public void Every_way_of_saving_gives_the_same_readings(string text, string options = "") => Assert.Equal(
        [("a", 20.5, new Position(0, 1.5)), ("7", -2, new Position(3, 4))],
        ReadingsFile.Read(Save(text), Options(options)).Select(reading => (reading.Id, reading.Value, reading.Position!.Value)));

    [Theory]
    [InlineData("id,value\nRoom 1,20\nRoom 2,21\n", "Room 1", 2)]
    [InlineData("\n\nid,value\n#1,20\n#2,21\n", "#1", 4)]
    [InlineData("Lab readings\nhall,20\nattic,21\n", "hall", 2)]
    public void Readings_need_no_positions_and_know_their_lines(string text, string id, int line) =>
        Assert.Equal(new Reading(id, 20, null, line), ReadingsFile.Read(Save(text), Options())[0]);

    [Theory]
    [InlineData("id,value\na,1\nb,broken\n", "line 3", "'broken'", "--missing")]
    [InlineData("id value battery\na 1 3\nb 3\n", "line 3", "'b' has a blank")]
    [InlineData("id,value\na,1\n\na,2\n", "line 4", "'a' is a duplicate", "line 2")]
    [InlineData("id,value\n,1\nb,2\n", "line 2", "id in column 1 is blank")]
    [InlineData("id,value\na,20,5\nb,21\nc,22\n", "line 2", "decimal comma")]
    [InlineData("id,value\na,1\nb,2\nTotal,3\n", "line 4", "summary")]
    [InlineData("a,1\nid,value\nz,2\n", "line 2", "above this header")]
    [InlineData("id,value\na,1\n#b,2\n", "line 3", "comment")]
    [InlineData("id,temperature,humidity\na,1,2\n", "line 1", "--value-column")]
    [InlineData("id,x,y\na,1,2\n", "no value column")]
    [InlineData("id,x,value\na,1,2\n", "no y column")]
    [InlineData("id,x (px),y (px),value\na,1,2,3\n", "'x (px)'")]
    [InlineData("a,0,1,20\n", "--header no")]
    [InlineData("id,value\n", "no readings")]
    public void Bad_readings_are_refused_with_their_cause_and_place(string text, params string[] parts) =>
        AssertRefused(() => ReadingsFile.Read(Save(text), Options()), parts);

    [Fact]
    public void A_code_page_is_asked_for_only_where_it_changes_an_id()
    {
        Assert.Single(ReadingsFile.Read(Save(Encoding.Latin1.GetBytes("id,value (°C)\nhall,20\n")), Options()));

        string path = Save(Encoding.Latin1.GetBytes("id,value\nKüche,20\n"));
        AssertRefused(() => ReadingsFile.Read(path, Options()), "line 2", "--encoding");
        AssertRefused(() => ReadingsFile.Read(path, Options("--encoding klingon")), "klingon");
        Assert.Equal("Küche", ReadingsFile.Read(path, Options("--encoding cp1252"))[0].Id);
    }

    [Theory]
    [InlineData("a,b\nb,07\n")]
    [InlineData("a,b\nb,07\n", "--decimal comma")]
    [InlineData("Source;Target;Weight\nb;a;1\nA;B;1\n7.0;b;1\n")]
    [InlineData("# radio links\na b\nb 07\n")]
    [InlineData("left,right\na,b\nb,07\n", "--header yes")]
    public void Each_link_comes_once(string text, string options = "") =>
        Assert.Equal([(0, 1), (1, 2)], LinksFile.Read(Save(text), Ids, Options(options)));

    [Theory]
    [InlineData("from,to\na,b\nb,c\n", "line 3", "'c' is unknown")]
    [InlineData("left,right\na,b\n", "line 1", "--header yes")]
    [InlineData("a,b\nb,b\n", "line 2", "itself")]
    [InlineData("a,b,07\n", "line 1", "two ids")]
    [InlineData("from,to\n", "no links")]
    public void Bad_links_are_refused_with_their_cause_and_place(string text, params string[] parts) =>
        AssertRefused(() => LinksFile.Read(Save(text), Ids, Options()), parts);

    [Theory]
    [InlineData("Name,X,Y,Z\ntalker,1,2.5,3\n", "talker", 3)]
    [InlineData("talker 1 2.5\n", "talker", 0)]
    [InlineData("z;x;y\n3;1;2,5\n", "1", 3)]
    public void Positions_are_named_or_numbered(string text, string name, double z)
    {
        var point = Assert.Single(PositionsFile.Read(Save(text), Options()));
        Assert.Equal((name, new Position(1, 2.5, z)), (point.Name, point.Position));
    }

    [Fact]
    public void Three_bare_numbers_are_not_guessed_to_be_a_position() =>
        AssertRefused(() => PositionsFile.Read(Save("1,0,2\n2,0,4\n"), Options()), "id,x,y or x,y,z");
}
