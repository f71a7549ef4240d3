using System.Runtime.CompilerServices;

namespace TrainNetLab.Benchmarks;

/// <summary>Adds up the engine's time in the runs that pass through it.</summary>
internal sealed class MeteredRunner(IStudyRunner runner) : IStudyRunner
{
    public double EngineSeconds { get; private set; }

    public async IAsyncEnumerable<BatchOutput> RunAsync(StudyRequest study, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var run in runner.RunAsync(study, cancellation))
        {
            EngineSeconds += run.Runs.Sum(one => one.WallSeconds);
            yield return run;
        }
    }
}
