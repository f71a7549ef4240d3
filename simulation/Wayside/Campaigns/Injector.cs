namespace TrainNetLab.Wayside;

/// <summary>The channels of one stream, one for each redundant path, and the observer of that stream.</summary>
internal sealed record Target(Observer Observer, IReadOnlyList<FaultyChannel> Channels);

/// <summary>
/// Injects a campaign's faults one at a time, the threats in turn, each with random details. It waits until the protocol has
/// recovered from one before it injects the next, so that every outcome has one cause.
/// </summary>
/// <param name="campaign">How many faults to inject, and of which threats.</param>
/// <param name="cycle">The time between two messages of a stream.</param>
/// <param name="random">The source of the details.</param>
internal sealed class Injector(Campaign campaign, Time cycle, RandomSource random)
{
    /// <summary>A protocol whose defences are off may never recover, and the campaign must still end.</summary>
    private const int TimeoutsOfPatience = 8;

    private const int LongestBurst = 128;
    private const int MostScatteredBits = 16;

    private readonly IReadOnlyList<Threat> threats = campaign.ThreatsInjected;
    private Injection? current;
    private Time armedAt;
    private int injected;

    /// <summary>Whether the last fault has been injected and has run its course.</summary>
    public bool IsDone { get; private set; }

    /// <summary>Whether it has ever held a fault back because no data was arriving.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>Call once a cycle, before the cycle's frames are sent.</summary>
    /// <param name="now">The time.</param>
    /// <param name="targets">The streams, of which each fault strikes one.</param>
    /// <param name="hasRecovered">False while a redundant path is still out of use, which no observer can see.</param>
    public void Tick(Time now, IReadOnlyList<Target> targets, bool hasRecovered = true)
    {
        if (IsDone || !HasSettled(now, targets, hasRecovered))
            return;
        foreach (var settled in targets)
            settled.Observer.CloseCase();
        IsDone = injected == campaign.Faults;
        if (IsDone)
            return;
        var target = targets[(int)random.Below(targets.Count)];
        current = DrawInjection(threats[injected++ % threats.Count], target.Observer.Timeout);
        armedAt = now;
        // Half of the faults strike every path at once; redundancy would otherwise hide them from the safety checks.
        var channels = random.Chance(0.5) ? target.Channels : [target.Channels[(int)random.Below(target.Channels.Count)]];
        foreach (var channel in channels)
            channel.Arm(current);
    }

    private bool HasSettled(Time now, IReadOnlyList<Target> targets, bool hasRecovered)
    {
        if (hasRecovered && targets.All(target => target.Observer.CleanRun > 0 && target.Channels.All(c => c.IsIdle)))
            return true;
        var since = current is null || current.Until < armedAt ? armedAt : current.Until;
        if (now - since <= targets[0].Observer.Timeout * TimeoutsOfPatience)
            return false;
        // Where no data flows every fault is harmless, and the campaign could not fail.
        if (current is null)
        {
            throw new InputException(
                $"{campaign.Name} does not work even before the first fault. Run its connection or system alone to see why.");
        }
        bool mayGoOn = injected == campaign.Faults || targets.All(target => target.Observer.IsReceiving(now));
        HasStalled |= !mayGoOn;
        return mayGoOn;
    }

    private Injection DrawInjection(Threat threat, Time timeout) => campaign.Kind switch
    {
        CampaignKind.TwoFaults =>
            new(Draw(threat, timeout)) { Companion = Draw(threats[(int)random.Below(threats.Count)], timeout) },
        CampaignKind.CreepingDelay => new(DrawCreep(timeout)),
        _ => new(Draw(threat, timeout)),
    };

    /// <summary>
    /// Each frame is later than the last by a twentieth to a half of a cycle, until the lag is twice the time-out.
    /// </summary>
    private Fault DrawCreep(Time timeout)
    {
        var growth = (cycle / 20) + random.Uniform(cycle * 0.45);
        return Fault.Delay(Time.Zero, growth) with { Frames = 1 + (int)Math.Ceiling(2 * (timeout / growth)) };
    }

    /// <summary>Lags and runs of frames reach twice the time-out, so that they fall on both sides of it.</summary>
    private Fault Draw(Threat threat, Time timeout)
    {
        var lag = random.Uniform(timeout * 2);
        int frames = random.Chance(0.5) ? 1 : 1 + (int)random.Below((long)Math.Ceiling(2 * (timeout / cycle)));
        return threat switch
        {
            Threat.Repetition => Fault.Repetition(lag) with { Frames = 1 },
            Threat.Deletion => Fault.Deletion() with { Frames = frames },
            Threat.Insertion => Fault.Insertion(random.Uniform(cycle)) with { Frames = 1 },
            Threat.Reordering => Fault.Reordering() with { Frames = 1 },
            Threat.Delay => Fault.Delay(lag) with { Frames = frames },
            Threat.Masquerade => Fault.Masquerade() with { Frames = 1 },
            _ => DrawCorruption() with { Frames = 1 },
        };
    }

    private Fault DrawCorruption() => random.Below(3) switch
    {
        0 => Fault.Corruption(),
        1 => Fault.Corruption(2 + (int)random.Below(MostScatteredBits - 1)),
        _ => Fault.Burst(2 + (int)random.Below(LongestBurst - 1)),
    };
}
