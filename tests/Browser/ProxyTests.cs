using System.Text.Json;
using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

[Collection(Stage.Apart)]
public sealed class ProxyTests(Stage stage)
{
    [Fact]
    public async Task Behind_the_manuals_TLS_proxy_a_restart_resumes_a_study_and_keeps_the_list()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A hosted lab needs Linux.");
        await using var lab = new ProxiedLab();
        await lab.Start();
        var chief = await Join(lab, lab.Printed.ToString(), "chief");
        await using var chiefsWindow = chief.Page.Context;
        await chief.Page.GotoAsync("/users");
        var ada = await Join(lab, await chief.Invite(), "ada");
        await using var adasWindow = ada.Page.Context;
        Assert.All(await adasWindow.CookiesAsync(), cookie => Assert.True(cookie.Secure));

        string[] cells = [Snippets.SmallStudy, Snippets.EndlessStudy];
        File.WriteAllText(lab["ada/long run.ipynb"], JsonSerializer.Serialize(
            new { nbformat = 4, nbformat_minor = 4, cells = cells.Select(source => new { cell_type = "code", source }) }));
        await ada.Page.GotoAsync("/notebooks/long run.ipynb");
        await ada.Click("Run all");
        await chief.Page.GotoAsync("/studies");
        var rows = chief[".studies tr"];
        await Expect(rows.First).ToContainTextAsync(new Regex(@"[1-9]\d* of 5,000 runs"));

        await lab.Restart();

        await Expect(rows).ToContainTextAsync([
            new Regex("long run.ipynb · by ada · .* resumed after a restart.* from the store.* left"),
            new Regex("3 of 3 runs.*Done")]);
        await Expect(rows.Locator("a")).ToHaveCountAsync(0);
        await ada.Page.GotoAsync("/studies");
        await ada.Link("long run.ipynb").First.ClickAsync();
        await ada.Run(1);
        await Expect(rows).ToHaveCountAsync(3);
        await Expect(rows.Nth(1)).ToContainTextAsync(new Regex("3 of 3 runs, 3 from the store.*Done"));

        await chief.Click("Cancel");
        await Expect(chief.Dialog).ToContainTextAsync("Cancel ada's study?");
        await chief.Click("Cancel study");
        await Expect(rows.First).ToContainTextAsync("Cancelled");
    }

    private async Task<Tab> Join(ProxiedLab lab, string invitation, string name)
    {
        var window = await stage.NewWindow(lab);
        var tab = new Tab(window.Pages[0]);
        var devTools = await window.NewCDPSessionAsync(tab.Page);
        await devTools.SendAsync("Security.setIgnoreCertificateErrors", new() { ["ignore"] = true });
        await tab.Page.GotoAsync(invitation);
        return await tab.Join(name);
    }
}
