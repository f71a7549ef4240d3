using Microsoft.DotNet.Interactive;

namespace TrainNetLab.Interactive;

/// <summary>Runs experiments from a notebook: on all cores, with a progress bar, and from the cache if they ran before.</summary>
public static partial class Lab
{
    /// <summary>Cancelled by Stop. A long loop that checks it can be stopped without losing the notebook's variables.</summary>
    public static CancellationToken Cancellation =>
        Cell?.Studies.Cancellation ?? KernelInvocationContext.Current?.CancellationToken ?? CancellationToken.None;

    /// <summary>Set by the lab's own kernel for each cell. In any other kernel, studies run in this process.</summary>
    internal static RunningCell? Cell { get; set; }

    /// <summary>Runs one experiment, such as a scenario, and merges its replications into one result.</summary>
    /// <param name="experiment">What to run.</param>
    /// <param name="replications">How many independent runs to make. Two or more give 95% intervals.</param>
    public static Task<TResult> Run<TResult>(Experiment<TResult> experiment, int replications = 1) where TResult : IResult =>
        InStudy(async context => (await Study.RunAsync(context, [experiment], replications).ConfigureAwait(false))[0]);

    /// <summary>Runs several experiments as one study, to compare them.</summary>
    /// <param name="experiments">What to run.</param>
    /// <param name="replications">How many independent runs to make of each. Two or more give 95% intervals.</param>
    public static Task<Study<TResult>> Run<TResult>(IEnumerable<Experiment<TResult>> experiments, int replications = 1)
        where TResult : IResult =>
        InStudy(context => Study.RunAsync(context, experiments, replications));

    /// <summary>Gives a study its runner, its progress bar and the Stop button, and records its result in the notebook.</summary>
    internal static async Task<T> InStudy<T>(Func<StudyContext, Task<T>> study) where T : IResult
    {
        var cell = Cell;
        var context = cell?.Studies ?? StudyContext.Local with { Cancellation = Cancellation };
        var result = await ProgressBar.FollowAsync(
            context, followed => context.Runner is IListingRunner lab ? lab.ListAsync(followed, study) : study(followed))
                .ConfigureAwait(false);
        cell?.Record(result);
        return result;
    }
}

/// <summary>A runner whose lab keeps a list of studies.</summary>
internal interface IListingRunner : IStudyRunner
{
    /// <summary>Does a study as one row of the list, however many rounds it has and wherever its runs are made.</summary>
    Task<T> ListAsync<T>(StudyContext context, Func<StudyContext, Task<T>> study);
}

/// <summary>Where a cell's studies run, and who is told of their results.</summary>
internal sealed record RunningCell(StudyContext Studies, Action<IResult> Record);
