using System.Collections.Concurrent;
using System.Collections.Immutable;
using SimSharp;

namespace TrainNetLab.Tests;

public sealed class UserCodeTests
{
    private static readonly Scenario Pair = new("pair")
    {
        Duration = 5.Milliseconds(),
        Nodes = [new("a"), new("b")],
        Links = [new("a", "b", 100.Mbps())],
        Flows = [new("f", "a", "b") { Payload = 200.Bytes() }],
    };

    private static int sent;

    private delegate void Change(ref int number);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Code_that_reads_shared_data_and_changes_only_its_own_is_independent_and_named()
    {
        int[] sizes = [100, 200];
        List<int> list = [3, 1, 2];
        Dictionary<string, Time> gaps = new() { ["a"] = 1.Milliseconds() };
        var (settings, box, range) = (new Settings(7, [1, 2]), new Box { Value = 4 }, (Low: 1, High: 2.Milliseconds()));
        Size? size = 300.Bytes();
        Scenario[] scenarios =
        [
            Sending(node => sizes[node.Random.Below(sizes.Length)] + sizes.Sum() + list.OrderBy(one => one).First() + list[0]),
            Sending(node => (int)(gaps[node.Name] + range.High).TotalMilliseconds + range.Low + (int)(size?.Bytes ?? 0)),
            Sending(_ => (settings with { Size = box.Value }).Size + settings.More[0] + $"{box.Value:N0} {settings}".Length),
            Sending(_ => (int)Pair.Flows[0].Payload!.Value.Bytes + new Random(list.Count).Next(10) + (sizes.Contains(3) ? 1 : 0)),
            Sending(node =>
            {
                var (counts, copy, own) = (new int[3], list.ToList(), new Box());
                copy.Sort();
                counts[0] += own.Value += sizes[0] + copy[0];
                return node.Name switch { "a" => counts[0], "b" or "c" => 1, _ => throw new InputException("No such node.") };
            }),
            Pair.WithProcess("a", WithResource),
            Pair.WithDiscipline(() => new Earliest(sizes), at: "a"),
        ];

        var reviews = scenarios.Select(CodeReview.Of).ToList();
        Assert.All(reviews, review => Assert.Equal((null, null), (review.Shares, review.Unrepeatable)));
        Assert.Equal(reviews.Select(review => review.Name), scenarios.Select(scenario => CodeReview.Of(scenario).Name));
        Assert.Equal(scenarios.Length, reviews.DistinctBy(review => review.Name).Count());
    }

    [Fact]
    public void Each_way_of_changing_what_runs_share_is_found_and_named()
    {
        int count = 0;
        int[] array = [1, 2];
        int[,] grid = { { 1 } };
        List<int> list = [1];
        List<Box> boxes = [new()];
        var (box, random, range, bag) = (new Box(), new Random(1), (Low: 1, High: 2), new ConcurrentBag<int>());
        IEnumerable<int> hidden = list, lazy = list.Select(one => one);
        var (enumerator, draws) = (Counting().GetEnumerator(), new RandomSource(1, 0, "shared"));
        var (memory, wrapper) = (array.AsMemory(), new System.Collections.ObjectModel.Collection<int>(list));
        Action<int> add = list.Add;
        Change change = (ref number) => number++;
        (string Reason, Action<NodeContext> Act)[] cases =
        [
            ("change count", _ => count++), ("change count", _ => change(ref count)), ("change sent", _ => sent = 1),
            ("change count", node => _ = int.TryParse(node.Name, out count)), ("change range", _ => range.Low = 3),
            ("change array", _ => array[0] = 1), ("change array", _ => array[0]++), ("change array", _ => Array.Reverse(array)),
            ("change array", _ => array.AsSpan().Clear()), ("change array", _ => new List<int> { 1 }.CopyTo(array)),
            ("change array", node => (node.IsUp ? new int[1] : array)[0] = 1), ("change grid", _ => grid[0, 0] = 2),
            ("change list", _ => list.Add(1)), ("change list", _ => Enumerable.Range(0, 2).ToList().ForEach(list.Add)),
            ("change hidden", _ => ((IList<int>)hidden)[0] = 1), ("changes add", _ => add(1)),
            ("change Value", _ => box.Value = 1), ("change Value", _ => boxes.ForEach(one => one.Value++)),
            ("change Value", node => node.Send(string.Concat(new Sneak(box)))), ("may change", _ => enumerator.MoveNext()),
            ("shares random", _ => random.Next()), ("shares draws", _ => draws.Uniform()),
                ("shares lazy", node => node.Send("f", null, lazy)),
            ("shares memory", _ => memory.Span[0]++), ("shares wrapper", _ => wrapper.Add(1)),
            ("Console.WriteLine", _ => Console.WriteLine()), ("File.Delete", node => File.Delete(node.Name)),
            ("Interlocked.Increment", node => node.Wait(Interlocked.Increment(ref count).Seconds())),
            ("changes count", node => { Interlocked.Increment(ref count); node.Wait(count.Seconds()); }),
            ("shares bag", node => { bag.Add(1); node.Wait(bag.Sum().Seconds()); }),
        ];

        Assert.All(cases, one => Assert.Contains(one.Reason, CodeReview.SharedBy([CodeReview.Of(Pair.WithProcess("a", node =>
        {
            one.Act(node);
            return [];
        }))]) ?? "nothing"));
    }

