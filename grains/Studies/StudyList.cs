using System.Text.Json;

namespace TrainNetLab.Grains;

/// <summary>The lab's running and latest studies. It keeps each owner within their limits, and the journal up to date.</summary>
internal sealed class StudyList(StudyJournal? journal, long mostQueuedRuns)
{
    private const int MostStudiesOfAnOwner = 200, EndedKeptForEachOwner = 50;
    private const long MostQueuedBytes = 64_000_000;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, StudyEntry> running = [];
    private readonly List<StudyStatus> ended = [];
    private bool closed;

    /// <summary>An owner's studies, or everyone's: those that are running, then the latest that ended.</summary>
    public IReadOnlyList<StudyStatus> Of(string? owner)
    {
        lock (gate)
        {
            var all = running.Values.Select(study => study.Status()).Concat(ended);
            return [.. all.Where(row => owner is null || row.Owner == owner)];
        }
    }

    public StudyEntry Add(StudyStatus row)
    {
        var study = new StudyEntry(row);
        lock (gate)
        {
            if (closed)
                throw new OperationCanceledException("The lab is shutting down.");
            if (!row.Resumed && Charged(row.Owner).Count >= MostStudiesOfAnOwner)
            {
                throw new InputException(
                    $"You have {MostStudiesOfAnOwner} studies running, the limit. Wait for one, or put them in one study.");
            }
            running.Add(study.Id, study);
        }
        _ = SaveAsync(study);
        return study;
    }

    /// <summary>Admits a study's next runs, and notes them so that a restarted lab can finish them.</summary>
    public async Task QueueAsync(StudyEntry study, StudyPlan plan)
    {
        lock (gate)
        {
            if (!study.Status().Resumed)
                CheckLimits(plan, Charged(study.Owner).FindAll(other => other != study));
            study.Queue(plan.Runs, plan.Bytes);
        }
        await SaveAsync(study);
        if (journal is not null && plan.UseCache)
            await journal.SavePlanAsync(study.Id, JsonSerializer.Serialize(plan));
    }

    /// <summary>Ends a study, unless it has ended already, and keeps its row.</summary>
    public async Task EndAsync(StudyEntry study, StudyState outcome, string? reason = null)
    {
        study.End(outcome, reason);
        Task kept;
        lock (gate)
            kept = running.Remove(study.Id) ? KeepAsync(study.Status()) : Task.CompletedTask;
        await Task.WhenAll(kept, SaveAsync(study), journal?.RemovePlanAsync(study.Id) ?? Task.CompletedTask);
    }

    /// <summary>Lists a study that has ended, as the latest, and forgets its owner's oldest if they have too many.</summary>
    public Task KeepAsync(StudyStatus row)
    {
        lock (gate)
        {
            ended.Insert(0, row);
            if (ended.Count(other => other.Owner == row.Owner) <= EndedKeptForEachOwner)
                return Task.CompletedTask;
            var oldest = ended.FindLast(other => other.Owner == row.Owner)!;
            ended.Remove(oldest);
            return Task.Run(() => journal?.RemoveRowAsync(oldest.Id) ?? Task.CompletedTask);
        }
    }

    /// <summary>Cancels a running study of this owner, or of anyone. False if there is none with that id.</summary>
    public bool Cancel(string id, string? owner)
    {
        StudyEntry? study;
        lock (gate)
            running.TryGetValue(id, out study);
        if (study is null || (owner is not null && study.Owner != owner)
            || !study.End(StudyState.Cancelled, "The study was cancelled from the list of studies."))
        {
            return false;
        }
        _ = EndAsync(study, StudyState.Cancelled);
        return true;
    }

    /// <summary>Keeps an owner's rows pointing at their notebooks when a file or a folder is renamed.</summary>
    public void MoveNotebooks(string owner, string from, string to)
    {
        lock (gate)
        {
            foreach (var study in running.Values.Where(study => study.Owner == owner))
            {
                study.MoveNotebook(Move);
                _ = Task.Run(() => SaveAsync(study));
            }
            foreach (var old in ended.FindAll(row => row.Owner == owner && Move(row.Notebook) != row.Notebook))
            {
                var row = ended[ended.IndexOf(old)] = old with { Notebook = Move(old.Notebook) };
                _ = Task.Run(() => journal?.SaveRowAsync(row.Id, () => JsonSerializer.Serialize(row)));
            }
        }

        string? Move(string? path) =>
            $"{path}/".StartsWith($"{from}/", StringComparison.Ordinal) ? to + path![from.Length..] : path;
    }

    /// <summary>Leaves the running studies in the journal for the next lab, whatever becomes of them in this one.</summary>
    public Task SuspendAsync()
    {
        var rows = Of(owner: null).Where(row => row.State == StudyState.Running);
        return journal?.CloseAsync(rows.Select(row => (row.Id, JsonSerializer.Serialize(row)))) ?? Task.CompletedTask;
    }

    /// <summary>Suspends the running studies, stops their runs, and admits no more.</summary>
    public async Task CloseAsync()
    {
        await SuspendAsync();
        List<StudyEntry> studies;
        lock (gate)
            (closed, studies) = (true, [.. running.Values]);
        studies.ForEach(study => study.End(StudyState.Cancelled, "The lab is shutting down."));
    }

    /// <summary>The studies that count against an owner. Running a cell again while its study resumes is no new work.</summary>
    private List<StudyEntry> Charged(string owner) =>
        [.. running.Values.Where(study => study.Owner == owner && !study.Status().Resumed)];

    private Task SaveAsync(StudyEntry study) =>
        journal?.SaveRowAsync(study.Id, () => JsonSerializer.Serialize(study.Status())) ?? Task.CompletedTask;

    private void CheckLimits(StudyPlan plan, List<StudyEntry> others)
    {
        long queued = others.Sum(study => study.QueuedRuns), bytes = others.Sum(study => study.QueuedBytes);
        if (queued + plan.Runs > mostQueuedRuns)
        {
            throw new InputException(
                $"The study has {plan.Runs:N0} runs{(queued > 0 ? $", and you have {queued:N0} queued already" : "")}. "
                + $"This lab queues at most {mostQueuedRuns:N0} for each user. "
                + (queued > 0 ? "Wait for a study, cancel one, or ask for fewer replications." : "Ask for fewer replications."));
        }
        if (bytes > 0 && bytes + plan.Bytes > MostQueuedBytes)
        {
            throw new InputException(
                $"With this one, the scenarios of your running studies take more than {new Size(MostQueuedBytes)}. "
                + "Wait for a study, or cancel one.");
        }
    }
}
