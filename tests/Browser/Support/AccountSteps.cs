namespace TrainNetLab.Browser.Tests;

/// <summary>What a tab does with a hosted lab's accounts.</summary>
internal static class AccountSteps
{
    private const string Password = "a long enough password";

    /// <summary>On the Users page, makes an invitation and returns its link.</summary>
    public static async Task<string> Invite(this Tab tab)
    {
        await tab.Click("Invite a user");
        string link = await tab.Dialog.Locator("input").InputValueAsync();
        await tab.Click("Close");
        return link;
    }

    /// <summary>Fills in an invitation's page.</summary>
    public static async Task<Tab> Join(this Tab tab, string name)
    {
        await tab.Fill("Name", name);
        await tab.Fill("New password", Password);
        await tab.Fill("The same again", Password);
        await tab.Click("Create account");
        await Expect(tab.Button("New notebook")).ToBeVisibleAsync();
        return tab;
    }

    public static async Task SignIn(this Tab tab, string name)
    {
        await tab.Fill("Name", name);
        await tab.Fill("Password", Password);
        await tab.Click("Sign in");
    }
}
