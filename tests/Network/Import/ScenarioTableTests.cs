namespace TrainNetLab.Tests;

public sealed class ScenarioTableTests : IDisposable
{
    private const string Network = """
        name: plan
        nodes: [{ name: a }, { name: Brake ECU }, { name: c }, { name: sw, kind: switch, latency: 2 us }]
        links:
          - { from: a, to: sw, rate: 1 Gbps, loss-rate: 0.005 }
          - { from: Brake ECU, to: sw, rate: 100 Mbps }
          - { from: c, to: sw, rate: 100 Mbps }

        """;

    private static readonly Scenario Expected = Scenario.Parse(Network + """
        flows:
          - { name: f, from: a, to: [Brake ECU, c], frame: 100 B, period: 1.5 ms, priority: 6 }
          - { name: g, from: c, to: a, frame: 1500 B, period: 250 us, offset: random, path: [c, sw, a] }
        """);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Tables_beside_a_scenario_stand_for_its_lists()
    {
        folder.Write("nodes.csv", "Name,Type,Latency (µs)\na,,\nBrake ECU,End station,\nc,,-\nsw,Switch,2\n-,-,-\nTotal,,2");
        folder.Write("links.csv", "from;to;Speed [Mbit/s];Loss rate (%)\na;sw;1000;0,5\nBrake ECU;sw;100;\nc;sw;100;");
        folder.Write("flows.csv", "Stream,Talker,Listeners,Frame size (B),Cycle time (ms),PCP,Offset,Route,Owner\n"
            + "f,a,\"Brake ECU, c\",100,1.5,6,,,Ann\ng,c,a,1500,250 us,,Random,c sw a,Bo");

        var scenario = Scenario.Load(folder.Write("plan.yaml", "nodes: nodes.csv\nlinks: .\\links.csv\nflows: flows.csv"));

        Assert.Equal(Expected.ToYaml(), scenario.ToYaml());
        Assert.Contains("\"Owner\" is not used", Assert.Single(scenario.ImportWarnings).Message);
    }

    [Fact]
    public void One_workbook_can_hold_a_whole_network()
    {
        string path = Workbook.Write(
            folder["plan.xlsx"],
            ("Flows", [["name", "from", "to", "frame (B)", "period (ms)", "priority", "offset", "path"],
                ["f", "a", "Brake ECU; c", 100, 1.5, 6], ["g", "c", "a", 1500, 0.25, "", "random", "c -> sw -> a"]]),
            ("Nodes", [["name", "kind", "latency (us)"], ["a"], ["Brake ECU"], ["c"], ["sw", "switch", 2]]),
            ("Links", [["from", "to", "rate (Gbps)", "loss-rate"], ["a", "sw", 1, 0.005], ["Brake ECU", "sw", 0.1], ["c", "sw", 0.1]]));

        Assert.Equal(Expected.ToYaml(), Scenario.Load(path).ToYaml());
        Assert.Equal(Expected.ToYaml(), (Expected with { Flows = [] }).WithFlowsFrom(path).ToYaml());
    }

    [Fact]
    public void A_problem_in_a_table_names_its_row_and_cell()
    {
        folder.Write("flows.csv", "Streams\nname,from,to,frame,period\nf,a,c,100 B,5\ng,a,c,1 Mb,1 ms");

        var problems = Assert.Throws<InputException>(() => Scenario.Load(folder.Write("x.yaml", Network + "flows: flows.csv"))).Problems;

        Assert.Equal(
            [(folder["flows.csv"], 3, 5), (folder["flows.csv"], 4, 4)], problems.Select(p => (p.File!, p.Line!.Value, p.Column!.Value)));
    }

