using SimSharp;

namespace TrainNetLab.Tests;

public class TcpProcessTests
{
    private static readonly Scenario Pair = Runs.Pair(100.Mbps(), 60.Seconds(), new Flow("talk", "a", "b") { Transport = Transport.Tcp });

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void Bytes_come_back_whole_and_in_order_on_each_of_two_connections(double lossRate)
    {
        List<bool> intact = [];
        var lossy = Pair with { Links = [Pair.Links[0] with { LossRate = lossRate }] };
        var result = lossy.WithProcess("a", Ask).WithProcess("a", Ask).WithProcess("b", Listen).Result();
        Assert.Equal([true, true], intact);
        Assert.Equal(lossRate > 0, result["talk"].Dropped > 0);
        Assert.Null(result["talk"].CompletionTime);

        IEnumerable<Event> Ask(NodeContext node)
        {
            byte[] data = [.. Enumerable.Range(0, 200_000).Select(_ => (byte)node.Random.Below(256))];
            var connection = node.Connect("talk");
            foreach (byte[] chunk in data.Chunk(70_001))
            {
                connection.Send(chunk);
                yield return connection.WaitUntilAcknowledged();
            }
            yield return connection.WaitForData(data.Length);
            intact.Add(connection.Receive(5).Concat(connection.Receive()).SequenceEqual(data));
        }
    }

    [Fact]
    public async Task The_handshake_takes_three_frames_and_tshark_reads_the_bytes_that_were_sent()
    {
        List<string> log = [];
        var scenario = Pair.WithProcess("a", Greet).WithProcess("b", Answer);
        using var folder = new TempFolder();
        scenario.Capture(cancellation: TestContext.Current.CancellationToken).Save(folder["talk.pcapng"]);
        // Frames of 64 B take 5.76 µs; the greeting takes the place of the handshake's last ACK.
        Assert.Equal(["b accepts a at 17.28 µs", "a has 2 B at 23.04 µs", "a gives up at 1.02304 ms"], log);
        string[][] rows = await Tshark.Fields(folder["talk.pcapng"], "tcp.payload");
        Assert.Equal(["686921", "6f6b"], rows.Select(row => row[0]).Where(data => data != ""));

        IEnumerable<Event> Greet(NodeContext node)
        {
            var connection = node.Connect("talk");
            connection.Send("hi!"u8);
            yield return connection.WaitForData();
            log.Add($"a has {connection.Available} B at {node.Now}");
            yield return connection.WaitForData(3, timeout: 1.Milliseconds());
            log.Add($"a gives up at {node.Now}");
        }

        IEnumerable<Event> Answer(NodeContext node)
        {
            yield return node.WaitForConnection();
            var connection = node.Accept()!;
            log.Add($"b accepts {connection.Peer} at {node.Now}");
            connection.Send("ok"u8);
        }
    }

    [Fact]
    public void Sending_on_a_TCP_flow_says_to_connect()
    {
        var scenario = Pair.WithProcess("a", node =>
        {
            node.Send("talk");
            return [];
        });
        Assert.Contains("call Connect", Assert.Throws<InputException>(() => scenario.Result()).Message);
    }

    private static IEnumerable<Event> Listen(NodeContext node)
    {
        while (true)
        {
            yield return node.WaitForConnection();
            node.Start(Echo(node.Accept()!));
        }
    }

    private static IEnumerable<Event> Echo(TcpConnection connection)
    {
        while (true)
        {
            yield return connection.WaitForData();
            connection.Send(connection.Receive());
        }
    }
}
