namespace TrainNetLab.Browser.Tests;

[Collection(Stage.Apart)]
public sealed class AccountTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task Tabs_left_open_by_one_user_never_act_as_the_next_and_carry_on_for_their_own()
    {
        var ada = await StartAsAda();
        await ada.Page.GotoAsync("/users");
        var bob = await (await Visit(await ada.Invite())).Join("bob");
        await bob.GoWithoutHelp();
        await bob.Click("New notebook");
        await bob.Write(1, "// Bob's");
        await bob.Saved();
        foreach (string user in (string[])["ada", "bob"])
            File.WriteAllText(Lab[$"{user}/notes.txt"], "");
        await ada.Page.GotoAsync("/");
        var (notebook, text, list) = (await ada.Twin(), await ada.Twin(), await ada.Twin());
        await notebook.GoWithoutHelp();
        await notebook.Click("New notebook");
        await notebook.Saved();
        // The same file under both names, so that even its cell's id is the same.
        File.Copy(Lab["bob/Untitled.ipynb"], Lab["ada/Untitled.ipynb"], overwrite: true);
        await Expect(notebook.Source(1)).ToHaveTextAsync("// Bob's");
        await text.Link("notes.txt").ClickAsync();
        await Expect(text[".cm-content"]).ToBeVisibleAsync();

        await ada.Choose("ada", "Sign out");
        await ada.SignIn("bob");
        await Expect(ada.Button("bob")).ToBeVisibleAsync();
        await notebook.Write(1, "// Ada's secret");
        await text[".cm-content"].FillAsync("Ada's secret");
        await list.Click("New notebook");

        await Expect(notebook[".signed-out"]).ToContainTextAsync("once you sign in as ada");
        await Expect(text[".signed-out"]).ToBeVisibleAsync();
        await Expect(list["h1"]).ToHaveTextAsync("Sign in");
        await notebook.Audit();
        await notebook.Click("Sign in again");
        await notebook.SignIn("ada");
        await notebook.Saved();
        await Expect(text[".signed-out"]).ToHaveCountAsync(0);
        await text.Saved();
        Assert.Single(Directory.GetFiles(Lab["bob"], "Untitled*"));
        foreach (string name in (string[])["Untitled.ipynb", "notes.txt"])
        {
            Assert.Contains("secret", File.ReadAllText(Lab[$"ada/{name}"]));
            Assert.DoesNotContain("secret", File.ReadAllText(Lab[$"bob/{name}"]));
        }
    }

    [Fact]
    public async Task An_administrator_withdraws_a_link_and_locks_a_user_who_is_told_why_on_signing_in_again()
    {
        var ada = await StartAsAda();
        await ada.Link("Users").ClickAsync();
        var bob = await (await Visit(await ada.Invite())).Join("bob");
        string regretted = await ada.Invite();
        await Expect(ada[".open-links tr"]).ToContainTextAsync(["made by ada"]);
        await Expect(ada[".open-links tr"]).ToHaveCountAsync(1);
        await ada.Audit();
        await ada.Click("Withdraw");
        await ada.Click("Withdraw");
        await Expect(ada[".open-links"]).ToHaveCountAsync(0);

        await ada["tr:has-text('bob') button:has(:text-is('Lock'))"].ClickAsync();
        await Expect(ada.Dialog).ToContainTextAsync("Lock bob?");
        await bob.Link("Shared").ClickAsync();
        await Expect(bob[".empty"]).ToBeVisibleAsync();
        await ada.Click("Lock");
        await Expect(ada["tr:has-text('bob')"]).ToContainTextAsync("locked by an administrator");

        await bob.Page.EvaluateAsync("dispatchEvent(new Event('focus'))");
        await Expect(bob["main"]).ToContainTextAsync("Your sign-in has ended");
        await bob.SignIn("bob");
        await Expect(bob["main"]).ToContainTextAsync("An administrator has locked this account");
        await ada.Click("Unlock");
        await Expect(ada.Button("Unlock")).ToHaveCountAsync(0);
        await bob.SignIn("bob");
        await Expect(bob["h1"]).ToHaveTextAsync("Shared");
        await bob.Page.GotoAsync(regretted);
        await Expect(bob["h1"]).ToHaveTextAsync("This link does not work");
    }

    private async Task<Tab> StartAsAda()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A hosted lab needs Linux.");
        await UseOwnLab(LabProcess.Start("--hosted", "--reserves", "0"));
        return await (await OpenHome()).Join("ada");
    }
}
