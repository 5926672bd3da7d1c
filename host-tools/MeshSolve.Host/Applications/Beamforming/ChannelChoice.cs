using System.Globalization;
using static MeshSolve.Problems.OptionRules;

namespace MeshSolve.Applications.Beamforming;

/// <summary>The channels that --channels names.</summary>
/// <param name="Chosen">From 0, in the order given.</param>
/// <param name="Available">How many the recording has.</param>
internal sealed record ChannelChoice(int[] Chosen, int Available)
{
    /// <param name="list">Numbers and ranges, such as 1,3-5. Null chooses all.</param>
    /// <param name="available">How many channels the recording has.</param>
    /// <exception cref="InvalidInputException">It is no such list, or does not go with the recording.</exception>
    public static ChannelChoice Parse(string? list, int available)
    {
        if (list is null)
        {
            return new ChannelChoice([.. Enumerable.Range(0, available)], available);
        }

        var chosen = new List<int>();
        foreach (string part in list.Split(','))
        {
            int?[] ends = [.. part.Split('-').Select(end => int.TryParse(end, CultureInfo.InvariantCulture, out int n) ? n : (int?)null)];
            Require(ends is [not null] or [not null, not null], $"--channels takes numbers and ranges, such as 1,3-5, not '{list}'.");
            var (first, last) = (ends[0]!.Value, ends[^1]!.Value);
            Require(first <= last, $"--channels {part} runs backwards. To change the order, list the channels one by one.");
            Require(first >= 1 && last <= available, $"--channels names {part}, but the recording's channels count from 1 to {available}.");
            foreach (int number in Enumerable.Range(first, last - first + 1))
            {
                Require(!chosen.Contains(number - 1), $"--channels names channel {number} twice.");
                chosen.Add(number - 1);
            }
        }

        Require(chosen.Count >= 2, $"Beamforming takes at least 2 microphones, and --channels names 1.");
        return new ChannelChoice([.. chosen], available);
    }

    public Recording Of(Recording recording) => recording with { Channels = Pick(recording.Channels), Origins = Pick(recording.Origins) };

    /// <summary>Noise that was recorded like the speech gets the same choice. Any other is taken to be chosen already.</summary>
    public Recording Among(Recording noise) => noise.Channels.Length == Available ? Of(noise) : noise;

    /// <summary>Rows for the chosen channels stay as they are, and rows for all channels are chosen from.</summary>
    public T[] Among<T>(T[] rows) => rows.Length == Available && rows.Length != Chosen.Length ? Pick(rows) : rows;

    private T[] Pick<T>(T[] all) => Array.ConvertAll(Chosen, channel => all[channel]);
}
