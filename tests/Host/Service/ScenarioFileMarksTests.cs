namespace TrainNetLab.Host.Tests.Service;

public sealed class ScenarioFileMarksTests
{
    [Theory]
    [InlineData("100 Mbps", "100 MBps", "100 MBps", "bytes a second")]
    [InlineData("seed:", "sead:", "sead", "\"seed\"")]
    [InlineData("to: b, frame", "to: c, frame", "c", "\"c\"")]
    [InlineData("format: 1", "format: 2", "2", "Update")]
    public void A_mistake_is_marked_at_its_word(string right, string wrong, string marked, string message)
    {
        string text = Samples.Network.Replace(right, wrong);

        var mark = Assert.Single(ScenarioFileMarks.Of(text));

        Assert.Equal(marked, text[mark.From..mark.To]);
        Assert.Contains(message, mark.Message);
    }

    [Theory]
    [InlineData(Samples.Network, 0)]
    [InlineData("", 0)]
    [InlineData("title: notes of another tool", 0)]
    [InlineData("title: [left open", 1)]
    public void Other_yaml_is_checked_as_yaml_alone(string text, int marks) => Assert.Equal(marks, ScenarioFileMarks.Of(text).Count);

    [Fact]
    public void The_hundredth_mark_counts_the_rest()
    {
        var nodes = Enumerable.Range(0, 130).Select(i => $"{{ name: n{i}, kind: x }}");
        var marks = ScenarioFileMarks.Of($"format: 1\nduration: 1 s\nnodes: [{string.Join(", ", nodes)}]");

        Assert.Equal(100, marks.Count);
        Assert.Contains("and 30 more", marks[^1].Message);
    }

    [Theory]
    [InlineData("nodes: {0}\nlinks: [{{ from: a, to: b, rate: 1 Gbps }}]")]
    [InlineData("LINKS: {0}\nflows: [{{ name: f, from: a, to: b, frame: 64 B, period: 1 ms }}]")]
    [InlineData("nodes: [{{ name: a }}]\nflows: {0}")]
    [InlineData("x-base: &base {{ flows: {0} }}\n<<: *base")]
    public void A_table_that_the_file_names_is_neither_opened_nor_missed(string part)
    {
        using var elsewhere = new TempFolder();
        foreach (string table in (string[])[elsewhere.Write("theirs.csv", "name,kind\na,classified"), elsewhere["absent.csv"]])
        {
            string text = $"duration: soon\n{string.Format(null, part, $"'{table}'")}";
            bool opened = false;
            void Notice(string path, byte[] content) => opened |= path == table;
            InputFile.Read += Notice;

            var marks = ScenarioFileMarks.Of(text);

            InputFile.Read -= Notice;
            Assert.False(opened);
            Assert.Equal(["soon"], marks.Select(mark => text[mark.From..mark.To]));
        }
    }

    [Theory]
    [InlineData("{ file: PATH, columns: [name, from, to] }")]
    [InlineData("[{ name: f, from: a, to: b, trace: PATH }]")]
    [InlineData("[{ name: f, from: a, to: b, trace: { file: PATH, columns: [time (s)] } }]")]
    [InlineData("[]\ntelegrams: [PATH]")]
    public void No_trace_device_file_or_table_with_named_columns_is_opened(string flows)
    {
        using var folder = new TempFolder();
        string text = "nodes: [{ name: a }, { name: b }]\nlinks: [{ from: a, to: b, rate: 1 Gbps }]\nflows: "
            + flows.Replace("PATH", $"'{folder.Write("unfit.csv", "unfit")}'");

        Assert.Throws<InputException>(() => Scenario.Parse(text));
        Assert.Empty(ScenarioFileMarks.Of(text));
    }
}
