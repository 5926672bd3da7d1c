namespace MeshSolve.Testbeds.Checkups;

/// <summary>What the pings between boards show, and what to do about it.</summary>
internal static class LinkFindings
{
    private const double HighLoss = 0.15;

    /// <summary>Power saving alone gives an ESP32 round trips of up to 250 ms.</summary>
    private const double SlowRoundTripMs = 400;

    private const int MostNamed = 6;

    public static IEnumerable<Finding> Of(IReadOnlyList<LinkCheck> links)
    {
        LinkCheck[] dead = [.. links.Where(link => link.RoundTripMs is null)];
        if (dead.Length > 0)
        {
            yield return new Finding(
                IsFault: true,
                dead.Length == links.Count
                    ? "The boards answer the host, but no ping passes between them. Turn off client isolation (also called AP " +
                        "isolation) on the access point, and use no guest network."
                    : $"No ping came back from {Name(dead)}. Put these boards on one access point and subnet with no client isolation, " +
                        "and check the firewall of any that is a process.");
        }

        if (links.Except(dead).Where(link => link.Loss >= HighLoss).ToArray() is [_, ..] lossy)
        {
            yield return new Finding(
                IsFault: false,
                $"Up to {(int)Math.Round(100 * lossy.Max(link => link.Loss))}% of pings were lost from {Name(lossy)}. That slows solves, " +
                "but changes no answer. Move the boards nearer to the access point, or give it a quieter channel.");
        }

        if (links.Where(link => link.RoundTripMs > SlowRoundTripMs).ToArray() is [_, ..] slow)
        {
            yield return new Finding(
                IsFault: false,
                $"A round trip takes up to {(int)slow.Max(link => link.RoundTripMs ?? 0)} ms from {Name(slow)}, and every round waits " +
                "for the slowest link. Set the access point's DTIM period to 1. A board that is in mid-solve also answers late.");
        }
    }

    private static string Name(LinkCheck[] links) =>
        "board " + string.Join(", ", links.Take(MostNamed).Select(link => $"{link.From} to {link.To}"))
        + (links.Length > MostNamed ? $" and {links.Length - MostNamed} more links" : "");
}
