using static TrainNetLab.Tests.Runs;

namespace TrainNetLab.Tests;

public class UserDisciplineTests
{
    private static readonly Scenario Burst = Pair(1.Gbps(), 1.Milliseconds(),
        Once("first", 64), Once("lax", 64) with { Deadline = 9.Microseconds() }, Once("tight", 64) with { Deadline = 2.Microseconds() });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<string, Func<QueueDiscipline>> Mistakes => new()
    {
        { "threw in Enqueue at 0 ms: InvalidOperationException: oops", () =>
            new Scripted { OnEnqueue = (_, _) => throw new InvalidOperationException("oops") } },
        { "threw in Dequeue at 0 ms: DivideByZeroException", () =>
            new Scripted { OnDequeue = (_, _) => throw new DivideByZeroException() } },
        { "threw in WakeAt", () => new Scripted { OnDequeue = (_, _) => null, OnWake = _ => throw new FormatException() } },
        { "never sent a frame: 3 that it took are still waiting", () => new Scripted { OnDequeue = (_, _) => null } },
        { "never sends: it has been woken", () => new Scripted { OnDequeue = (_, _) => null, OnWake = now => now + 1.Microseconds() } },
        { "asked to be woken at 0 ms", () => new Scripted { OnDequeue = (_, _) => null, OnWake = now => now } },
        { "lost frames", () => new Scripted { OnEnqueue = (queue, frame) => frame.Flow == "lax" || Scripted.Keep(queue, frame) } },
        { "sent a frame at 672 ns that does not wait there", () => new Scripted { OnDequeue = (queue, _) => queue.Peek() } },
        { "sent a frame at 0 ms that does not wait there", () => new Scripted { OnDequeue = (_, _) => default(QueuedFrame) } },
    };

    [Fact]
    public void Earliest_deadline_first_sends_the_tightest_frame_next()
    {
        var scenario = Burst.WithDiscipline(() => new Ordered(frame => frame.Deadline?.Picoseconds ?? long.MaxValue), at: "a");
        Assert.Equal([576, 1_920, 1_248], scenario.Result().Flows.Select(flow => flow.Delay!.Max.Picoseconds / 1_000));
        Assert.False(scenario.IsPortable);
        Assert.Contains("a queue discipline of your own", scenario.Bounds(Token)["tight"].WhyUnbounded);
        Assert.Equal(3, scenario.Capture(cancellation: Token).Frames.Count);
    }

    [Fact]
    public void Strict_priority_written_by_a_user_gives_the_built_in_results_on_random_networks_with_crashes()
    {
        for (int seed = 1; seed < 40; seed += 2)
        {
            var network = RandomPorts.Network(seed);
            var plain = network with
            {
                Flows = [.. network.Flows.Select(flow => flow with { RandomOffset = true })],
                Ports = [.. network.Ports.Select(ports => new PortSettings(ports.At) { Buffers = ports.Buffers })],
                Faults = [new Outage { Node = "s0", MeanUptime = 3.Milliseconds(), Lasts = 20.Microseconds() }],
            };
            var own = plain.Nodes.Aggregate(plain, (so, node) => so.WithDiscipline(() => new Ordered(frame => -frame.Priority), node.Name));
            Assert.Equal(plain.Result().Fingerprint, own.Result().Fingerprint);
        }
    }

    [Fact]
    public void A_port_waits_for_as_long_as_its_discipline_says_and_a_journey_tells_of_it()
    {
        var scenario = Burst.WithDiscipline(at: "a", towards: "b", create: () => new Scripted
        {
            OnDequeue = (queue, now) => now.Picoseconds % 10_000_000 == 0 ? queue.Dequeue() : null,
            OnWake = now => new Time(((now.Picoseconds / 10_000_000) + 1) * 10_000_000),
        });
        var result = scenario.Result();
        Assert.Equal([576, 10_576, 20_576], result.Flows.Select(flow => flow.Delay!.Max.Picoseconds / 1_000));
        var held = result.SlowestFrame("tight", Token).Steps[0].Behind[0];
        Assert.Equal(("(held by the queue discipline)", (20_000 - (2 * 672)).Nanoseconds()), (held.Flow, held.Wait));
    }

