using System.Runtime;

namespace TrainNetLab.Host;

/// <summary>
/// Has the runtime compile, on a spare core, the methods that the last process of this kind needed. Generic code cannot be compiled at
/// build time, and is most of what a short command waits for.
/// </summary>
internal sealed class StartupProfile : IDisposable
{
    /// <summary>
    /// The runtime writes its record by itself after 12 s, and a process that was then killed would leave the file behind.
    /// </summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

    private readonly string shared, own;
    private readonly Timer timer;
    private int isSaved;

    private StartupProfile(string folder, string kind)
    {
        // Each process records in a file of its own, since two that wrote to one would spoil it.
        (shared, own) = (Path.Combine(folder, kind), Path.Combine(folder, $"{kind}.{Path.GetRandomFileName()}"));
        Directory.CreateDirectory(folder);
        if (File.Exists(shared))
            File.Copy(shared, own);
        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        File.Delete(own);
        timer = new Timer(_ => Dispose(), null, Longest, Timeout.InfiniteTimeSpan);
    }

    /// <summary>Null where the user has no cache folder that can be written.</summary>
    public static StartupProfile? Start(string kind)
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string cache = Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is [_, ..] given ? given : Path.Combine(home, ".cache");
        try
        {
            return Path.IsPathRooted(cache) ? new StartupProfile(Path.Combine(cache, "trainnetlab"), kind) : null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Keeps what has been recorded for the next process.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref isSaved, 1) == 1)
            return;
        timer.Dispose();
        ProfileOptimization.StartProfile(null);
        try
        {
            File.Move(own, shared, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // On one core the runtime records nothing.
        }
    }
}
