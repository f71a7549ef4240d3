using Microsoft.AspNetCore.Identity;

namespace TrainNetLab.Host;

internal enum LockCause { Administrator, WrongPasswords }

/// <summary>Identity knows one kind of lock, with an end. An administrator's is the one that never ends.</summary>
internal static class Locks
{
    public static DateTimeOffset Never { get; } = new(9999, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static LockCause? Of(IdentityUser user) => user.LockoutEnd == Never ? LockCause.Administrator
        : user.LockoutEnd > DateTimeOffset.UtcNow ? LockCause.WrongPasswords : null;

    public static RefusalException Refusal(IdentityUser user) => RefusalException.TooMany(Of(user) == LockCause.Administrator
        ? "An administrator has locked this account. It stays locked until one of them unlocks it."
        : $"There were too many wrong passwords. Try again in {AccountSetup.LockOutMinutes} minutes, or ask an administrator.");
}
