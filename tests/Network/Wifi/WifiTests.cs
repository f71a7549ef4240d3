namespace TrainNetLab.Tests;

public class WifiTests
{
    private static readonly AccessPoint Radio = new("ap");

    [Theory]
    [InlineData(5, 29.83, 29.29)]
    [InlineData(10, 28.15, 27.38)]
    [InlineData(20, 26.29, 25.33)]
    [InlineData(30, 25.14, 24.09)]
    [InlineData(40, 24.26, 23.15)]
    [InlineData(50, 23.56, 22.42)]
    public void Saturation_throughput_is_within_2_percent_of_Bianchis_model(int stations, double difs, double eifs)
    {
        var rows = new[] { (Radio, difs), (Radio with { Standard = WifiStandard.A }, difs),
            (Radio with { Eifs = true }, Bianchi(stations, 94)) };
        // The table's EIFS has the ACK at 24 Mbps, and is 78 µs. It shows that the formula is the table's.
        Assert.Equal(1, Bianchi(stations, 78) / eifs, 0.005);
        foreach (var (radio, expected) in rows)
        {
            var cell = Cell(radio with { Attempts = null }, stations, 1.Milliseconds(), 20.Seconds()) with { Warmup = 1.Seconds() };
            double mbps = cell.Result().Link("ap", "Wi-Fi").Mbps * 1500 / 1518;
            TestContext.Current.TestOutputHelper!.WriteLine($"{radio.Standard} {radio.Eifs}: {100 * ((mbps / expected) - 1):F2}%");
            Assert.Equal(1, mbps / expected, 0.02);
        }
    }

    [Fact]
    public void The_EIFS_of_802_11a_is_94_us() =>
        Assert.Equal(94.Microseconds().Picoseconds, new WifiTiming(Radio with { Standard = WifiStandard.A }).Eifs);

    [Fact]
    public void A_lone_frame_takes_248_us_on_the_air_within_a_slot_and_then_crosses_the_bridge()
    {
        var delay = Cell(Radio, 1, 10.Milliseconds(), 1.Seconds()).Result().Flows[0].Delay!;
        var unhindered = 248.Microseconds() + (1526 * 8).Nanoseconds();
        Assert.InRange((delay.Min - unhindered).TotalMicroseconds, 0, 9);
        Assert.InRange((delay.Max - unhindered).TotalMicroseconds, 0, 9);
    }

    [Fact]
    public void A_frame_is_given_up_after_its_attempts_even_if_others_arrive_between_them()
    {
        var cell = Cell(Radio with { FrameErrorRate = 0.5, Attempts = 3 }, 1, 5.Milliseconds(), 200.Seconds());
        var up = cell.Flows[0];
        var result = (cell with { Flows = [up, up with { Name = "down", From = "server", To = [up.From], Period = 2.Milliseconds() }] })
            .Result();
        // Each attempt also collides with a chance of a few percent at most.
        Assert.InRange((double)result[up.Name].Drops[DropCause.RetryLimit] / result[up.Name].Sent, 0.12, 0.14);
        Assert.All(result.Flows, flow => Assert.Equal(flow.Sent, flow.Received + flow.Dropped));
    }

    /// <summary>
    /// Saturation throughput in Mbps at 54 Mbps, given the µs after a collision, with the correction for a backoff of zero.
    /// </summary>
    private static double Bianchi(int stations, double afterCollision)
    {
        const double Window = 16, Stages = 6, Slot = 9, Data = 248, Success = Data + 16 + 28 + 34, Again = 1 / Window;
        double low = 0, high = 1, sends = 0;
        for (int step = 0; step < 60; step++)
        {
            double collides = (low + high) / 2;
            sends = 2 / (1 + Window + (collides * Window * Enumerable.Range(0, (int)Stages).Sum(i => Math.Pow(2 * collides, i))));
            (low, high) = 1 - Math.Pow(1 - sends, stations - 1) > collides ? (collides, high) : (low, collides);
        }
        double idle = Math.Pow(1 - sends, stations), one = stations * sends * Math.Pow(1 - sends, stations - 1);
        return one * 1_500 * 8 / (1 - Again)
            / ((idle * Slot) + (one * ((Success / (1 - Again)) + Slot)) + ((1 - idle - one) * (Data + afterCollision)));
    }

    private static Scenario Cell(AccessPoint radio, int stations, Time period, Time duration) => new("cell")
    {
        Duration = duration,
        Nodes = [radio, new("server"), .. Enumerable.Range(0, stations)
            .Select(i => new Node($"s{i}") { Wifi = "ap", Buffer = 10.Kilobytes() })],
        Links = [new("ap", "server", 1.Gbps())],
        Flows =
        [
            .. Enumerable.Range(0, stations)
                .Select(i => new Flow($"f{i}", $"s{i}", "server") { Frame = 1518.Bytes(), Period = period, RandomOffset = true }),
        ],
    };
}
