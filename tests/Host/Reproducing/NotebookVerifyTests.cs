using System.Text.Json.Nodes;

namespace TrainNetLab.Host.Tests;

/// <summary>A notebook that reads a file, runs a study and reads the clock, as <c>notebook run</c> saved it.</summary>
public sealed class RecordedNotebook : IAsyncLifetime
{
    public const string Input = "pair.yaml";

    public static string Yaml { get; } = ScenarioCellTests.Pair.Split('\n', 2)[1];

    public string Text { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        using var folder = new TempFolder();
        folder.Write(Input, Yaml);
        string path = NotebookFile.Write(
            folder["a.ipynb"],
            $$"""var pair = Scenario.Load("{{Input}}") with { Seed = 1 };""",
            "await Lab.Run(pair, replications: 2)",
            "DateTime.UtcNow.Ticks",
            "// tag: timing\nGuid.NewGuid()",
            "Console.WriteLine(6 * 7); // Elapsed");
        var run = await Command.Lab("notebook", "run", path);
        Assert.True(run.ExitCode == 0, run.Error);
        Text = File.ReadAllText(path);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}

public sealed class NotebookVerifyTests(RecordedNotebook recorded) : IClassFixture<RecordedNotebook>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_copy_elsewhere_is_reproduced_whatever_its_timings_and_is_left_as_it_was()
    {
        var verify = await VerifyAsync(recorded.Text, RecordedNotebook.Yaml);

        Assert.Equal(0, verify.ExitCode);
        Assert.Equal(
            """
            The notebook is reproduced: 3 of 5 cells compared, 1 result.
            Cell 3 was not compared: it reads a clock.
            Cell 4 was not compared: it has the tag “timing”.
            """,
            verify.Output.Trim());
        Assert.Equal(recorded.Text, File.ReadAllText(folder["a.ipynb"]));
    }

    [Fact]
    public async Task A_changed_seed_names_the_first_cell_that_differs_with_both_fingerprints()
    {
        var verify = await VerifyAsync(recorded.Text.Replace("Seed = 1", "Seed = 2"), RecordedNotebook.Yaml, "--json");

        var pair = Scenario.Parse(RecordedNotebook.Yaml);
        var token = TestContext.Current.CancellationToken;
        Assert.Equal((1, 2), (verify.ExitCode, verify.Json.GetProperty("cell").GetInt32()));
        Assert.Contains((await pair.RunAsync(2, token)).Fingerprint, verify.Json.GetProperty("recorded").GetString());
        Assert.Contains((await (pair with { Seed = 2 }).RunAsync(2, token)).Fingerprint, verify.Json.GetProperty("rerun").GetString());
    }

    [Fact]
    public async Task The_same_fingerprints_under_another_labs_layout_are_reproduced_with_a_note()
    {
        var notebook = JsonNode.Parse(recorded.Text.Replace("Sent", "Frames sent").Replace("<caption>", "<caption>Flows of "))!;
        notebook["metadata"]!["trainnetlab"]!["lab"] = "0.0.9";

        var verify = await VerifyAsync(notebook.ToJsonString(), RecordedNotebook.Yaml);

        Assert.Equal(0, verify.ExitCode);
        Assert.Contains("Cell 2 has a table or chart that is now laid out differently.", verify.Output);
    }

    [Fact]
    public async Task A_changed_input_and_a_changed_engine_are_named()
    {
        var notebook = JsonNode.Parse(recorded.Text)!;
        notebook["metadata"]!["trainnetlab"]!["engine"] = "older";

        var verify = await VerifyAsync(notebook.ToJsonString(), RecordedNotebook.Yaml.Replace("1000 B", "900 B"));

        Assert.Equal(1, verify.ExitCode);
        Assert.Contains("The file pair.yaml has changed", verify.Output);
        Assert.Contains("The engine was version older", verify.Output);
    }

    [Fact]
    public async Task An_output_edited_by_hand_differs()
    {
        var verify = await VerifyAsync(recorded.Text.Replace("\"42\\n\"", "\"43\\n\""), RecordedNotebook.Yaml);

        Assert.Equal(1, verify.ExitCode);
        Assert.StartsWith("Cell 5 differs: an output changed.\n  recorded: 43\n  rerun:    42\n", verify.Output);
    }

    [Fact]
    public async Task A_notebook_with_nothing_recorded_is_not_reproduced()
    {
        var verify = await Command.Lab("notebook", "verify", NotebookFile.Write(folder["new.ipynb"], "1 + 1"));

        Assert.Equal(1, verify.ExitCode);
        Assert.StartsWith("Nothing is recorded", verify.Output);
    }

    [Fact]
    public async Task Verify_asks_for_every_run_without_the_cache()
    {
        folder.Write(RecordedNotebook.Input, RecordedNotebook.Yaml);
        var runner = new NotingRunner();
        await using var pool = new KernelPool(reserves: 0);

        await NotebookVerifier.VerifyAsync(
            JsonNode.Parse(recorded.Text)!.AsObject(),
            pool, new(folder.Path, folder.Path, runner), null, TestContext.Current.CancellationToken);

        Assert.False(Assert.Single(runner.Studies).UseCache);
    }

    private Task<Command> VerifyAsync(string notebook, string yaml, params string[] options)
    {
        folder.Write(RecordedNotebook.Input, yaml);
        return Command.Lab(["notebook", "verify", folder.Write("a.ipynb", notebook), .. options]);
    }

    private sealed class NotingRunner : IStudyRunner
    {
        public List<StudyRequest> Studies { get; } = [];

        public IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, CancellationToken cancellation)
        {
            Studies.Add(study);
            return LocalRunner.AllCores.RunAsync(study, cancellation);
        }
    }
}
