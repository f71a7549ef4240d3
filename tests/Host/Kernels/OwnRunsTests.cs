using TrainNetLab.Grains;

namespace TrainNetLab.Host.Tests;

public class OwnRunsTests
{
    private const string Code = """
        var pair = new Scenario("pair")
        {
            Duration = 20.Milliseconds(),
            Nodes = [new("a"), new("b")],
            Links = [new("a", "b", 100.Mbps())],
            Flows = [new("f", "a", "b") { Payload = 200.Bytes() }],
        };
        var gaps = new List<Time> { 1.Milliseconds() };
        class Fifo : QueueDiscipline
        {
            readonly Queue<QueuedFrame> frames = new();
            public override bool Enqueue(QueuedFrame frame) { frames.Enqueue(frame); return true; }
            public override QueuedFrame? Dequeue(Time now) => frames.Dequeue();
        }
        IEnumerable<Event> Ping(NodeContext node)
        {
            while (true)
            {
                node.Send("f");
                yield return node.Wait(node.Random.Exponential(gaps.First(gap => gap > Time.Zero)));
            }
        }
        """;

    /// <summary>A run from the store has the wall time that it had when it was made.</summary>
    private const string Run = """
        var result = await Lab.Run(pair.WithProcess("a", Ping).WithDiscipline(() => new Fifo(), at: "a"), replications: 30);
        $"<{result.Fingerprint}|{result.WallSeconds}>"
        """;

    [Fact]
    public async Task A_users_runs_are_cached_across_kernels_for_that_user_alone_and_never_once_an_input_has_changed()
    {
        using var data = new TempFolder();
        await using var lab = await EmbeddedLab.StartAsync(new LabOptions { DataFolder = data.Path },
            TestContext.Current.CancellationToken);
        await using var one = await TestKernel.StartAsync(runner: lab.RunnerFor("ada"));
        var anyones = new SwitchedRunner { OwnRuns = lab.RunnerFor("ada").OwnRuns };
        await using var other = await TestKernel.StartAsync(runner: anyones);
        await one.RunAsync(Code);
        await other.RunAsync("Func<int> unrelated = () => 1;");
        await other.RunAsync("IEnumerable<int> Others() { yield return unrelated(); }\n" + Code);

        string[] first = await ResultAsync(one);
        Assert.Equal(first, await ResultAsync(other));

        anyones.OwnRuns = lab.RunnerFor("bo").OwnRuns;
        string[] bos = await ResultAsync(other);
        Assert.Equal((true, false), (bos[0] == first[0], bos[1] == first[1]));

        await one.RunAsync("gaps[0] = 2.Milliseconds();");
        Assert.NotEqual(first[0], (await ResultAsync(one))[0]);

        var sharing = await one.RunAsync("""await Lab.Run(pair.WithProcess("a", node => { gaps.Clear(); return Ping(node).Take(0); }));""");
        Assert.Contains("because your code may change gaps.", sharing.Text);
    }

    private static async Task<string[]> ResultAsync(TestKernel kernel)
    {
        string text = (await kernel.RunAsync(Run)).Text;
        Assert.DoesNotContain("because", text);
        return text.Split('<', '>')[1].Split('|');
    }

    private sealed class SwitchedRunner : IStudyRunner
    {
        public IBatchStore? OwnRuns { get; set; }

        public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation) =>
            throw new InvalidOperationException("A user's code has left its kernel.");
    }
}