    [Fact]
    public void A_discipline_can_refuse_a_frame_and_drop_one_that_it_holds()
    {
        var result = Burst.WithDiscipline(() => new Picky(), "a").Result();
        Assert.Equal([0, 1, 1], result.Flows.Select(flow => flow.Drops[DropCause.Discipline]));
        Assert.Contains("Dropped: 2 by queue disciplines.", result.Tables[0].Notes);
    }

    [Theory]
    [MemberData(nameof(Mistakes), DisableDiscoveryEnumeration = true)]
    public void A_mistake_gives_an_error_that_names_the_discipline_and_the_port(string words, Func<QueueDiscipline> create)
    {
        string message = Assert.Throws<InputException>(() => Burst.WithDiscipline(create, "a").Result()).Message;
        Assert.StartsWith("The queue discipline Scripted at port a→b ", message);
        Assert.Contains(words, message);
    }

    [Fact]
    public void A_discipline_that_is_shared_or_put_on_a_port_that_preempts_is_refused()
    {
        var one = new Scripted();
        Assert.Contains("already in use", Assert.Throws<InputException>(() => Burst.WithDiscipline(() => one, "a").Result(2)).Message);
        var preempting = (Burst with { Ports = [new("a") { Express = [7] }] }).WithDiscipline(() => new Scripted(), "a");
        Assert.Contains("a→b, which preempts", Assert.Throws<InputException>(() => preempting.Result()).Message);
    }

    [Fact]
    public void A_frame_allocates_nothing_under_any_discipline()
    {
        Assert.InRange(Allocated(2.Seconds()) - Allocated(200.Milliseconds()), -20_000, 20_000);

        static long Allocated(Time duration)
        {
            var network = RandomPorts.Network(3) with { Duration = duration };
            var own = network with { Ports = [.. network.Ports.Where(ports => ports.At[0] != "h0")] };
            var run = new ScenarioRun(own.WithDiscipline(() => new Ordered(frame => -frame.Priority), "h0").Plan, 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            EventLoop.Run(run.Datapath, run.Sources, Token);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    private sealed class Ordered(Func<QueuedFrame, long> key) : QueueDiscipline
    {
        private readonly PriorityQueue<QueuedFrame, (long, long)> queue = new();

        public override bool Enqueue(QueuedFrame frame)
        {
            queue.Enqueue(frame, (key(frame), frame.Number));
            return true;
        }

        public override QueuedFrame? Dequeue(Time now) => queue.Dequeue();
    }

    private sealed class Picky : QueueDiscipline
    {
        private QueuedFrame kept;

        public override bool Enqueue(QueuedFrame frame)
        {
            kept = frame.Flow == "lax" ? kept : frame;
            return frame.Flow != "lax";
        }

        public override QueuedFrame? Dequeue(Time now)
        {
            if (now == Time.Zero)
                return kept;
            Drop(kept);
            return null;
        }
    }

    private sealed class Scripted : QueueDiscipline
    {
        private readonly Queue<QueuedFrame> queue = new();

        public Func<Queue<QueuedFrame>, QueuedFrame, bool> OnEnqueue { get; init; } = Keep;

        public Func<Queue<QueuedFrame>, Time, QueuedFrame?> OnDequeue { get; init; } = (queue, _) =>
            queue.Count > 0 ? queue.Dequeue() : null;

        public Func<Time, Time?> OnWake { get; init; } = _ => null;

        public static bool Keep(Queue<QueuedFrame> queue, QueuedFrame frame)
        {
            queue.Enqueue(frame);
            return true;
        }

        public override bool Enqueue(QueuedFrame frame) => OnEnqueue(queue, frame);

        public override QueuedFrame? Dequeue(Time now) => OnDequeue(queue, now);

        public override Time? WakeAt(Time now) => OnWake(now);
    }
}
