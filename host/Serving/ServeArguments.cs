using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;

namespace TrainNetLab.Host;

/// <summary>The arguments of <c>serve</c>, and their checks.</summary>
internal sealed class ServeArguments
{
    private const int FirstPort = 8470;

    private readonly Argument<string?> folder = new("FOLDER")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The workspace. Default: TrainNetLab in your home folder. With --hosted, it holds a folder for each user.",
    };

    private readonly Option<string?> urls =
        Text("--urls", "URL", $"Where to listen. Default: http://127.0.0.1:{FirstPort}, or the next free port.");

    private readonly Option<string?> token =
        Text("--token", "T", "The secret that signs in. Default: a random one. With --hosted, it opens /health and /metrics alone.");

    private readonly Option<string?> publicUrl =
        Text("--public-url", "URL", "The address that users type, if a proxy stands in front, such as https://lab.example.org.");

    private readonly Option<string?> idleTimeout =
        Text("--idle-timeout", "T", "How long a kernel may lie idle before it is ended. Default: 8 h; with --hosted, 1 h.");

    private readonly Option<bool> hosted = new("--hosted")
    {
        Description = "Serve a group: accounts, a workspace each, and kernels in a sandbox. Needs Linux and bubblewrap.",
    };

    private readonly Option<int?> kernels = Number("--kernels", "The most kernels that one user may have. Default: 32; with --hosted, 3.");
    private readonly Option<int?> reserves = Number("--reserves", "The most warmed kernels that wait. Default: 1; with --hosted, 4.");
    private readonly Option<int?> runs = Number("--queued-runs", "With --hosted, the most runs one user may have waiting. Default: 20000.");
    private readonly Option<string?> memory =
        Text("--memory", "SIZE", "With --hosted, the memory of each kernel and run. Default: 2 GB.");
    private readonly Option<string?> disk = Text("--disk", "SIZE", "With --hosted, the size of each workspace. Default: 1 GB.");
    private readonly ClusterArguments cluster;

    public ServeArguments(Command command)
    {
        command.Add(folder);
        foreach (var option in new Option[] { urls, token, publicUrl, idleTimeout, kernels, reserves, hosted, runs, memory, disk })
            command.Add(option);
        cluster = new ClusterArguments(command);
    }

    public ServeOptions Read(ParseResult parsed)
    {
        bool isHosted = parsed.GetValue(hosted);
        Option[] forHosts = [runs, memory, disk];
        if (!isHosted && forHosts.FirstOrDefault(given => parsed.GetResult(given) is not null) is { } stray)
            throw new InputException($"{stray.Name} is for a hosted lab. Add --hosted, or leave it out.");
        var lab = cluster.Read(parsed);
        var usual = isHosted ? new UserLimits { Kernels = 3, IdleTimeout = TimeSpan.FromHours(1) } : new UserLimits();
        if (isHosted)
            lab = lab with { MostQueuedRuns = AtLeast(1, parsed, runs) ?? 20_000 };
        return new ServeOptions(ReadFolder(parsed, isHosted), lab)
        {
            Urls = ReadUrls(parsed.GetValue(urls) ?? $"http://127.0.0.1:{FreePort()}"),
            Token = ReadToken(parsed.GetValue(token)) ?? (isHosted ? null : RandomNumberGenerator.GetHexString(48, lowercase: true)),
            PublicUrl = parsed.GetValue(publicUrl) is { } text ? ReadPublicUrl(text) : null,
            Sandbox = isHosted ? ReadSandbox(parsed) : null,
            Reserves = AtLeast(0, parsed, reserves) ?? (isHosted ? 4 : 1),
            Limits = new UserLimits
            {
                Kernels = AtLeast(1, parsed, kernels) ?? usual.Kernels,
                IdleTimeout = parsed.GetValue(idleTimeout) is { } idle ? ReadTimeout(idle) : usual.IdleTimeout,
            },
        };
    }

    private static Option<string?> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static Option<int?> Number(string name, string description) => new(name) { HelpName = "N", Description = description };

    private static int? AtLeast(int least, ParseResult parsed, Option<int?> option) => parsed.GetValue(option) < least
        ? throw new InputException($"{option.Name} is {parsed.GetValue(option)}. Give {least} or more.")
        : parsed.GetValue(option);

    private static long? ReadSize(ParseResult parsed, Option<string?> option, Size least) =>
        parsed.GetValue(option) is not { } text ? null
        : Quantity(option, text, Size.Parse).Bytes is var bytes && bytes >= least.Bytes ? bytes
        : throw new InputException($"{option.Name} is {text}, which is too little to work with. Give at least {least}.");

    private static T Quantity<T>(Option option, string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (InputException e)
        {
            throw new InputException($"{option.Name}: {e.Message}");
        }
    }

    private static string? ReadToken(string? text) => text is null || text.Length > 0 && text.All(c => c is > ' ' and <= '~')
        ? text
        : throw new InputException("--token must be one or more ASCII letters, digits or signs. Leave it out to get a random one.");

    private static Uri ReadUrl(string text, Option option, string example) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new InputException($"{option.Name} is \"{text}\". Give a scheme, a host and a port alone, such as {example}.");

    private static int FreePort()
    {
        for (int port = FirstPort; port < FirstPort + 50; port++)
        {
            using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // Taken, so try the next.
            }
        }
        return 0;
    }

    /// <summary>An international name becomes the ASCII that browsers send.</summary>
    private Uri ReadPublicUrl(string text)
    {
        var url = ReadUrl(text, publicUrl, "https://lab.example.org");
        return url.HostNameType is UriHostNameType.IPv4 or UriHostNameType.IPv6 ? url
            : ServeOptions.AsciiName(url.Host) is { } name ? new UriBuilder(url) { Host = name }.Uri
            : throw new InputException($"--public-url names \"{url.Host}\", which cannot be a host's name. Check its spelling.");
    }

    private TimeSpan ReadTimeout(string text) => Quantity(idleTimeout, text, Time.Parse).TotalSeconds is >= 1 and var seconds
        ? TimeSpan.FromSeconds(seconds)
        : throw new InputException($"--idle-timeout is {text}. Give 1 s or more.");

    private List<Uri> ReadUrls(string list) => [.. list.Split(';').Select(text =>
    {
        const string Any = "//0.0.0.0";
        string everywhere = text.Replace("//*", Any, StringComparison.Ordinal).Replace("//+", Any, StringComparison.Ordinal);
        var url = ReadUrl(everywhere, urls, $"http://127.0.0.1:{FirstPort}");
        if (url.Scheme == Uri.UriSchemeHttps)
            throw new InputException("The lab does not speak TLS itself. Put a proxy in front of it, and name that with --public-url.");
        // Kestrel would take any other name to mean every interface.
        if (url.HostNameType == UriHostNameType.Dns && url.Host != "localhost")
            throw new InputException($"--urls names \"{url.Host}\". Give an IP address to listen on, and the name with --public-url.");
        return url is { Host: "localhost", Port: 0 } ? new Uri("http://127.0.0.1:0") : url;
    })];

    private Sandbox ReadSandbox(ParseResult parsed)
    {
        var usual = new Sandbox();
        return usual with
        {
            MemoryBytes = ReadSize(parsed, memory, new Size(500_000_000)) ?? usual.MemoryBytes,
            DiskBytes = ReadSize(parsed, disk, new Size(20_000_000)) ?? usual.DiskBytes,
        };
    }

    private string ReadFolder(ParseResult parsed, bool isHosted)
    {
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        string path = parsed.GetValue(folder) ?? Path.Combine(home, isHosted ? "TrainNetLab-users" : "TrainNetLab");
        // An argument takes any word that no option claims, a misspelt option included.
        if (path.StartsWith('-'))
            throw new InputException($"\"{path}\" is not an option of \"serve\". Add --help to see them.");
        if (File.Exists(path))
            throw new InputException($"\"{path}\" is a file. Name the folder that it is in.");
        try
        {
            return Path.TrimEndingDirectorySeparator(isHosted ? PrivateFolder.Create(path) : Directory.CreateDirectory(path).FullName);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"\"{path}\" cannot be the workspace. {e.Message}");
        }
    }
}