    [Fact]
    public void Tsnkit_files_keep_their_own_units_and_imply_the_nodes()
    {
        folder.Write("topology.csv", "link,q_num,rate,t_proc,t_prop\n\"(0, 1)\",8,1,2000,50\n\"(1, 0)\",8,1,2000,50\n"
            + "\"(0, 2)\",8,0.1,2000,0\n\"(2, 0)\",8,0.1,2000,0\n\"(0, 3)\",8,1,2000,0\n\"(3, 0)\",8,1,2000,0");
        folder.Write("streams.csv", "stream,src,dst,size,period,deadline,jitter\n0,1.0,\"[2, 3]\",200,500000,400000,1000");

        var expected = Scenario.Parse("""
            nodes: [{ name: 0, kind: switch, latency: 2 us }, { name: 1 }, { name: 2 }, { name: 3 }]
            links:
              - { from: 0, to: 1, rate: 1 Gbps, delay: 50 ns }
              - { from: 0, to: 2, rate: 100 Mbps, delay: 0 }
              - { from: 0, to: 3, rate: 1 Gbps, delay: 0 }
            flows: [{ name: 0, from: 1, to: [2, 3], frame: 200 B, period: 500 us, deadline: 400 us }]
            """, "x.yaml");

        Assert.Equal(expected.ToYaml(), Scenario.Load(folder.Write("x.yaml", "links: topology.csv\nflows: streams.csv")).ToYaml());
    }

    [Fact]
    public void A_tsnkit_stream_below_the_smallest_frame_is_padded()
    {
        folder.Write("topology.csv", "link,q_num,rate,t_proc,t_prop\n\"(0, 1)\",8,1,2000,0\n\"(1, 0)\",8,1,2000,0");
        folder.Write("streams.csv", "stream,src,dst,size,period,deadline,jitter\n0,0,[1],65,9000,9000,0\n1,0,[1],50,9000,9000,0");

        var scenario = Scenario.Load(folder.Write("x.yaml", "links: topology.csv\nflows: streams.csv"));

        Assert.Equal([65.Bytes(), 64.Bytes()], scenario.Flows.Select(flow => flow.Frame!.Value));
        Assert.Contains("streams.csv:3: this stream is padded", Assert.Single(scenario.ImportWarnings).ToString());
    }

    [Theory]
    [InlineData("Source node,Destination node")]
    [InlineData("from_node,to_node")]
    [InlineData("Talker ID,Listener ID")]
    [InlineData("Src device,Target device")]
    public void The_ends_of_a_flow_may_be_headed_as_nodes(string ends)
    {
        folder.Write("flows.csv", $"Stream name,{ends},Frame size (B),Period (us)\ndoor,a,c,100,1000");

        var flow = Assert.Single(Scenario.Load(folder.Write("x.yaml", Network + "flows: flows.csv")).Flows);

        Assert.Equal(("a", "c"), (flow.From, Assert.Single(flow.To)));
    }

    [Fact]
    public async Task The_files_that_tsnkit_ships_run_within_their_bounds()
    {
        var token = TestContext.Current.CancellationToken;
        var scenario = Scenario.Parse(
            $"duration: 4 ms\nlinks: '{Outside.File("tsnkit/topology.csv")}'\nflows: '{Outside.File("tsnkit/streams.csv")}'");

        var result = await scenario.RunAsync(1, token);

        Assert.Equal((8, 16, 10), (scenario.Nodes.OfType<Switch>().Count(), scenario.Nodes.Length, result.Flows.Count));
        // Stream 0 has 200 B, and crosses five gigabit links and four switches of 2 µs.
        Assert.True(result["0"].Delay!.Min >= ((5 * 208 * 8) + 8_000).Nanoseconds());
        Assert.All(scenario.Bounds(token).Flows, bound => Assert.True(result[bound.Name].Delay!.Max <= bound.Delay));
    }

    [Fact]
    public void A_tsnkit_link_whose_directions_differ_is_refused()
    {
        folder.Write("topology.csv", "link,q_num,rate,t_proc,t_prop\n\"(0, 1)\",8,1,0,0\n\"(1, 0)\",8,10,0,0");

        var refusal = Assert.Throws<InputException>(() => Scenario.Load(folder.Write("x.yaml", "links: topology.csv")));

        Assert.Contains("topology.csv:3:3: the rate is \"10 Gbps\" here and \"1 Gbps\" on line 2", refusal.Message);
    }
}
