namespace TrainNetLab.Wayside.Tests;

/// <summary>RSSP-1 over two networks, and over one that heals.</summary>
public sealed class Rssp1RedundancyTests
{
    private static readonly Scenario Two = new("two networks")
    {
        Nodes = [new("sender"), new("receiver"), new Switch("a"), new Switch("b")],
        Links = [Cable("sender", "a"), Cable("a", "receiver"), Cable("sender", "b"), Cable("b", "receiver")],
    };

    // The strict receiver resynchronises at any lost or repeated frame.
    private static readonly Rssp1Connection Strict = new() { Settings = new() { Strict = true }, Network = Two };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("a", RedundancyMode.Prp)]
    [InlineData("b", RedundancyMode.Prp)]
    [InlineData("a", RedundancyMode.Frer)]
    public async Task It_survives_the_loss_of_either_network(string lost, RedundancyMode mode)
    {
        var result = await (Without(lost) with { Redundancy = mode }).RunAsync(1, Token);
        Assert.Equal((49, 0, 0, 100.0), (result.Accepted, result.Resynchronisations, result.Undetected, result.Availability.Mean));
        Assert.Contains("each frame went over both", result.ToString());
    }

    [Fact]
    public async Task It_falls_safe_with_both_networks_lost_or_with_the_only_one_that_it_uses()
    {
        Rssp1Connection[] connections =
            [Without("a", "b"), Without("a") with { Paths = [] }, Without("b") with { Paths = [["sender", "b", "receiver"]] }];
        Assert.All(await Study.RunAsync(connections, 1, Token), result =>
            Assert.Equal((10, "safe"), (result.Accepted, result.Trace.States.Last(change => change.Subject == "output").State)));
    }

    [Fact]
    public async Task Stated_paths_carry_the_requests_backwards_and_cross_to_a_worker()
    {
        var stated = Strict with
        {
            Paths = [["sender", "a", "receiver"], ["sender", "b", "receiver"]],
            Network = Two with { Faults = [Outage.Of("a", Time.Zero)] },
        };
        var moved = new ExperimentCatalog(typeof(Rssp1Connection).Assembly).Unpack(ExperimentCatalog.Pack(stated));
        Assert.Equal(stated.Run(0, Token).Data, moved.Run(0, Token).Data);
        Assert.Equal(49, (await stated.RunAsync(1, Token)).Accepted);
    }

    [Theory]
    [InlineData(RecoveryProtocol.Rstp)]
    [InlineData(RecoveryProtocol.Mrp)]
    public async Task It_rides_out_a_cut_in_a_ring_that_heals(RecoveryProtocol protocol)
    {
        var ring = Two with
        {
            Nodes = [.. Two.Nodes, new Switch("c")],
            Links = [Cable("sender", "a"), Cable("b", "receiver"), Cable("a", "b"), Cable("b", "c"), Cable("c", "a")],
            Faults = [Outage.OfLink("a", "b", 2.1.Seconds())],
            Recovery = [new(protocol)],
        };
        var result = await (Strict with { Network = ring }).RunAsync(1, Token);
        Assert.Equal((49, 0), (result.Accepted, result.Resynchronisations));
    }

    private static Link Cable(string from, string to) => new(from, to, 100.Mbps());

    private static Rssp1Connection Without(params string[] switches) =>
        Strict with { Network = Two with { Faults = [.. switches.Select(name => Outage.Of(name, 2.1.Seconds()))] } };
}
