namespace TrainNetLab.Tests;

public sealed class DeviceFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TCNOpens_two_devices_send_each_other_16_bytes_every_5_ms()
    {
        var net = Network("device1", "device2").WithTelegramsFrom(Outside.File("trdp/device1.xml"), Outside.File("trdp/device2.xml"));
        Assert.Equal(["1001 device1→device2 16 B 5 ms 1 s 5", "1001 device2→device1 16 B 5 ms 1 s 5"], net.Telegrams.Select(Describe));
        Assert.Equal([200, 200], net.Result().Trdp![1001].Select(one => one.Received));
    }

    [Fact]
    public void Of_TCNOpens_examples_what_has_no_size_or_no_node_is_named()
    {
        var net = Network("examplehost", "x", "y") with
        {
            Addresses = [new("239.0.1.1", ["x", "y"]), new("dev01.car01.cst01.lTrain", ["x"])],
        };
        net = net.WithTelegramsFrom(Outside.File("trdp/nestedDS.xml"), Outside.File("trdp/example.xml"));
        // Three each of times of 4, 6 and 8 bytes; and a truth value, four bytes and a 16-bit number.
        Assert.Equal(["1001 examplehost→x y 54 B 100 ms 300 ms 5", "1002 x→examplehost 7 B 1 s  "], net.Telegrams.Select(Describe));
        string warnings = string.Join('\n', net.Plan.Warnings);
        Assert.All(
            ["send_hello", "whose length varies", "destination dev03.car01.cst01.lTrain", "source dev01.car01.cst01.", "redundant source"],
            named => Assert.Contains(named, warnings));
    }

    [Fact]
    public void A_scenario_names_files_whose_devices_meet_in_a_group_and_whose_data_sets_nest()
    {
        const string Sets = """
            <data-set id="1001"><element type="UINT16"/><element type="1002" array-size="3"/></data-set>
            <data-set id="1002"><element type="15"/><element type="BITSET8" array-size="5"/></data-set>
            """;
        Device("a", """<telegram name="t" com-id="7" data-set-id="1001" com-parameter-id="4"><pd-parameter cycle="20000"/>"""
            + """<destination uri="239.1.1.1"/></telegram>""", Sets);
        Device("b", """<telegram com-id="7" data-set-id="1001" type="sink"><pd-parameter timeout="70000"/>"""
            + """<destination uri="239.1.1.1"/></telegram>""", Sets);
        Device("c", """<telegram com-id="7" data-set-id="1001"><source uri1="a"/><destination uri="239.1.1.1"/></telegram>""", Sets);
        var net = Scenario.Load(folder.Write("net.yaml", Network("a", "b", "c").ToYaml() + "telegrams: [a.xml, b.xml, c.xml]"));
        Assert.Equal(["7 a→b c 35 B 20 ms 70 ms 6"], net.Telegrams.Select(Describe));
        Assert.Empty(net.Plan.Warnings);
        Assert.Equal(net.Result().Fingerprint, Scenario.Parse(net.ToYaml()).Result().Fingerprint);
    }

    [Theory]
    [InlineData("""<pd-parameter cycle="1000"/>""", """<element type="1001"/>""", "needs data set 1001, which holds itself")]
    [InlineData("""<pd-parameter cycle="1000"/>""", """<element name="c" type="28"/>""", "element c in data set 1001, whose type \"28\"")]
    [InlineData("""<pd-parameter cycle="1000"/>""", """<element type="11" array-size="180"/>""", "has 1,440 B of data")]
    [InlineData("""<pd-parameter cycle="1000"/>""", """<element type="11" array-size="4294967295"/>""", "larger than any telegram")]
    [InlineData("""<pd-parameter cycle="0"/>""", "", "has no cycle")]
    [InlineData("""<pd-parameter cycle="5 ms"/>""", "", "cycle is \"5 ms\"")]
    [InlineData("<md-parameter/>", "", "is message data")]
    [InlineData("<open>", "", "not XML that can be read")]
    public void Nothing_is_guessed(string parameters, string elements, string reason)
    {
        string path = Device("a", $"""<telegram com-id="7" data-set-id="1001">{parameters}<destination uri="b"/></telegram>""",
            $"""<data-set id="1001">{elements}</data-set>""");
        var problem = Assert.Throws<InputException>(() => Network("a", "b").WithTelegramsFrom(path)).Problems.Single();
        Assert.Equal((path, 2), (problem.File, problem.Line));
        Assert.Contains(reason, problem.Message);
    }

    private static string Describe(Telegram one) =>
        $"{one.ComId} {one.From}→{string.Join(' ', one.To)} {one.Size} {one.Cycle} {one.Timeout} {one.Priority}";

    private static Scenario Network(params string[] devices) => new("devices")
    {
        Nodes = [new Switch("sw"), .. devices.Select(name => new Node(name))],
        Links = [.. devices.Select(name => new Link(name, "sw", 100.Mbps()))],
    };

    private string Device(string host, string telegrams, string dataSets) => folder.Write($"{host}.xml", $"""
        <device host-name="{host}">
          <bus-interface-list><bus-interface>{telegrams}</bus-interface></bus-interface-list>
          <com-parameter-list><com-parameter id="4" qos="6"/></com-parameter-list>
          <data-set-list>{dataSets}</data-set-list>
        </device>
        """);
}
