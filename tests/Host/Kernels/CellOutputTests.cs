using System.Text.Json.Nodes;

namespace TrainNetLab.Host.Tests;

[Collection(TestKernel.Shared)]
public class CellOutputTests(TestKernel kernel)
{
    [Fact]
    public async Task Text_displays_and_the_result_come_in_the_order_they_were_made()
    {
        var cell = await kernel.RunAsync("""Console.Write("a"); Console.Write("b"); "c".Display(); Console.Error.Write("d"); 6 * 7""");

        Assert.Equal("ab\nc\nd\n42", cell.Text);
        Assert.Equal(["stream", "display_data", "stream", "execute_result"], cell.Outputs.Select(o => o!["output_type"].AsText()));
    }

    [Theory]
    [InlineData("application/json", true)]
    [InlineData("application/geo+json", true)]
    [InlineData("application/x-ndjson", false)]
    [InlineData("text/json", false)]
    public async Task Only_the_media_types_that_nbformat_allows_are_stored_as_JSON(string type, bool isJson)
    {
        var cell = await kernel.RunAsync($"\"[1]\".DisplayAs(\"{type}\");");

        Assert.Equal(isJson ? "[1]" : "\"[1]\"", Assert.Single(cell.Outputs)!["data"]![type]!.ToJsonString());
    }

    [Theory]
    [InlineData("#!import \"other.csx\"", "#load")]
    [InlineData("await GetInputAsync(\"wagons\")", "cannot ask for input")]
    public async Task What_only_the_stock_kernel_can_do_is_refused_with_a_cure(string code, string cure) =>
        Assert.Contains(cure, Assert.Single((await kernel.RunAsync(code)).Outputs)!["evalue"].AsText());

    [Theory]
    [InlineData("""var shown = "before".Display(); shown.Update("after");""")]
    [InlineData("""var shown = display("before"); shown.Update("after");""")]
    public async Task An_update_replaces_its_display(string code) => Assert.Equal("after", (await kernel.RunAsync(code)).Text);

    [Theory]
    [InlineData("1500.Microseconds()", "1.5 ms")]
    [InlineData("var six = 6; var seven = 7;\nsix * seven", "42")]
    [InlineData("new[] { 1.5, 2 }", "[1.5, 2]")]
    [InlineData("(1, \"a\")", "(1, a)")]
    [InlineData("Task.FromResult(1)", "This is a task. Put await before it to wait for its result.")]
    public async Task Simple_values_show_as_plain_text(string code, string text) => Assert.Equal(text, (await kernel.RunAsync(code)).Text);

    [Fact]
    public async Task A_sequence_of_objects_is_a_table_whose_text_stays_text()
    {
        var cell = await kernel.RunAsync("""new[] { new { Name = "<b>x</b>", Count = 3 } }""");

        Assert.Contains("<td>&lt;b&gt;x&lt;/b&gt;</td><td class=\"number\">3</td>", cell.Data("text/html").AsText());
    }

    [Fact]
    public async Task A_records_lists_show_their_items_at_any_depth()
    {
        var cell = await kernel.RunAsync("""
            record Part(System.Collections.Immutable.ImmutableArray<string> Names, Part Inner = null);
            new Part(["K1", "E2"], new Part([]))
            """);

        Assert.Matches("Names +K1, E2 *\nInner +Names = none", cell.Text);
    }

    [Fact]
    public async Task A_users_own_chart_is_stored_as_plotly_json_with_no_fixed_size()
    {
        var figure = (await kernel.RunAsync("Chart.Line<int, int, string>(new[] { 1, 2 }, new[] { 3, 4 })"))
            .Data("application/vnd.plotly.v1+json");

        Assert.Equal([3, 4], figure["data"]![0]!["y"]!.AsArray().Select(y => (int)y!));
        Assert.DoesNotContain(figure["layout"]!.AsObject(), entry => entry.Key is "width" or "template");
    }

    [Fact]
    public async Task A_compile_error_names_its_line_and_column()
    {
        var cell = await kernel.RunAsync("var fine = 1;\nvar wrong = missing;");

        Assert.Equal(CellStatus.Error, cell.Status);
        Assert.StartsWith("Line 2, column 13: The name 'missing' does not exist", cell.Text);
    }

