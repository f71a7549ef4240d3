namespace TrainNetLab.Host.Tests.Service;

public sealed class PublicUrlTests
{
    /// <summary>Browsers send the name in ASCII, however it was typed. The requests go to the lab on loopback.</summary>
    [Theory]
    [InlineData("https://Bücher.example:8443")]
    [InlineData("https://BÜCHER.example:8443")]
    [InlineData("https://xn--bcher-kva.example:8443")]
    public async Task An_international_name_is_accepted_in_either_spelling_and_no_other_name_is(string publicUrl)
    {
        const string Ascii = "xn--bcher-kva.example:8443";
        using var folder = new TempFolder();
        var command = new System.CommandLine.Command("serve");
        var given = new ServeArguments(command)
            .Read(command.Parse([folder.Path, "--urls", "http://127.0.0.1:0", "--public-url", publicUrl]));
        await using var lab = new PersonalLab { Changes = options => options with { PublicUrl = given.PublicUrl } };
        await lab.InitializeAsync();

        Assert.Equal($"https://{Ascii}/", lab.Server.Address.ToString());
        Assert.Equal(200, await StatusAsync(Ascii, $"https://{Ascii}"));
        Assert.Equal(400, await StatusAsync("xn--bcher-kvb.example:8443", $"https://{Ascii}"));
        Assert.Equal(403, await StatusAsync(Ascii, "https://bucher.example:8443"));

        async Task<int> StatusAsync(string host, string origin) =>
            (await lab.Stranger().TryAsync("GET", "/api/session", null, ("Host", host), ("Origin", origin))).Status;
    }
}
