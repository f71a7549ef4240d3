using System.Collections;
using System.Runtime.InteropServices;

namespace TrainNetLab.Host;

/// <summary>
/// Shares a hosted lab's cores among its users. Linux shares them among threads, so while several users are at work, the
/// kernels and runs of one who wants more than a share are confined to that many cores. It needs no privilege and no cgroup.
/// </summary>
internal sealed class CoreSharing(KernelPool kernels, EnginePool engines, ServeOptions options) : BackgroundService
{
    /// <summary>The size of glibc's <c>cpu_set_t</c>.</summary>
    private const int MaskBytes = 128;

    /// <summary>What a user wanted at one look counts for so much at the next, so that a short pause changes nothing.</summary>
    private const double Decay = 0.7;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(400);

    private readonly Dictionary<string, double> wanted = [];

    /// <summary>The processes that were confined at the last look.</summary>
    private HashSet<int> confined = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        byte[] mask = new byte[MaskBytes];
        if (sched_getaffinity(Environment.ProcessId, MaskBytes, mask) != 0)
            return;
        int[] cores = [.. new BitArray(mask).Cast<bool>().Index().Where(core => core.Item).Select(core => core.Index)];
        using var timer = new PeriodicTimer(BetweenLooks);
        while (await timer.WaitForNextTickAsync(stoppingToken))
            Share(cores);
    }

    private static void Confine(IEnumerable<int> threads, IEnumerable<int> cores)
    {
        byte[] mask = new byte[MaskBytes];
        foreach (int core in cores)
            mask[core / 8] |= (byte)(1 << (core % 8));
        // It fails only for a thread that has just ended.
        foreach (int thread in threads)
            _ = sched_setaffinity(thread, MaskBytes, mask);
    }

    [DllImport("libc")]
    private static extern int sched_getaffinity(int thread, nint bytes, [Out] byte[] mask);

    [DllImport("libc")]
    private static extern int sched_setaffinity(int thread, nint bytes, byte[] mask);

    private void Share(int[] cores)
    {
        var runs = engines.Processes().Select(run => (Workspace: options.WorkspaceOf(run.Owner), run.Process));
        var processes = kernels.Processes().Concat(runs)
            .Select(each => (User: Path.GetFileName(each.Workspace), each.Process)).ToList();
        if (confined.Count == 0 && processes.DistinctBy(each => each.User).Count() < 2)
            return;
        var trees = processes.ConvertAll(
            each => (each.User, each.Process, Threads: ProcessTree.ThreadsOf(each.Process).ToList()));

        foreach (string user in wanted.Keys.Union(trees.Select(tree => tree.User)).ToList())
        {
            int runnable = trees.Where(tree => tree.User == user).Sum(tree => tree.Threads.Count(thread => thread.IsRunnable));
            wanted[user] = Math.Max(Math.Min(runnable, cores.Length), wanted.GetValueOrDefault(user) * Decay);
        }
        var shares = CoreShares.Of(wanted.ToDictionary(user => user.Key, user => (int)Math.Round(user.Value)), cores.Length);

        var now = new HashSet<int>();
        foreach (var (user, process, threads) in trees.Where(tree => shares.ContainsKey(tree.User)))
        {
            Confine(threads.Select(thread => thread.Id), shares[user].Select(index => cores[index]));
            now.Add(process);
        }

        // An engine process that has gone idle must not pass its confinement on to its next user.
        var ours = processes.Select(each => each.Process).Concat(engines.IdleProcesses());
        foreach (int process in confined.Except(now).Intersect(ours))
            Confine(ProcessTree.ThreadsOf(process).Select(thread => thread.Id), cores);
        confined = now;
    }
}
