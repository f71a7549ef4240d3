using System.Globalization;

namespace TrainNetLab.Host;

/// <summary>What a process and its descendants use, as Linux tells it.</summary>
internal readonly record struct ProcessTree(long MemoryBytes, int Threads)
{
    public static bool IsAvailable => File.Exists("/proc/thread-self/children");

    public static ProcessTree Measure(int root)
    {
        var sum = new ProcessTree();
        foreach (string[] threads in Walk(root))
        {
            // Any thread tells of the whole process, except a first thread that has ended.
            long memory = threads.Select(thread => Tolerate(() => File.ReadAllLines($"{thread}/status")).Sum(MemoryIn))
                .FirstOrDefault(bytes => bytes > 0);
            sum = new ProcessTree(sum.MemoryBytes + memory, sum.Threads + threads.Length);
        }
        return sum;
    }

    /// <summary>Each thread of the tree, and whether it is running or waiting for a core.</summary>
    public static IEnumerable<(int Id, bool IsRunnable)> ThreadsOf(int root) =>
        Walk(root).SelectMany(threads => threads).Select(thread => (
            int.Parse(Path.GetFileName(thread), CultureInfo.InvariantCulture),
            // The state follows the thread's name, which is in brackets and may hold anything.
            Tolerate(() => File.ReadAllText($"{thread}/stat").Split(") ")) is [.., ['R', ..]]));

    /// <summary>
    /// The folders of each process's threads. An orphan in a sandbox passes to the sandbox's first process, so none
    /// leaves the tree.
    /// </summary>
    private static IEnumerable<string[]> Walk(int root)
    {
        var pending = new Queue<string>([$"{root}"]);
        while (pending.TryDequeue(out string? process))
        {
            string[] threads = Tolerate(() => Directory.GetDirectories($"/proc/{process}/task"));
            var children = threads.SelectMany(thread => Tolerate(() => File.ReadAllText($"{thread}/children").Split(' ')));
            foreach (string child in children.Where(id => id.Length > 0))
                pending.Enqueue(child);
            yield return threads;
        }
    }

    private static long MemoryIn(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) switch
    {
        ["VmRSS:" or "VmSwap:", var kibibytes, "kB"] => 1024 * long.Parse(kibibytes, CultureInfo.InvariantCulture),
        _ => 0,
    };

    /// <summary>A process may end while it is being read.</summary>
    private static string[] Tolerate(Func<string[]> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
