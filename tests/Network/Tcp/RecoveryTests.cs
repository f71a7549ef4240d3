using CsCheck;

namespace TrainNetLab.Tests;

public class RecoveryTests
{
    private const long Millisecond = 1_000_000_000;

    [Fact]
    public void Every_byte_arrives_once_and_in_order_under_any_pattern_of_losses_copies_and_delays() =>
        Gen.Select(Gen.Int[1, 300_000], Gen.Int[0, 20_000], Gen.Int[1460, 100_000], Gen.Int[0, 5].Array[0, 400]).Sample(
            (forth, back, window, fates) =>
            {
                int next = 0;
                var wire = new Line(window, _ =>
                    (next < fates.Length ? fates[next++] : -1) switch { 0 or 1 => [], 2 => [1, 3], 3 => [9], _ => [1] });
                wire.Run(forth, back);
                Assert.Equal((forth, back), (wire.Server.Delivered, wire.Client.Delivered));
            },
            seed: "0000000000aa", iter: 400, threads: 1);

    [Fact]
    public void A_time_out_resends_one_segment_and_the_next_comes_twice_as_late()
    {
        Line? wire = null;
        wire = new Line(64_240, segment => segment.Length > 0 && wire!.Now < 1_000 * Millisecond ? [] : [1]);
        wire.Run(14_600, 0);
        var data = wire.Log.Where(sent => sent.Segment.Length > 0).Skip(10).Take(3).ToList();
        Assert.Equal([(204, 1), (608, 1), (1416, 1)], data.Select(sent => ((int)(sent.Time / Millisecond), (int)sent.Segment.Sequence)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    public void After_a_lost_SYN_the_first_data_times_out_in_3_s_as_RFC_6298_has_it(int lostSyns, int opensAtSeconds)
    {
        int syns = 0, data = 0;
        var wire = new Line(64_240, segment => (segment.IsSyn && ++syns <= lostSyns) || (segment.Length > 0 && ++data == 1) ? [] : [1]);
        wire.Run(100, 0);
        long opened = (opensAtSeconds * 1_000) + 2;
        Assert.Equal([opened, opened + 3_000], wire.Log.Where(sent => sent.Segment.Length > 0).Select(sent => sent.Time / Millisecond));
    }

    [Fact]
    public void Three_losses_in_one_window_are_each_resent_once_with_no_time_out()
    {
        HashSet<long> doomed = [1 + (20 * 1460), 1 + (22 * 1460), 1 + (27 * 1460)];
        var wire = new Line(64_240, segment => segment.Length > 0 && doomed.Remove(segment.Sequence) ? [] : [1]);
        wire.Run(100 * 1460, 0);
        var data = wire.Log.Where(sent => sent.Segment.Length > 0).ToList();
        Assert.Equal(103, data.Count);
        Assert.True(data[^1].Time < 100 * Millisecond);
    }

    [Fact]
    public void A_lone_segment_is_acknowledged_after_40_ms()
    {
        var wire = new Line(64_240, _ => [1]);
        wire.Run(100, 0);
        Assert.Equal((43 * Millisecond, 101), (wire.Log[^1].Time, wire.Log[^1].Segment.Acknowledged));
    }

    /// <summary>Two ends, between which each segment arrives after each of the milliseconds that <c>delays</c> gives it.</summary>
    private sealed class Line
    {
        private readonly PriorityQueue<Action, (long Time, int Order)> events = new();
        private readonly Func<Segment, int[]> delays;
        private int order;

        public Line(long window, Func<Segment, int[]> delays) =>
            (this.delays, Client, Server) = (delays, new(this, window), new(this, window));

        public Host Client { get; }

        public Host Server { get; }

        public long Now { get; private set; }

        public List<(long Time, Segment Segment)> Log { get; } = [];

        public void Run(long forth, long back)
        {
            Client.End.Open();
            Client.End.Write(forth);
            Server.End.Write(back);
            while (events.TryDequeue(out var action, out var due))
            {
                Now = due.Time;
                Assert.True(order < 100_000);
                action();
            }
        }

        public sealed class Host : ITcpHost
        {
            private readonly Line line;
            private long wakeAt;

            public Host(Line line, long window) => (this.line, End) = (line, new TcpEnd(this, window));

            public TcpEnd End { get; }

            public long Delivered { get; private set; }

            public long Now => line.Now;

            public void Send(in Segment segment)
            {
                var (copy, peer) = (segment, this == line.Client ? line.Server : line.Client);
                line.Log.Add((Now, copy));
                foreach (int delay in line.delays(copy))
                    line.events.Enqueue(() => peer.End.Receive(copy), (Now + (delay * Millisecond), line.order++));
            }

            public void WakeAt(long time)
            {
                if (time != wakeAt && time != Calendar.Never)
                    line.events.Enqueue(End.Wake, (time, line.order++));
                wakeAt = time;
            }

            public void Deliver(long from, long until)
            {
                Assert.Equal(Delivered, from);
                Delivered = until;
            }
        }
    }
}
