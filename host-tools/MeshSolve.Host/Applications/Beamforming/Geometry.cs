using MeshSolve.Formats;
using MeshSolve.Formats.Sensors;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Beamforming;

/// <summary>Where a user's microphones and talker are. The reference is the microphone nearest to the talker.</summary>
internal sealed record Geometry(MicrophoneArray Array, Position Talker)
{
    private const double NearestMetres = 0.01;
    private const double WidestMetres = 100;

    private static readonly string[] TalkerNames = ["talker", "speaker", "source"];

    /// <param name="path">A table of the microphones in the order of the channels, with a row for the talker anywhere.</param>
    /// <param name="talker">Takes the place of that row.</param>
    /// <param name="options">How to read the table.</param>
    /// <param name="channels">The channels in use. The table may list those alone, or all.</param>
    /// <exception cref="InvalidInputException">The positions cannot be used.</exception>
    public static Geometry Read(string path, Position? talker, ReadOptions options, ChannelChoice? channels = null)
    {
        var rows = PositionsFile.Read(path, options).ToLookup(row => TalkerNames.Contains(row.Name, StringComparer.OrdinalIgnoreCase));
        NamedPosition[] talkers = [.. rows[true]], microphones = [.. rows[false]];
        microphones = channels?.Among(microphones) ?? microphones;
        Require(talker is not null || talkers.Length > 0, $"{path}: No row has the id 'talker'. Add one, or give --talker X,Y.");
        Require(talker is not null || talkers.Length == 1, $"{path}: {talkers.Length} rows name a talker. Keep one, or give --talker X,Y.");
        Require(
            microphones.Length is >= 2 and <= Beamformer.MaxMicrophones,
            $"{path}: Beamforming takes from 2 to {Beamformer.MaxMicrophones} microphones, and this lists {microphones.Length}.");

        Position place = talker ?? talkers[0].Position;
        NamedPosition nearest = microphones.MinBy(microphone => microphone.Position.DistanceTo(place))!;
        var array = new MicrophoneArray(microphones, microphones.IndexOf(nearest));
        double distance = nearest.Position.DistanceTo(place), span = Math.Max(array.WidthMetres, distance);
        Require(
            distance >= NearestMetres,
            $"{path}, line {nearest.Line}: The talker is on top of microphone {nearest.Name}. Put them at least 1 cm apart.");
        Require(span <= WidestMetres, $"{path}: The positions span {span:g4} m. If they are not metres, put the unit in the header: x_cm.");
        return new Geometry(array, place);
    }
}
