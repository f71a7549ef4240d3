using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>Gathers a cell's outputs as a notebook stores them: chunks of text joined, and displays in their last state.</summary>
/// <param name="displays">Those of the cells that ran before, which this one may update.</param>
internal sealed class OutputList(Displays? displays = null)
{
    private readonly List<CellOutput> outputs = [];

    public void Add(CellOutput output)
    {
        if (displays?.TryUpdate(output, out _) == true)
            return;
        if (output.DisplayId is { } id && outputs.FindIndex(other => other.DisplayId == id) is >= 0 and var index)
            outputs[index] = output;
        else if (output.Output["name"].AsText() is { } name && outputs is [.., var last] && last.Output["name"].AsText() == name)
            outputs[^1] = CellOutput.Stream(name, last.Output["text"].AsText() + output.Output["text"].AsText());
        else
            outputs.Add(output);
    }

    public JsonArray ToJson(int? executionCount) => [.. outputs.Select(output =>
    {
        var json = output.Output.DeepClone().AsObject();
        displays?.Remember(output.DisplayId, json);
        if (json["output_type"].AsText() == "execute_result")
            json["execution_count"] = executionCount;
        return json;
    })];
}
