using System.CommandLine;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary><c>trainnetlab reset-password</c>: the way back in for a hosted lab's only administrator. The lab may be running.</summary>
internal static class ResetPasswordCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "The user." };
        var command = new Command("reset-password", "Print a link at which a hosted lab's user sets a new password.") { name };
        command.SetAction(async (parsed, _) =>
        {
            var link = await ResetAsync(parsed.GetRequiredValue(name), LabOptions.DefaultDataFolder);
            Console.WriteLine($"Within a day, open the lab's address with this path: {link.Path}");
            return CommandLine.Success;
        });
        return command;
    }

    private static async Task<InvitationLink> ResetAsync(string name, string dataFolder)
    {
        if (!File.Exists(AccountSetup.DatabaseIn(dataFolder)))
            throw new InputException($"There are no accounts in {dataFolder}. Run this as the lab's user, with its TRAINNETLAB_DATA.");
        var services = new ServiceCollection();
        services.AddAccountStore(dataFolder);
        await using var provider = services.BuildServiceProvider();
        await AccountDatabase.PrepareAsync(provider);
        try
        {
            return await provider.GetRequiredService<Invitations>().ResetAsync(name, Invitations.Operator);
        }
        catch (RefusalException refusal)
        {
            throw new InputException(refusal.Message);
        }
    }
}
