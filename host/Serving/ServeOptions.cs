using System.Globalization;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>How the notebook service is set up.</summary>
/// <param name="Folder">The workspace, or on a hosted lab the folder that holds one for each user.</param>
/// <param name="Lab">The silo and the store.</param>
internal sealed record ServeOptions(string Folder, LabOptions Lab)
{
    public IReadOnlyList<Uri> Urls { get; init; } = [new("http://127.0.0.1:0")];

    /// <summary>Signs in to a personal lab. On a hosted one it opens the health and metrics routes alone, and may be null.</summary>
    public string? Token { get; init; }

    /// <summary>The address that users type, if a proxy stands in front.</summary>
    public Uri? PublicUrl { get; init; }

    /// <summary>What confines kernels; null on a personal lab.</summary>
    public Sandbox? Sandbox { get; init; }

    public UserLimits Limits { get; init; } = new();

    /// <summary>How many warmed kernels wait in reserve.</summary>
    public int Reserves { get; init; } = 1;

    public string ExamplesFolder { get; init; } = Path.Combine(AppContext.BaseDirectory, "examples");

    public bool IsHosted => Sandbox is not null;

    public bool IsBehindTls => PublicUrl?.Scheme == Uri.UriSchemeHttps;

    /// <summary>A host's name in the spelling of DNS, with <c>xn--</c> for an international one; null if it has none.</summary>
    public static string? AsciiName(string host)
    {
        try
        {
            return new IdnMapping().GetAscii(host.ToLowerInvariant().Normalize());
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Whether a request's host is the public one. ASP.NET Core gives an international name in Unicode.</summary>
    public bool IsPublicHost(string host) => PublicUrl is { } url && AsciiName(host) is { } name && name == AsciiName(url.Host);

    /// <summary>Names that differ only in case are one account, so they are one folder.</summary>
    public string WorkspaceOf(string owner) => IsHosted ? Path.Combine(Folder, owner.ToLowerInvariant()) : Folder;
}

/// <summary>What each user may have.</summary>
internal sealed record UserLimits
{
    public int Kernels { get; init; } = 32;

    /// <summary>How large the notebooks that are open at once may be, together.</summary>
    public long OpenBytes { get; init; } = 200_000_000;

    public TimeSpan IdleTimeout { get; init; } = TimeSpan.FromHours(8);
}
