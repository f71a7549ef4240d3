using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.SignalR;
using TrainNetLab.Host.Tests.Service;

namespace TrainNetLab.Host.Tests;

public sealed class LargeNotebookTests
{
    [Theory]
    [InlineData("""{"output_type":"stream","name":"stdout","text":[#]}""", "\"line <1>\\n\"")]
    [InlineData("""{"output_type":"display_data","data":{"application/vnd.plotly.v1+json":{"x":[#]}}}""", "0.123456789")]
    public void Saving_and_sending_a_notebook_allocate_a_few_times_its_size(string output, string item)
    {
        string outputs = output.Replace("#", string.Join(',', Enumerable.Repeat(item, 200_000)));
        string text = $$"""{"nbformat":4,"cells":[{"cell_type":"code","outputs":[{{outputs}}]}]}""";
        var notebook = NotebookDocument.Parse(Encoding.UTF8.GetBytes(text), "large.ipynb");

        long before = GC.GetAllocatedBytesForCurrentThread();
        long written = notebook.ToBytes().Length + new FrozenJson(CellView.Of(notebook)).Bytes.Length;

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, written, 3 * written);
    }

    [Fact]
    public void No_part_of_a_long_event_takes_a_second_at_8_Mbit_and_together_they_are_the_event()
    {
        string text = string.Concat(Enumerable.Repeat("\"列车\"𝄞<\n", 200_000));

        var parts = new FrozenJson(new { text }).InParts().ToList();

        Assert.All(parts, part => Assert.InRange(part.Bytes.Length, 1, 1_000_000 / 2));
        string joined = string.Concat(parts.Select(part => JsonNode.Parse(part.Bytes).Text("text")));
        Assert.Equal(text, JsonNode.Parse(joined).Text("text"));
    }

    [Fact]
    public async Task A_users_open_notebooks_are_bounded_by_size_and_one_with_no_tab_makes_room()
    {
        await using var lab = new PersonalLab { Changes = options => options with { Limits = new() { OpenBytes = 1_000_000 } } };
        await lab.InitializeAsync();
        string text = new('x', 400_000);
        var first = await lab.Owner.NewNotebookAsync("first.ipynb", text + "x");
        await using var second = await lab.Owner.NewNotebookAsync("second.ipynb", text);

        await using var refused = await lab.Owner.NewNotebookAsync("third.ipynb", text);
        Assert.Contains("may take 1 MB together", refused.Closed);
        Assert.Contains("\"first.ipynb\" (0.4 MB)", refused.Closed);

        await first.DisposeAsync();
        await Samples.EventuallyAsync(async () =>
        {
            await using var third = await lab.Owner.OpenAsync("third.ipynb");
            return third.Closed is null;
        });

        await second.TypeAsync("c0", new string('x', 1_000_000));
        var growth = await Assert.ThrowsAsync<HubException>(() => second.CallAsync("Insert", 0, new { type = "raw" }));
        Assert.Contains("clear some outputs", growth.Message);
    }
}
