using System.Text.Json;

namespace TrainNetLab.Grains;

/// <summary>Lists the last lab's studies, and finishes their runs into the store, where their cells will find them.</summary>
internal sealed class StudyResumer(
    StudyJournal journal, StudyList list, Func<string, StudyRunner> runnerOf, ExperimentCatalog catalog, Action<string> log)
{
    /// <summary>A study that may be what keeps killing the lab is given up.</summary>
    private const int MostCrashes = 3;

    private static readonly JsonSerializerOptions Strict =
        new() { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    /// <summary>Returns once the studies are listed. They end, like any other, when they are done or the lab stops.</summary>
    public async Task ResumeAsync()
    {
        var rows = (await journal.RowsAsync()).Select(Parse<StudyStatus>).OfType<StudyStatus>()
            .OrderBy(row => row.Started).ToList();
        foreach (var row in rows.Where(row => row.State != StudyState.Running))
            await list.KeepAsync(row);
        foreach (var (id, json, crashes) in await journal.AdoptAsync())
        {
            var row = rows.Find(row => row.Id == id);
            if (Parse<StudyPlan>(json) is not { } plan || row is { State: not StudyState.Running })
            {
                await journal.RemovePlanAsync(id);
                continue;
            }
            // Version 0.1 kept plans alone.
            row ??= new StudyStatus(id, plan.Title, plan.Owner, DateTimeOffset.UtcNow) { Total = plan.Runs };
            rows.Remove(row);
            var study = list.Add(row with { Resumed = true, Done = plan.DoneBefore, Cached = 0 });
            _ = Task.Run(() => FinishAsync(study, plan, crashes));
        }

        // What is left has no plan: its runs were made in its kernel, or were not to be stored.
        foreach (var row in rows.Where(row => row.State == StudyState.Running))
            await list.EndAsync(list.Add(row), StudyState.Interrupted);
    }

    /// <summary>Null for a damaged entry.</summary>
    private static T? Parse<T>(string json) where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Strict);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task FinishAsync(StudyEntry study, StudyPlan plan, long crashes)
    {
        var runner = runnerOf(study.Owner);
        try
        {
            if (crashes > MostCrashes)
                throw new InputException($"The lab was killed {crashes} times in a row during this study, so it is given up.");
            log($"Taking up the unfinished study \"{plan.Title}\".");

            // The experiments are packed afresh, so that an upgraded lab stores the runs where its cells will look.
            var request = new StudyRequest(plan.Title, [.. plan.Batches.Select(batch => batch.Unpack(catalog))]);
            await runner.RunAsync(study, request, CancellationToken.None).CountAsync();

            // Only its kernel could tell what a search should try next.
            await runner.EndAsync(study, study.Status().TotalIsEstimate ? StudyState.Interrupted : StudyState.Done);
        }
        catch (Exception e)
        {
            await runner.EndAsync(study, StudyState.Failed, e.Message);
        }
    }
}
