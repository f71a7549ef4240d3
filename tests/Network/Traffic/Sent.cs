using SimSharp;

namespace TrainNetLab.Tests;

/// <summary>What a flow from a to b sends, as a process at b sees it.</summary>
internal static class Sent
{
    public static Scenario Scenario(string keys, string duration = "10 s", string file = "scenario") => TrainNetLab.Scenario.Parse($$"""
        duration: {{duration}}
        nodes: [{ name: a }, { name: b }]
        links: [{ from: a, to: b, rate: 100 Gbps }]
        flows: [{ name: f, from: a, to: b, {{keys}} }]
        """, file);

    public static List<(double Us, long Bytes)> By(string keys, string duration = "10 s") => By(Scenario(keys, duration));

    public static List<(double Us, long Bytes)> By(Scenario scenario)
    {
        List<(double, long)> seen = [];
        scenario.WithProcess("b", Listen).Result();
        return seen;

        IEnumerable<Event> Listen(NodeContext node)
        {
            while (true)
            {
                yield return node.WaitForMessage();
                while (node.Receive() is { } message)
                    seen.Add((message.Sent.TotalMicroseconds, message.Size.Bytes));
            }
        }
    }

    public static double[] Gaps(this List<(double Us, long Bytes)> messages) => [.. messages.Zip(messages.Skip(1), (a, b) => b.Us - a.Us)];
}
