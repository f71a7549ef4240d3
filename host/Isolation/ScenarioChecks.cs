using System.Collections.Concurrent;

namespace TrainNetLab.Host;

/// <summary>
/// Checks scenario files as they are typed. A few words can ask for a very large network, so each check is made in an engine
/// process, and each user has one in hand at a time.
/// </summary>
internal sealed class ScenarioChecks(EnginePool engines, ServeOptions options)
{
    private readonly ConcurrentDictionary<string, SemaphoreSlim> turns = [];

    public async Task<List<CodeDiagnostic>> MarkAsync(string owner, string text, CancellationToken left)
    {
        var turn = turns.GetOrAdd(owner, _ => new SemaphoreSlim(1));
        await turn.WaitAsync(left);
        try
        {
            // The next key abandons most checks. Ending the process for that would make every check start a new one.
            using var patience = new CancellationTokenSource();
            await using var countDown = left.Register(() => patience.CancelAfter(TimeSpan.FromSeconds(5)));
            return await engines.UseAsync(
                owner, (options.Sandbox ?? new Sandbox()).MemoryBytes, experiment: null,
                engine => engine.CallAsync<List<CodeDiagnostic>>(nameof(ScenarioFileMarks), text, patience.Token));
        }
        catch (InsufficientMemoryException e)
        {
            return Unchecked(text, $"Checking it {e.Message}.");
        }
        catch (IOException e)
        {
            return Unchecked(text, e.Message);
        }
        finally
        {
            turn.Release();
        }
    }

    private static List<CodeDiagnostic> Unchecked(string text, string reason) =>
        [new CodeDiagnostic(0, Math.Min(1, text.Length), "warning", $"The scenario was not checked. {reason}")];
}
