using System.Text.RegularExpressions;

namespace TrainNetLab.Browser.Tests;

public sealed class LosingNothingTests(Stage stage) : BrowserTest(stage)
{
    [Fact]
    public async Task Two_tabs_stay_in_step_through_edits_and_a_rename()
    {
        var one = await Open([Code("// old")]);
        var two = await one.Twin();

        await one.Write(1, "// from one");
        await Expect(two.Sources).ToHaveTextAsync(["// from one"]);
        await two.Source(1).ClickAsync();
        await two.Press("Escape b Enter");
        await two.Type("// from two");
        await Expect(one.Sources).ToHaveTextAsync(["// from one", "// from two"]);
        await one.Choose("Notebook actions", "Rename");
        await one.Fill("Name", "In step #2");
        await one.Click("Rename");
        await Expect(two.Page).ToHaveURLAsync(new Regex("/notebooks/In%20step%20%232.ipynb$"));
        await two.Write(2, "// renamed");

        await Expect(one.Source(2)).ToHaveTextAsync("// renamed");
        await two.Saved();
        Assert.Equal(["// from one", "// renamed"], two.SourcesOnDisk(Lab));
    }

    [Fact]
    public async Task An_edit_on_disk_is_shown_and_the_history_brings_back_the_version_before()
    {
        var tab = await Open([Code("// first")]);
        await tab.Write(1, "// mine");
        await tab.Saved();

        File.WriteAllText(Lab[tab.Path], File.ReadAllText(Lab[tab.Path]).Replace("// mine", "// from an editor"));

        await Expect(tab.Sources).ToHaveTextAsync(["// from an editor"]);
        await Expect(tab.Alerts).ToContainTextAsync("changed on disk");
        await tab.Choose("Notebook actions", "History");
        await Expect(tab[".preview"]).ToContainTextAsync("// mine");
        await tab.Click("Restore this version");
        await Expect(tab.Sources).ToHaveTextAsync(["// mine"]);
        await tab.Click("Undo");
        await Expect(tab.Sources).ToHaveTextAsync(["// from an editor"]);
    }

    [Fact]
    public async Task A_killed_lab_loses_nothing_and_a_stale_tab_overwrites_nothing()
    {
        var lab = await UseOwnLab(LabProcess.Start("--token", "the-same-after-a-restart", "--reserves", "0"));
        var tab = await Open([Code("// a"), Code("// b"), Code("// c")]);
        await tab.GoWithoutHelp();
        await tab.Write(1, "// acknowledged");
        await tab.Saved();

        await lab.Kill();
        await Expect(tab.Alerts).ToContainTextAsync("cannot be reached");
        await tab.Write(2, "// typed meanwhile");
        await tab.Press("Escape b Enter");
        await tab.Type("// in a new cell");
        await tab.Write(4, "// stale");
        await Expect(tab[".save-status"]).ToHaveTextAsync("Not saved");
        File.WriteAllText(Lab[tab.Path], File.ReadAllText(Lab[tab.Path]).Replace("// c", "// newer"));
        await lab.Launch();

        string[] all = ["// acknowledged", "// typed meanwhile", "// in a new cell", "// newer", "// stale"];
        await Expect(tab.Sources).ToHaveTextAsync(all);
        await tab.Saved();
        Assert.Equal(all, tab.SourcesOnDisk(Lab));
    }

    [Fact]
    public async Task A_full_disk_is_shown_until_there_is_room_and_then_the_text_is_saved()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The small disk is a file system that bubblewrap mounts.");
        await UseOwnLab(LabProcess.StartOnSmallDisk(4_000_000));
        var tab = await OpenHome();
        await tab.Click("New notebook");
        await Expect(tab.Source(1)).ToBeFocusedAsync();
        await tab.Press("Escape r");
        await tab.Saved();
        var api = tab.Page.APIRequest;
        await api.PostAsync("/api/files", new() { DataObject = new { folder = "", kind = "folder", name = "ballast" } });
        for (int size = 1 << 21; size >= 1 << 14; size /= 2)
            await api.PostAsync("/api/files/upload?path=ballast/b.bin", new() { DataByte = new byte[size] });
        string text = new('x', 50_000);

        await tab.Write(1, text);

        await Expect(tab.Alerts).ToContainTextAsync("disk is full");
        await Expect(tab[".save-status"]).ToHaveTextAsync("Not saved");
        await api.DeleteAsync("/api/files?path=ballast");
        await api.DeleteAsync("/api/trash");
        await tab.Saved();
        await Expect(tab.Alerts).ToBeHiddenAsync();
        Assert.Contains(text, await (await api.GetAsync($"/api/files/download?path={tab.Path}")).TextAsync());
    }

    [Fact]
    public async Task A_damaged_notebook_gets_a_message_and_is_left_alone()
    {
        const string Damaged = """{ "cells": [ { "cell_type": """;
        File.WriteAllText(Lab["damaged.ipynb"], Damaged);
        var tab = await OpenHome();

        await tab.Link("damaged.ipynb").ClickAsync();

        await Expect(tab["main .notice"]).ToContainTextAsync("JSON");
        Assert.Equal(Damaged, File.ReadAllText(Lab["damaged.ipynb"]));
    }

    [Fact]
    public async Task A_text_file_that_changed_elsewhere_is_not_overwritten_unasked()
    {
        File.WriteAllText(Lab["contested.yaml"], "seed: 1");
        var tab = await Visit($"/edit/contested.yaml{Lab.Printed.Query}");
        await tab[".cm-content"].ClickAsync();
        await tab.Page.Context.SetOfflineAsync(true);
        await tab.Press("ControlOrMeta+End");
        await tab.Type("00");

        File.WriteAllText(Lab["contested.yaml"], "seed: 2");
        await tab.Page.Context.SetOfflineAsync(false);

        await Expect(tab.Button("Keep mine")).ToBeVisibleAsync();
        Assert.Equal("seed: 2", File.ReadAllText(Lab["contested.yaml"]));
        await tab.Click("Keep mine");
        await Expect(tab.Button("Keep mine")).ToBeHiddenAsync();
        await tab.Saved();
        Assert.Equal("seed: 100", File.ReadAllText(Lab["contested.yaml"]));
    }
}
