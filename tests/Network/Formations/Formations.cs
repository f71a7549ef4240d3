namespace TrainNetLab.Tests;

/// <summary>Formations that are quick to run.</summary>
internal static class Formations
{
    private static readonly CarDevices None = new() { PerCar = 0 };

    /// <summary>A brake controller in each car, the control units, and nothing else.</summary>
    public static Formation BrakesOnly { get; } = new()
    {
        Brakes = new() { PerCar = 1 },
        Traction = None,
        Doors = None,
        AirConditioning = None,
        PassengerInformation = None,
        Cameras = new() { PerCar = 0 },
        Wifi = new() { PerCar = 0 },
    };

    public static ScenarioResult Run(this Formation formation, double seconds, params Outage[] faults) =>
        (formation.ToScenario(seconds.Seconds()) with { Faults = [.. faults] }).Result();

    /// <summary>The brake command's subscribers in a consist, counted from 1.</summary>
    public static List<SubscriberResult> BrakesOf(this ScenarioResult result, int consist) =>
        [.. result.Trdp!["brake command"].Where(one => one.Subscriber.StartsWith($"C{consist}.", StringComparison.Ordinal))];
}
