namespace TrainNetLab.Host;

/// <summary>Tells the files that a kernel uses for itself, such as assemblies and packages, from a notebook's data.</summary>
/// <param name="notebookFolder">Wherever this lies, what is beside the notebook is data.</param>
internal sealed class SystemFiles(string notebookFolder)
{
    private static readonly string Home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);

    private static readonly string[] Folders =
    [
        KernelProcess.DotnetRoot, AppContext.BaseDirectory, "/proc", "/sys", "/dev", "/etc", "/usr/lib", "/usr/share",
        .. new[] { ".nuget", ".dotnet", ".packagemanagement" }.Select(name => Path.Join(Home, name)),
    ];

    private readonly string[] folders = [.. Folders.Where(folder => !IsWithin(folder, notebookFolder))];

    public static bool IsWithin(string folder, string path) =>
        Path.Join(path, " ").StartsWith(Path.Join(folder, " ")[..^1], StringComparison.Ordinal);

    public bool Holds(string path) => folders.Any(folder => IsWithin(folder, path));
}