    [Fact]
    public async Task An_exception_names_its_line_and_keeps_the_variables()
    {
        var cell = await kernel.RunAsync("var kept = 5;\n\nthrow new InvalidOperationException(\"no\");");

        Assert.Equal("Line 3: InvalidOperationException: no\n  3 | throw new InvalidOperationException(\"no\");", cell.Text);
        Assert.Equal("5", (await kernel.RunAsync("kept")).Text);
        Assert.Empty(await kernel.Client.DiagnoseAsync("kept + 1", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Bad_input_shows_its_message_without_a_stack()
    {
        var cell = await kernel.RunAsync("""Time.Parse("3 parsecs")""");

        Assert.Contains("parsecs", cell.Text);
        Assert.EndsWith("\n  1 | Time.Parse(\"3 parsecs\")", cell.Text);
    }

    [Fact]
    public async Task A_million_lines_are_cut_off_and_a_later_error_still_shows()
    {
        var cell = await kernel.RunAsync("""for (int i = 0; i < 1_000_000; i++) Console.WriteLine(i); throw new Exception("last");""");

        Assert.Equal(OutputPump.MostText, cell.Outputs[0]!["text"].AsText()!.Length);
        Assert.Contains("The output was cut off at 1 MB of text.", cell.Outputs[1]!["text"].AsText());
        Assert.Equal("last", cell.Outputs[2]!["evalue"].AsText());
    }

    [Fact]
    public async Task Thousands_of_displays_are_cut_off()
    {
        var cell = await kernel.RunAsync("for (int i = 0; i < 5000; i++) i.Display();");

        Assert.Equal(OutputPump.MostOutputs + 1, cell.Outputs.Count);
        Assert.Equal(CellStatus.Ok, cell.Status);
    }

    [Fact]
    public async Task An_endless_table_shows_its_first_rows()
    {
        var cell = await kernel.RunAsync("Enumerable.InfiniteSequence(0, 1).Select(n => new { n })");

        Assert.EndsWith("These are the first 1,000 rows.", cell.Text.TrimEnd());
    }

    [Fact]
    public async Task One_giant_value_is_cut_off_and_the_kernel_lives()
    {
        var cell = await kernel.RunAsync("new string('x', 20_000_000)");

        Assert.Contains("The output was cut off at 16 MB.", cell.Text);
        Assert.Equal("2", (await kernel.RunAsync("1 + 1")).Text);
    }

    [Fact]
    public async Task The_raw_standard_streams_do_not_touch_the_pipe()
    {
        var cell = await kernel.RunAsync("""
            Console.OpenStandardOutput().Write(new byte[100_000]);
            $"{Console.OpenStandardInput().ReadByte()} {Console.ReadLine() is null}"
            """);

        Assert.Equal("-1 True", cell.Text);
    }

    [Fact]
    public async Task A_cell_records_the_file_it_reads_and_not_the_one_it_writes()
    {
        kernel.Folder.Write("data/in.txt", "abc");

        var cell = await kernel.RunAsync("""File.WriteAllText("out.txt", File.ReadAllText("data/in.txt"));""");

        // The test vector of FIPS 180.
        const string HashOfAbc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        Assert.Equal([new RecordedInput("data/in.txt", HashOfAbc)], cell.Outcome.Inputs);
    }

    [Fact]
    public async Task The_cells_that_warm_a_reserve_succeed()
    {
        foreach (string code in Reserve.Cells)
            Assert.Equal(CellStatus.Ok, (await kernel.RunAsync(code)).Status);
    }

    [Fact]
    public void The_host_refuses_a_flood_that_got_past_the_kernel()
    {
        int passed = 0;
        var guard = new OutputGuard(_ => passed++);
        var display = new CellOutput(new JsonObject { ["output_type"] = "display_data" });

        Assert.False(Enumerable.Repeat(display, 10 * OutputPump.MostOutputs).All(guard.TryPass));
        Assert.InRange(passed, OutputPump.MostOutputs, 2 * OutputPump.MostOutputs);
    }

    [Fact]
    public async Task A_users_formatter_holds_inside_lists_tuples_and_tables()
    {
        await kernel.RunAsync("""
            using Microsoft.DotNet.Interactive.Formatting;
            record Socket(string Name);
            record Plug(int Pins);
            Formatter.Register<Socket>((socket, html) => html.Write($"<b>PORT-{socket.Name}</b>"), "text/html");
            Formatter.Register<Plug>((plug, text) => text.Write($"<{plug.Pins}>"), "text/plain");
            """);

        var list = await kernel.RunAsync("""new List<object> { new Socket("b"), new Socket("c"), new Plug(3) }""");
        Assert.Equal("[PORT-b, PORT-c, <3>]", list.Text);
        Assert.Equal("<div><b>PORT-b</b></div>\n<div><b>PORT-c</b></div>\n<div>&lt;3&gt;</div>", list.Data("text/html").AsText());
        Assert.Equal("(PORT-d, 1)", (await kernel.RunAsync("""(new Socket("d"), 1)""")).Text);
        Assert.Matches("x +PORT-e", (await kernel.RunAsync("""new Dictionary<string, Socket> { ["x"] = new("e") }""")).Text);
        Assert.Matches("Ends +<1>, <2>", (await kernel.RunAsync("new { Ends = new Plug[] { new(1), new(2) } }")).Text);
    }

    [Fact]
    public async Task A_later_cell_updates_a_display_where_it_stands()
    {
        var displays = new Displays();
        List<JsonArray> cells = [];
        foreach (string code in (string[])["var banner = display(\"waiting\");", "banner.Update(\"done\");"])
        {
            var outputs = new OutputList(displays);
            await kernel.Client.ExecuteAsync(code, outputs.Add, CancellationToken.None);
            cells.Add(outputs.ToJson(1));
        }

        Assert.Equal("done", Assert.Single(cells[0])!["data"]!["text/plain"].AsText());
        Assert.Empty(cells[1]);
    }
}
