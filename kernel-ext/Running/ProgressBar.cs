using System.Diagnostics;
using System.Net;
using System.Runtime.CompilerServices;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;

namespace TrainNetLab.Interactive;

/// <summary>One bar for all the studies of a cell, so that a loop of studies does not fill the page.</summary>
internal sealed class ProgressBar
{
    private static readonly ConditionalWeakTable<KernelInvocationContext, ProgressBar> OfCell = [];
    private static readonly TimeSpan BetweenUpdates = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private DisplayedValue? shown;
    private TimeSpan shownAt;
    private long done;
    private long total;
    private int running;
    private int estimates;
    private string? remark;

    /// <summary>Does a study under the bar of the running cell; outside a notebook, without one.</summary>
    public static async Task<T> FollowAsync<T>(StudyContext context, Func<StudyContext, Task<T>> study)
    {
        if (KernelInvocationContext.Current is not { } cell)
            return await study(context).ConfigureAwait(false);
        var bar = OfCell.GetValue(cell, _ => new ProgressBar());
        var last = new StudyProgress("", 0, 0);
        bool finished = false;
        Interlocked.Increment(ref bar.running);
        try
        {
            var result = await study(context with
            {
                Progress = progress => bar.Advance(cell, last, last = progress),
                Remark = bar.Remark,
            }).ConfigureAwait(false);
            finished = true;
            return result;
        }
        finally
        {
            bar.EndStudy(last, finished);
        }
    }

    public string Html() => running > 0
        ? $"<div class=\"lab-progress\"><progress value=\"{done}\" max=\"{total}\" aria-label=\"Runs done\"></progress>"
            + $"<span>{WebUtility.HtmlEncode(ToString())}</span></div>"
        : $"<div class=\"lab-progress\"><span class=\"muted\">{WebUtility.HtmlEncode(ToString())}</span></div>";

    public override string ToString() => remark is null ? Standing() : $"{Standing()}. {remark}";

    private string Standing()
    {
        string runs = Figures.Noun(total, "run"), about = estimates > 0 ? "about " : "";
        double seconds = clock.Elapsed.TotalSeconds;
        if (running == 0)
            return done == total ? $"{total:N0} {runs} in {Span(seconds)}" : $"Ended after {done:N0} of {about}{total:N0} {runs}";
        string left = done > 0 && done < total && seconds > 1 ? $", about {Span(Math.Ceiling(seconds / done * (total - done)))} left" : "";
        return $"{done:N0} of {about}{total:N0} {runs}{left}";
    }

    private static string Span(double seconds) => seconds switch
    {
        < 1 => $"{Math.Max(seconds, 0.01):0.##} s",
        < 100 => $"{seconds:0.#} s",
        < 6000 => $"{seconds / 60:0} min",
        _ => $"{seconds / 3600:0.#} h",
    };

    private void Advance(KernelInvocationContext cell, StudyProgress before, StudyProgress progress)
    {
        lock (gate)
        {
            Replace(before, progress);
            if (shown is null)
                shown = cell.Display(this);
            else if (progress.Done == before.Done || clock.Elapsed - shownAt > BetweenUpdates)
                shown.Update(this);
            else
                return;
            shownAt = clock.Elapsed;
        }
    }

    private void Remark(string sentence)
    {
        lock (gate)
        {
            remark = sentence;
            shown?.Update(this);
        }
    }

    private void Replace(StudyProgress before, StudyProgress now)
    {
        done += now.Done - before.Done;
        total += now.Total - before.Total;
        estimates += (now.TotalIsEstimate ? 1 : 0) - (before.TotalIsEstimate ? 1 : 0);
    }

    private void EndStudy(StudyProgress last, bool finished)
    {
        lock (gate)
        {
            if (finished)
                Replace(last, last with { Total = last.Done, TotalIsEstimate = false });
            Interlocked.Decrement(ref running);
            shown?.Update(this);
        }
    }
}
