namespace TrainNetLab;

/// <summary>A kind of control device, with its defaults filled in.</summary>
/// <param name="Name">What its telegrams are named after.</param>
/// <param name="Device">What its nodes are named after.</param>
/// <param name="Written">Its settings as the formation has them.</param>
/// <param name="Usual">Its defaults.</param>
internal sealed record DeviceKind(string Name, string Device, CarDevices Written, DeviceKind.Defaults Usual)
{
    public int PerCar => Written.PerCar ?? Usual.PerCar;

    public Time Cycle => Written.Cycle ?? Usual.Milliseconds.Milliseconds();

    public Size Command => Written.Command ?? Usual.Command.Bytes();

    public Size Status => Written.Status ?? Usual.Status.Bytes();

    public int Priority => Written.Priority ?? Usual.Priority;

    public bool IsTrainWide => Written.TrainWide ?? Usual.IsVital;

    public Time? Deadline => Written.Deadline ?? (Usual.IsVital ? Cycle / 2 : null);

    public long ComId => Written.ComId ?? Usual.ComId;

    public static IReadOnlyList<DeviceKind> AllOf(Formation formation) =>
    [
        new("brake", "brake", formation.Brakes, new(2, 20, 32, 64, 6, true, 1100)),
        new("traction", "traction", formation.Traction, new(1, 20, 64, 128, 6, true, 1200)),
        new("door", "door", formation.Doors, new(4, 100, 16, 32, 5, true, 1300)),
        new("air conditioning", "hvac", formation.AirConditioning, new(1, 500, 64, 256, 4, false, 1400)),
        new("passenger information", "display", formation.PassengerInformation, new(2, 500, 1024, 32, 3, false, 1500)),
    ];

    /// <summary>A vital kind has a deadline, and is commanded by the leading consist.</summary>
    internal sealed record Defaults(int PerCar, int Milliseconds, int Command, int Status, int Priority, bool IsVital, long ComId);
}
