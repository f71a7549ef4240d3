using System.Security.Cryptography;

namespace TrainNetLab.Host;

/// <summary>
/// Notes the results that a cell computes or shows, the files that it reads, and the corrections that it meets.
/// </summary>
internal sealed class CellRecorder : IDisposable
{
    private const int MostEntries = 1000;

    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, string> results = [];
    private readonly SortedDictionary<string, string> inputs = new(StringComparer.Ordinal);
    private readonly HashSet<string> written = [];
    private readonly HashSet<Correction> corrections = [];
    private readonly SystemFiles system;
    private readonly string folder;
    private readonly string code;
    private bool missedInputs = !FileHooks.TryInstall();

    public CellRecorder(string folder, string code)
    {
        (this.folder, this.code, system) = (folder, code, new SystemFiles(folder));
        FileHooks.Opening += OnOpening;
        InputFile.Read += OnRead;
        Correction.Noted += OnCorrection;
    }

    public void Add(IResult result)
    {
        string fingerprint = result.Fingerprint;
        lock (gate)
        {
            if (results.Count < MostEntries)
                results.TryAdd(fingerprint, result.GetType().Name.Split('`')[0]);
        }
    }

    public CellOutcome Outcome(CellStatus status)
    {
        lock (gate)
        {
            return new CellOutcome(
                status,
                [.. results.Select(result => new RecordedResult(result.Value, result.Key))],
                [.. inputs.Where(input => IsStillThere(input.Key)).Select(input => new RecordedInput(input.Key, input.Value))])
            {
                SourceHash = NotebookRecord.HashOfSource(code),
                MissedInputs = missedInputs,
                Corrections = [.. corrections],
            };
        }
    }

    public void Dispose()
    {
        FileHooks.Opening -= OnOpening;
        InputFile.Read -= OnRead;
        Correction.Noted -= OnCorrection;
    }

    /// <summary>Null if the file cannot be read, and empty if it is too large for any share.</summary>
    private static byte[]? Hash(string path)
    {
        try
        {
            var file = new FileInfo(path);
            long length = (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
            // Pipes and devices have no length, and what is read from one here would be lost to the cell.
            if (length is 0 or > Snapshot.LargestBytes)
                return length == 0 ? SHA256.HashData([]) : [];
            using var content = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return SHA256.HashData(content);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private void OnOpening(string path, FileMode mode, FileAccess access)
    {
        string real = RealOf(path);
        if (system.Holds(real))
            return;
        if (access.HasFlag(FileAccess.Read) && mode is FileMode.Open or FileMode.OpenOrCreate)
            AddInput(real, () => Hash(path));
        lock (gate)
        {
            if (access.HasFlag(FileAccess.Write))
                written.Add(real);
        }
    }

    private void OnRead(string path, byte[] content) => AddInput(RealOf(path), () => SHA256.HashData(content));

    private void OnCorrection(Correction correction)
    {
        lock (gate)
            corrections.Add(correction);
    }

    private static string RealOf(string path) => FileHooks.Scratch?.RealOf(path) ?? path;

    /// <summary>A file that the cell has removed again was its scratch.</summary>
    private bool IsStillThere(string name)
    {
        string real = Path.GetFullPath(name, folder);
        return File.Exists(FileHooks.Scratch?.ToRead(real) ?? real);
    }

    /// <summary>What the cell wrote itself, and then read back, is no input.</summary>
    private void AddInput(string path, Func<byte[]?> hash)
    {
        string name = Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
        lock (gate)
        {
            if (written.Contains(path) || inputs.ContainsKey(name))
                return;
            if (inputs.Count == MostEntries)
                missedInputs = true;
            else if (hash() is { } found)
                inputs.Add(name, Convert.ToHexStringLower(found));
        }
    }
}
