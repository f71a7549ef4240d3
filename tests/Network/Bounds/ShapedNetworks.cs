using System.Collections.Immutable;

namespace TrainNetLab.Tests;

/// <summary>Tangled networks with gates, credit, preemption, buckets, clocks and babblers, in any combination.</summary>
internal static class ShapedNetworks
{
    private static readonly int[] Used = [0, 1, 4, 7];

    public static Scenario Make(int seed)
    {
        var random = new Random(seed);
        var tangle = TangledNetworks.Make(seed, unruly: seed % 4 == 0);
        bool gates = Chance(2), credit = Chance(2), express = Chance(3), buckets = Chance(3), clocks = Chance(4), turns = Chance(8);
        var wired = tangle.Nodes.Where(node => node.Wifi is null).Select(node => node.Name).ToList();
        var scenario = tangle with
        {
            Flows = [.. tangle.Flows.Take(random.Next(2, 14)).Select(flow => flow.Period is null ? flow : flow with
            {
                Priority = Pick(Used),
                Offset = Pick(0, random.Next(1000)).Microseconds(),
                Regulate = buckets && Chance(2) ? Bucket(flow) : null,
                Police = buckets && Chance(3) ? Bucket(flow) : null,
            })],
            Ports = [.. wired.Where(_ => !Chance(4)).Select(Settings)],
            Clocks = clocks ? [.. wired.Skip(1).Where(_ => Chance(2)).Select(Clock), new(wired[0]) { Drift = Pick(0, 80).Ppm() }] : [],
        };
        return buckets && Chance(2)
            ? scenario with { Faults = [new() { Babbler = "f0", Every = Pick(150, 400).Microseconds(), At = 2.Milliseconds() }] }
            : scenario;

        bool Chance(int oneIn) => random.Next(oneIn) == 0;

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

        TokenBucket Bucket(Flow flow)
        {
            long bytes = flow.Payload!.Value.Bytes, frames = (bytes / 1472) + 1, whole = bytes + (64 * frames);
            var rate = new BitRate((long)(whole * 8 / flow.Period!.Value.TotalSeconds * Pick(0.7, 1.01, 1.3, 4)));
            return new(rate, Pick(Math.Min(whole, 1536), whole, 3 * whole).Bytes());
        }

        ClockSettings Clock(string node) => Chance(3)
            ? new(node) { Offset = random.Next(-3000, 3000).Nanoseconds(), Drift = Pick(-2000, -50, 0, 100, 2000).Ppm() }
            : new(node)
            {
                Offset = Pick(0, -20, 20).Microseconds(),
                Drift = Pick(-5000, -100, 100, 5000).Ppm(),
                Grandmaster = wired[0],
                SyncInterval = Pick(1, 3).Milliseconds(),
            };

        PortSettings Settings(string node)
        {
            ImmutableArray<int>? urgent = express ? Pick<ImmutableArray<int>>([7], [4, 7], [1]) : null;
            return new(node)
            {
                Express = urgent,
                Weights = turns ? new Dictionary<int, int> { [1] = 2, [4] = 1 } : null,
                IdleSlopes = credit ? Used.Where(_ => Chance(2)).ToDictionary(priority => priority, _ => random.Next(20, 70).Mbps()) : null,
                Gates = gates ? List(urgent) : null,
                GateOffset = gates ? Pick(0, random.Next(500)).Microseconds() : null,
            };
        }

        // Each priority has a window for the largest frame. Half of the cycles are in step with the usual periods.
        ImmutableArray<GateEntry> List(ImmutableArray<int>? urgent)
        {
            int cycle = Pick(1000, 1000, random.Next(700, 1300)), left = cycle;
            List<GateEntry> entries = [];
            foreach (int priority in Used.OrderBy(_ => random.Next()))
            {
                int length = random.Next(125, cycle / 4), brief = random.Next(1, 20);
                entries.Add(new([priority, .. Used.Where(other => other != priority && Chance(3))], length.Microseconds()));
                left -= length;
                if (left > cycle - (entries.Count * cycle / 4) + brief && entries.Count < 2)
                {
                    entries.Add(new([.. Used.Where(_ => Chance(2))], brief.Microseconds()) { Hold = urgent is not null && Chance(2) });
                    left -= brief;
                }
            }
            return [.. entries, new([.. Used.Where(_ => !Chance(3))], Math.Max(1, left).Microseconds())];
        }
    }
}
