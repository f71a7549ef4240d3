using System.Text.Json;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>A scenario as the editor has it, and what is asked of it.</summary>
/// <param name="Path">The file, beside which its tables are. A cell's are beside its notebook.</param>
/// <param name="Code">Its text, which may not have been saved yet.</param>
/// <param name="NotebookId">For a cell, its notebook.</param>
/// <param name="Replications">How many runs to make.</param>
/// <param name="State">The name of the failure state to run; null for the scenario as it is.</param>
/// <param name="Flow">The row of the results whose path and waits are wanted.</param>
internal sealed record TopologyQuery(
    string Path, string Code, string? NotebookId = null, int Replications = 1, string? State = null, string? Flow = null);

/// <summary>What goes to the browser, or else why there is nothing.</summary>
internal sealed record TopologyAnswer(JsonElement? Value, string? Refusal);

/// <summary>The kernel's end of the topology editor. Its runs are a cell's runs: the same studies, cache and fingerprints.</summary>
internal sealed class TopologyService(IListingRunner studies)
{
    private const int MostProblems = 100, MostStates = 2_000;

    /// <summary>Choosing another flow asks about the same run again.</summary>
    private Tuple<(string Key, string? State, int Replications), ScenarioResult>? latest;

    /// <summary>All nodes and links, with those of trains and tables, and what is wrong.</summary>
    public static TopologyAnswer Outline(TopologyQuery query)
    {
        try
        {
            var scenario = Read(query);
            var topology = scenario.Plan.Topology;
            return new(Wire.Freeze(new
            {
                key = KeyOf(scenario),
                network = NetworkOutline.Of(topology.Nodes, topology.Links),
                problems = Array.Empty<Problem>(),
                scenario.Plan.Warnings,
            }), null);
        }
        catch (InputException e)
        {
            // A problem in a table has no line in this text.
            var problems = e.Problems.Take(MostProblems)
                .Select(problem => (problem.File ?? NameOf(query)) == NameOf(query) ? problem : new Problem(problem.ToString()));
            return new(Wire.Freeze(new { problems, network = NetworkOutline.OfUnfinished(YamlOf(query), NameOf(query)) }), null);
        }
    }

    public Task<TopologyAnswer> RunAsync(TopologyQuery query, CancellationToken cancellation) => AnswerAsync(async () =>
    {
        var scenario = Read(query);
        var asked = (Key: KeyOf(scenario), query.State, query.Replications);
        var result = latest is var (known, kept) && known == asked ? kept : null;
        if (result is null)
        {
            var run = query.State is null ? scenario : StateOf(scenario.FailureStates(upTo: null), query.State);
            result = await InStudy(async context => (await Study.RunAsync(context, [run], query.Replications))[0], cancellation);
            latest = new(asked, result);
        }
        return new RunOverlay(result).Describe(asked.Key, query.Flow, cancellation);
    });

    public Task<TopologyAnswer> StatesAsync(TopologyQuery query, CancellationToken cancellation) => AnswerAsync(async () =>
    {
        var scenario = Read(query);
        var study = await InStudy(context => scenario.FailureStates(upTo: null).RunAsync(context, query.Replications, null), cancellation);
        return new
        {
            key = KeyOf(scenario),
            study.Space.Extent,
            total = study.States.Count,
            failing = study.States.Count(state => state.Fails == true),
            states = study.States.Take(MostStates)
                .Select(state => new { state.Name, state.Count, state.Probability, state.Verdict, state.MissedFlows }),
            study.SinglePointsOfFailure,
            unavailability = study.Unavailability?.ToString(),
            study.Warnings,
        };
    });

    private static async Task<TopologyAnswer> AnswerAsync(Func<Task<object>> answer)
    {
        try
        {
            return new(Wire.Freeze(await answer()), null);
        }
        catch (InputException e)
        {
            return new(null, e.Message);
        }
    }

    private static Scenario StateOf(StateSpace space, string name) =>
        Enumerable.Range(0, space.Sets.Count).Where(set => space.NameOf(set) == name).Select(space.ScenarioOf).FirstOrDefault()
        ?? throw new InputException($"{space.Scenario.Name} has no failure state \"{name}\". Run its failure states again.");

    private static ScenarioCell? CellOf(TopologyQuery query) => query.NotebookId is null ? null : ScenarioCell.Of(query.Code);

    private static string NameOf(TopologyQuery query) => CellOf(query)?.Name ?? query.Path;

    private static string YamlOf(TopologyQuery query) => CellOf(query)?.Yaml ?? query.Code;

    private static Scenario Read(TopologyQuery query) => Scenario.Parse(YamlOf(query), NameOf(query));

    /// <summary>What the cache knows the scenario by. Results stay on the drawing for as long as it is the same.</summary>
    private static string KeyOf(Scenario scenario) => new Fingerprinter().Add(ExperimentCatalog.Pack(scenario).Json).ToString();

    private Task<T> InStudy<T>(Func<StudyContext, Task<T>> study, CancellationToken cancellation) =>
        studies.ListAsync(new StudyContext(studies) { Cancellation = cancellation }, study);
}
