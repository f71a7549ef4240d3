using System.Text;

namespace TrainNetLab.Host;

/// <summary>Sends one cell's outputs to the host in batches, and cuts them off at a limit. The cell never waits for it.</summary>
internal sealed class OutputPump
{
    public const int MostText = 1_000_000;
    public const int MostOutputs = 500;
    public const int MostInAll = 16_000_000;

    private static readonly TimeSpan BetweenBatches = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly List<CellOutput> waiting = [];
    private readonly StringBuilder text = new();
    private readonly Dictionary<string, int> displaySizes = [];
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task pumping;
    private string? stream;
    private int textSize;
    private long size;
    private int count;
    private bool cutOff;

    public OutputPump(Func<CellOutput[], Task> send) => pumping = PumpAsync(send);

    public bool IsOpen => !ended.Task.IsCompleted;

    public bool HasShown(string displayId)
    {
        lock (gate)
            return displaySizes.ContainsKey(displayId);
    }

    public void Write(string name, ReadOnlySpan<char> written)
    {
        lock (gate)
        {
            if (cutOff || !IsOpen || written.IsEmpty || (name != stream && !Admit(0)))
                return;
            stream = name;
            int room = MostText - textSize;
            text.Append(written[..Math.Min(written.Length, room)]);
            textSize += Math.Min(written.Length, room);
            if (written.Length > room)
                CutOff($"{new Size(MostText)} of text");
        }
    }

    /// <summary>An error, and news of something already shown, get through even after the cut.</summary>
    public void Add(CellOutput output)
    {
        int length = output.Output.ToJsonString(ValueBundle.Compact).Length;
        lock (gate)
        {
            if (output.DisplayId is { } id && displaySizes.TryGetValue(id, out int before))
            {
                if (size + length - before > MostInAll)
                {
                    CutOff(new Size(MostInAll).ToString());
                    return;
                }
                (size, displaySizes[id]) = (size + length - before, length);
                if (waiting.FindIndex(other => other.DisplayId == id) is >= 0 and var index)
                    waiting[index] = output;
                else
                    waiting.Add(output);
            }
            else if (output.Output["output_type"].AsText() == "error" || Admit(length))
            {
                EndText();
                stream = null;
                waiting.Add(output);
                if (output.DisplayId is not null)
                    displaySizes[output.DisplayId] = length;
            }
        }
    }

    /// <summary>Completes once the host has everything.</summary>
    public Task EndAsync()
    {
        ended.SetResult();
        return pumping;
    }

    private bool Admit(int length)
    {
        EndText();
        if (count == MostOutputs)
            CutOff($"{MostOutputs} outputs");
        else if (size + length > MostInAll)
            CutOff(new Size(MostInAll).ToString());
        else if (!cutOff)
            (count, size) = (count + 1, size + length);
        return !cutOff;
    }

    private void CutOff(string limit)
    {
        EndText();
        if (!cutOff)
            waiting.Add(CellOutput.Stream("stderr", $"\nThe output was cut off at {limit}. Show less, or write it to a file.\n"));
        cutOff = true;
    }

    private void EndText()
    {
        if (text.Length > 0)
            waiting.Add(CellOutput.Stream(stream!, text.ToString()));
        text.Clear();
    }

    private async Task PumpAsync(Func<CellOutput[], Task> send)
    {
        for (bool last = false; !last;)
        {
            last = await Task.WhenAny(ended.Task, Task.Delay(BetweenBatches)) == ended.Task;
            CellOutput[] batch;
            lock (gate)
            {
                EndText();
                batch = [.. waiting];
                waiting.Clear();
            }
            if (batch.Length > 0)
                await send(batch);
        }
    }
}
