using System.Text.Json;

namespace TrainNetLab.Browser.Tests;

/// <summary>Cells that several tests need.</summary>
internal static class Snippets
{
    public const string Network = """
        format: 1
        name: pair
        duration: 20 ms
        seed: 1
        nodes:
          - { name: a }
          - { name: b }
        links:
          - { from: a, to: b, rate: 100 Mbps }
        flows:
          - { name: f, from: a, to: b, frame: 1000 B, period: 200 us, arrivals: poisson }
        """;

    public const string Lines = """
        { "data": [{ "type": "scatter", "x": [1, 2, 3], "y": [4, 1, 5], "name": "up" }],
          "layout": { "title": { "text": "Delay by load" }, "xaxis": { "title": { "text": "Load" } } } }
        """;

    public static string SmallStudy => $"await Lab.Run(Scenario.Parse({Quote(Network)}), replications: 3)";

    /// <summary>A study of many minutes.</summary>
    public static string EndlessStudy =>
        $"await Lab.Run(Scenario.Parse({Quote(Network.Replace("20 ms", "300 s"))}), replications: 5000)";

    /// <summary>Code that waits until the test makes a file.</summary>
    public static string WaitFor(string file) => $"while (!System.IO.File.Exists({Quote(file)})) await Task.Delay(20, Lab.Cancellation);";

    private static string Quote(string text) => JsonSerializer.Serialize(text);
}