    [Fact]
    public void Code_that_reads_a_clock_or_a_file_or_only_tallies_is_independent_and_never_cached()
    {
        int count = 0;
        ConcurrentQueue<int> log = [];
        Func<NodeContext, int>[] sizes =
        [
            _ => DateTime.UtcNow.Second, _ => File.ReadAllText("size.txt").Length, _ => Random.Shared.Next(9), _ => new Random().Next(9),
            node => node.Name.GetHashCode(), _ => { Interlocked.Increment(ref count); return 1; },
            _ => { log.Enqueue(System.Environment.CurrentManagedThreadId); return 1; },
        ];

        Assert.All(sizes.Select(size => CodeReview.Of(Sending(size))), review =>
            Assert.True(CodeReview.SharedBy([review]) is null && review.Unrepeatable is not null, review.Shares));
    }

    [Fact]
    public void A_name_changes_with_all_that_the_code_reads_and_with_nothing_else()
    {
        var (number, unread, text, nested) = (1.0, 0, "a", new Dictionary<string, List<Box>> { ["k"] = [new()] });
        int[] array = [1, 2];
        Func<int> function = () => 1;
        var scenario = Sending(_ => (int)number + text.Length + array[1] + nested["k"][0].Value + function() + sent);
        Action[] changes =
        [
            () => number = 1 + 1e-15, () => text = "b", () => array[1]++, () => array = [1, 3, 0], () => nested["k"][0].Value++,
            () => nested["k"].Add(new()), () => nested = new(nested, StringComparer.OrdinalIgnoreCase), () => function = () => 2,
            () => function = () => Enumerable.Sum((int[])[1, 2, 3, 4]),
            () => function = () => Enumerable.Sum((int[])[1, 2, 3, 5]), () => sent++,
            () => scenario = scenario with { Seed = 2 }, () => scenario = Pair.WithProcess("a", WithResource),
            () => scenario = Pair.WithProcess("b", WithResource),
        ];
        HashSet<string> names = [CodeReview.Of(scenario).Name];

        unread++;
        Assert.Contains(CodeReview.Of(scenario).Name, names);
        Assert.All(changes, change =>
        {
            change();
            Assert.True(CodeReview.Of(scenario) is { Shares: null } review && names.Add(review.Name));
        });
        GC.KeepAlive(() => unread);
    }

    [Fact]
    public async Task Independent_runs_overlap_and_give_one_threads_bits_and_runs_that_share_keep_their_order()
    {
        ConcurrentDictionary<int, bool> threads = [];
        var independent = Sending(node =>
        {
            threads[System.Environment.CurrentManagedThreadId] = true;
            Thread.Sleep(1);
            return (int)node.Random.Below(1_000);
        });
        var one = await RunAsync(independent, 1);
        threads.Clear();
        Assert.Equal(one, await RunAsync(independent, 4));
        Assert.True(threads.Count > 1);

        int next = 0;
        List<string> remarks = [];
        var sharing = Sending(_ => next++);
        var inTurn = Enumerable.Range(0, 12).Select(replication => sharing.Run(replication, Cancellation).Data).ToList();
        next = 0;
        Assert.Equal(inTurn, await RunAsync(sharing, 4, remarks.Add));
        Assert.Equal(["Runs take turns, and are not cached, because your code may change next."], remarks);
    }

    private static async Task<List<byte[]>> RunAsync(Scenario scenario, int threads, Action<string>? remark = null) =>
        await new UserCodeRunner(threads, store: null, remark).RunAsync(new("own", [new(scenario, 0, 12)]), Cancellation)
            .SelectMany(batch => batch.Runs).Select(run => run.Data).ToListAsync(Cancellation);

    private static Scenario Sending(Func<NodeContext, int> bytes)
    {
        return Pair.WithProcess("a", Send);

        IEnumerable<Event> Send(NodeContext node)
        {
            while (true)
            {
                node.Send("f", bytes(node).Bytes());
                yield return node.Wait(1.Milliseconds());
            }
        }
    }

    private static IEnumerable<Event> WithResource(NodeContext node)
    {
        var resource = new Resource(node.Simulation, capacity: 1);
        using var request = resource.Request();
        yield return request;
        yield return node.Simulation.Timeout(TimeSpan.FromMilliseconds(1)) | node.WaitForMessage();
        if (node.Receive() is { Content: string text } message)
            node.Send("f", message.Size, text);
    }

    private static IEnumerable<int> Counting()
    {
        for (int i = 0; ; i++)
            yield return i;
    }

    private sealed record Settings(int Size, ImmutableArray<int> More);

    private sealed class Box
    {
        public int Value { get; set; }
    }

    private sealed class Sneak(Box box)
    {
        public override string ToString() => $"{box.Value++}";
    }

    private sealed class Earliest(int[] weights) : QueueDiscipline
    {
        private readonly PriorityQueue<QueuedFrame, (Time, long)> queue = new();
        private readonly int[] served = new int[8];

        public override bool Enqueue(QueuedFrame frame)
        {
            served[frame.Priority] += weights[0];
            queue.Enqueue(frame, (frame.Deadline ?? frame.Arrived, frame.Number));
            return !Random.Chance(0.01);
        }

        public override QueuedFrame? Dequeue(Time now) => queue.TryDequeue(out var frame, out _) ? frame : null;
    }
}
