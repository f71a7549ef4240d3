namespace TrainNetLab.Dependability.Tests;

public sealed class ChainFuzzTests : IDisposable
{
    private const string Yaml = """
        format: 1
        name: pump
        parameters: { failure: 1e-5 /h, repair: 3 per day }
        states: [up, down]
        start: up
        transitions:
          - { from: up, to: down, rate: 2 * failure }
          - { from: down, to: up, rate: repair, parameter: mending }
        labels: { init: [up] }
        rewards: { cost: { down: 8 } }
        """;

    private static readonly Dictionary<string, (string Name, string Text)[]> Samples = new(ExplicitSamples.Pumps)
    {
        ["YAML"] = [("m.yaml", Yaml)],
        ["Discrete"] =
            [("m.tra", "dtmc\n0 0 0.5\n0 1 1/2\n1 0 1\n"), ("m.lab", ExplicitSamples.StormLabels), ("m.cost.rew", "0 1 2\n")],
    };

    private readonly TempFolder folder = new();

    public static TheoryData<string> Formats => [.. Samples.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task A_mutated_chain_gives_numbers_or_a_refusal(string format)
    {
        var files = Samples[format];
        foreach (var (name, text) in files)
        {
            string path = folder.WriteAll(files);
            int count = 300 / files.Length;
            var (read, refused) = await Mutations.Fuzz<InputException>(count, seed => Mutations.OfText(text, seed), bytes =>
            {
                File.WriteAllBytes(folder[name], bytes);
                var chain = MarkovChain.Load(path);
                Assert.InRange(chain.Steady("down").Value, 0, 1);
                Assert.InRange(chain.Reach("down", chain.Parts.IsDiscrete ? 3.Steps() : 3.Days()).Value, 0, 1);
                Assert.True(chain.MeanTimeTo("down") >= 0);
                Assert.All([.. chain.Rewards.Select(chain.SteadyReward)], mean => Assert.True(double.IsFinite(mean)));
            });
            Assert.True(read > 0 && refused > 0, $"Of {name}, {read} mutants were read and {refused} refused.");
        }
    }
}
