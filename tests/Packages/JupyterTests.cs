using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace TrainNetLab.Packages.Tests;

public sealed class JupyterTests(Feed feed) : IDisposable
{
    /// <summary>Cells that follow the main notebook's, by their ids.</summary>
    private static readonly Dictionary<string, string> Further = new()
    {
        ["magic"] = """
            #!scenario link
            format: 1
            duration: 10 ms
            nodes: [{ name: a }, { name: b }]
            links: [{ from: a, to: b, rate: 1 Gbps }]
            flows: [{ name: f, from: a, to: b, frame: 117 B, period: 1 ms }]
            """,
        ["delay"] = """(await Lab.Run(link))["f"].Delay.Max == 1.Microseconds() ? "as on the wire" : "wrong" """,
        ["own"] = """Chart.Line<int, int, string>(new[] { 1, 2 }, new[] { 3, 4 }, Name: "mine", ShowLegend: true)""",
        ["skia"] = """AppDomain.CurrentDomain.GetAssemblies().Count(a => a.GetName().Name == "SkiaSharp") + " loaded" """,
        ["save"] = """study.PlotMaxDelays().Save("figure.pdf", title: "From Jupyter");""",
        ["members"] = FSharpMembers,
    };

    // Resolving a member throws if the kernel's FSharp.Core lacks it. Generic ones need a context, which any types will give.
    private const string FSharpMembers = """
        using System.Reflection.Metadata;
        using System.Reflection.Metadata.Ecma335;
        var anyTypes = Enumerable.Repeat(typeof(int), 200).ToArray();
        int resolved = 0;
        foreach (var library in new[] { typeof(GenericChart), typeof(Chart), typeof(DynamicObj.DynamicObj) })
        {
            var reader = new System.Reflection.PortableExecutable.PEReader(File.OpenRead(library.Assembly.Location))
                .GetMetadataReader();
            foreach (var member in reader.MemberReferences)
            {
                try { library.Module.ResolveMember(MetadataTokens.GetToken(member), anyTypes, anyTypes); resolved++; }
                catch (TypeLoadException e) when (e.Message.Contains("violates the constraint")) { }
            }
        }
        resolved > 1000 ? "resolved" : "skipped"
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_main_notebook_runs_in_Jupyter_on_the_stock_kernel_and_shows_its_charts()
    {
        string main = Directory.GetFiles(Repository.File("notebooks"), "*state*.ipynb").Order(StringComparer.Ordinal).First();
        var notebook = JsonNode.Parse(Regex.Replace(File.ReadAllText(main), @"replications: \d+", "replications: 2"))!;
        var cells = notebook["cells"]!.AsArray();
        string[] charts =
            [.. cells.Where(cell => cell!.ToJsonString().Contains("plotly.v1")).Select(cell => (string)cell!["id"]!)];
        cells.Insert(0, Cell("load", $"#i \"nuget:{feed.Packages}\"\n#r \"nuget: TrainNetLab.Interactive, {Feed.Version}\""));
        foreach (var (id, source) in Further)
            cells.Add(Cell(id, source));
        folder.Write("main.ipynb", notebook.ToJsonString());

        string kernel = await StockKernel.InstallAsync();
        await RunAsync(kernel, kernel, "jupyter", "install", "--path",
            Directory.CreateDirectory(folder["jupyter/kernels"]).FullName);
        await RunAsync(kernel, "jupyter-nbconvert", "--to", "notebook", "--execute", "--inplace", "main.ipynb");

        var ran = JsonNode.Parse(File.ReadAllText(folder["main.ipynb"]))!["cells"]!.AsArray();
        string tables = string.Concat(ran.Select(cell => Shown((string)cell!["id"]!, "text/html")));
        Assert.Contains("20 runs in", tables);
        Assert.Contains("<td>KiEjS</td>", tables);
        Assert.NotEmpty(charts);
        Assert.All(charts, id => Assert.Contains("KiEjS", XElement.Parse(Shown(id, "image/svg+xml")).Value));
        Assert.Contains("coincide", Shown(charts[0], "image/svg+xml"));
        Assert.Contains(">mine<", Shown("own", "image/svg+xml"));
        // 117 bytes and 8 of preamble are 1,000 bits.
        Assert.EndsWith("as on the wire", Shown("delay", "text/plain"));
        Assert.Equal("0 loaded", Shown("skia", "text/plain"));
        Assert.Contains("From Jupyter", (await Command.Run("pdftotext", folder["figure.pdf"], "-")).Output);
        Assert.Equal("resolved", Shown("members", "text/plain"));

        string Shown(string id, string type) => string.Concat(
            from output in ran.Single(cell => (string?)cell!["id"] == id)!["outputs"]?.AsArray() ?? []
            from line in output!["data"]?[type]?.AsArray() ?? []
            select (string?)line);
    }

    private static JsonObject Cell(string id, string source) => new()
    {
        ["cell_type"] = "code",
        ["id"] = id,
        ["source"] = source,
        ["metadata"] = new JsonObject(),
        ["execution_count"] = null,
        ["outputs"] = new JsonArray(),
    };

    /// <summary>Runs a program that finds the stock kernel on its path, and keeps Jupyter's files in the test's folder.</summary>
    private async Task RunAsync(string kernel, string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { WorkingDirectory = folder.Path };
        foreach (var (name, value) in feed.Environment.Concat(StockKernel.Quiet))
            start.Environment[name] = value;
        start.Environment["JUPYTER_DATA_DIR"] = folder["jupyter"];
        start.Environment["PATH"] = Path.GetDirectoryName(kernel) + Path.PathSeparator + start.Environment["PATH"];
        var run = await Command.Run(start);
        Assert.True(run.ExitCode == 0, run.Output + run.Error);
    }
}
