namespace TrainNetLab;

public abstract partial record Experiment<TResult>
{
    /// <summary>Runs replications on this machine's cores, without a lab or a cache.</summary>
    public async Task<TResult> RunAsync(int replications = 1, CancellationToken cancellation = default) =>
        (await Study.RunAsync([this], replications, cancellation).ConfigureAwait(false))[0];
}
