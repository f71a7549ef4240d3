namespace TrainNetLab.Wayside.Tests;

/// <summary>What C# lets through to public members: nulls, undefined enum values, and numbers that make no sense.</summary>
public sealed class BadInputTests
{
    private const LcFcPath NoPath = (LcFcPath)7;

    private static readonly MacAddress One = MacAddress.OfNode(1);
    private static readonly Rssp1Station Station = new(1, new(1, 2));
    private static readonly LcFcFrame Command = new(LcFcFrameKind.Command, 1, 2, 3, LcFcPath.A, default);

    private static readonly OrderedDictionary<string, Func<object?>[]> Calls = new()
    {
        ["station is null"] = [() => new Rssp1Sender(null!, 2), () => new Rssp1Receiver(null!, Station)],
        ["sender is null"] = [() => new Rssp1Receiver(Station, null!)],
        ["text is null"] = [() => Rssp1Words.Parse(null!)],
        ["channel is null"] = [() => Fault.Deletion().On(null!)],
        ["capture is null"] = [() => new Inspection(null!)],
        ["profile is null"] = [() => new MrpManager(null!)],
        ["protocols is null"] = [() => new RedundancyTrial().Under(null!)],
        ["Rssp1Connection.Settings is null"] = [() => new Rssp1Connection { Settings = null! }.SixFaults()],
        ["Settings.Defences is null"] =
        [
            () => new Rssp1Receiver(Station, Station, new() { Defences = null! }),
            () => new FieldController(1, new() { Defences = null! }),
            () => new LogicController(1, new() { Defences = null! }),
        ],
        ["is 7, which is no LcFcPath. Use one of: A, B."] =
        [
            () => new FieldController(1).Receive([], NoPath, default),
            () => new FieldController(1).Feedback(NoPath, default),
            () => new FieldController(1).IsRegular(NoPath, default),
            () => new LogicController(1).Command(1, NoPath, default),
            () => new LogicController(1).Receive([], 1, NoPath),
            () => (Command with { Path = NoPath }).Encode(),
        ],
        ["which is no LcFcFrameKind"] = [() => (Command with { Kind = default }).Encode()],
        ["which is no Lan"] =
        [
            () => new PrpNode(One).Receive([], (Lan)2, default),
            () => new PrpFrame(One, One, 1, (Lan)2, default).Encode(),
            () => new HsrFrame(One, One, 1, (Lan)2, default).Encode(),
            () => new UniPrpFrame(One, One, 1, (Lan)2, default).Encode(),
        ],
        ["which is no Threat"] = [() => Defences.Without((Threat)9)],
        ["which is no RedundancyProtocol"] = [() => new RedundancyTrial().Under((RedundancyProtocol)9)],
        ["Give 1 to 320"] = [() => new FieldController(0), () => new FieldController(LogicController.Id)],
        ["MissedTests is 0"] = [() => new MrpManager(MrpProfile.All[0] with { MissedTests = 0 })],
        ["its own neighbour"] = [() => new AxleEvaluator(1, 1, 1.Seconds())],
        ["time-out of 0 ms"] = [() => new AxleEvaluator(1, 2, Time.Zero)],
    };

    public static TheoryData<string> Messages => [.. Calls.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_bad_argument_is_named(string message) =>
        Assert.All(Calls[message], call => Assert.Contains(message, Assert.Throws<InputException>(call).Message));

    [Fact]
    public void A_null_in_any_property_of_any_experiment_is_named()
    {
        var properties = (
            from type in typeof(Campaign).Assembly.GetExportedTypes()
            where type.IsSubclassOf(typeof(Experiment)) && !type.IsAbstract
            from property in type.GetProperties()
            where !property.PropertyType.IsValueType && property.Name != nameof(Rssp1Connection.Paths)
            select (Type: type, Property: property)).ToList();

        Assert.NotEmpty(properties);
        Assert.All(properties, blank =>
        {
            var experiment = (Experiment)Activator.CreateInstance(blank.Type)!;
            blank.Property.SetValue(experiment, null);
            Assert.Equal($"{blank.Type.Name}.{blank.Property.Name} is null. Give it a value.", Refusal(experiment));
        });
    }

    [Fact]
    public void A_null_or_an_undefined_value_deep_in_an_experiment_is_named()
    {
        Assert.StartsWith("LcFcCampaign.System.Faults[0] is null", Refusal(new LcFcCampaign { System = new() { Faults = [null!] } }));
        Assert.StartsWith("AxleCounter.A.Cuts is null", Refusal(new AxleCounter { A = new() { Cuts = null! } }));
        Assert.StartsWith("Rssp1Campaign.Threats[0] is 9", Refusal(new Rssp1Campaign { Threats = [(Threat)9] }));
        Assert.StartsWith("RedundancyTrial.Protocol is 9", Refusal(new RedundancyTrial { Protocol = (RedundancyProtocol)9 }));
        Assert.StartsWith(
            "LcFcSystem.Maintenance[0].Aspect is 3",
            Refusal(new LcFcSystem { Maintenance = [new(1, Time.Zero, 1.Seconds(), (SignalAspect)3)] }));
    }

    [Fact]
    public async Task What_would_happen_after_the_end_gives_a_warning()
    {
        var (end, late, token) = (1.Seconds(), 2.Seconds(), TestContext.Current.CancellationToken);
        var counter = new AxleCounter { Duration = end, B = NetworkConditions.CutAt(late), Faults = [Fault.Deletion().At(late)] };
        var trial = new RedundancyTrial { Duration = end, Period = end, A = NetworkConditions.CutAt(late) };
        var system = new LcFcSystem { Duration = end, Devices = 1, Maintenance = [new(1, late, late * 2)] };

        Assert.Matches("Network B is cut at 2 s, when the run has ended.*\n.*Fault 1 starts at 2 s", $"{await counter.RunAsync(1, token)}");
        Assert.Contains("Network A is cut at 2 s, when the run has ended", $"{await trial.RunAsync(1, token)}");
        Assert.Contains("FC1 starts at 2 s, when the run has ended", $"{await system.RunAsync(1, token)}");
    }

    private static string Refusal(Experiment experiment) => Assert.Throws<InputException>(experiment.Check).Message;
}
