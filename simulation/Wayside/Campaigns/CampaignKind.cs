namespace TrainNetLab.Wayside;

/// <summary>What a campaign injects each time.</summary>
public enum CampaignKind
{
    /// <summary>One fault, of each threat in turn.</summary>
    OneFault,

    /// <summary>Two faults at once: the second, of any threat, strikes the frames that the first lets through.</summary>
    TwoFaults,

    /// <summary>A delay that grows a little with each frame, to twice the time-out.</summary>
    CreepingDelay,
}
