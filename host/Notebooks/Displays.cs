using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>The outputs that code can still update, by their display ids. As in Jupyter, any later cell may do so.</summary>
internal sealed class Displays
{
    // An output that has been cleared must not be kept alive from here.
    private readonly Dictionary<string, WeakReference<JsonObject>> shown = [];

    public void Remember(string? displayId, JsonObject output)
    {
        if (displayId is not null)
            shown[displayId] = new(output);
    }

    /// <summary>Whether this was news of an earlier output. That is changed in place, and is null if it is gone.</summary>
    public bool TryUpdate(CellOutput news, out JsonObject? earlier)
    {
        earlier = null;
        if (news.DisplayId is null || !shown.TryGetValue(news.DisplayId, out var reference))
            return false;
        if (reference.TryGetTarget(out earlier) && news.Output["data"] is JsonObject data)
        {
            earlier["data"] = data.DeepClone();
            earlier["metadata"] = (news.Output["metadata"] as JsonObject ?? []).DeepClone();
        }
        return true;
    }

    /// <summary>Call when the kernel ends.</summary>
    public void Clear() => shown.Clear();
}
