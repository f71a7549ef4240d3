namespace TrainNetLab.Wayside.Tests;

public sealed class DuplicateDiscardTests
{
    private const Disposal Delivered = Disposal.Delivered, Duplicate = Disposal.Duplicate;
    private static readonly MacAddress One = MacAddress.OfNode(1), Two = MacAddress.OfNode(2), Three = MacAddress.OfNode(3);

    // Every frame has the same data, which is the hardest case: only its number, port and time tell it from another.
    private static readonly byte[] Data = [7];

    public static TheoryData<string> PrpAndHsr => ["PRP", "HSR"];

    [Theory]
    [MemberData(nameof(PrpAndHsr))]
    public void A_sender_that_restarts_its_count_loses_nothing(string protocol)
    {
        var receiver = Node(protocol, Two);
        var before = Frames(protocol, 5);
        var after = Frames(protocol, 5);

        var copies = before.Concat(after).SelectMany(frame => new[] { (frame.A, Lan.A), (frame.B, Lan.B) });

        Assert.Equal(Enumerable.Repeat(new[] { Delivered, Duplicate }, 10).SelectMany(pair => pair), Feed(receiver, copies));
        Assert.All(Feed(Node(protocol, Two), before.Concat(after).Select(frame => (frame.A, Lan.A))), d => Assert.Equal(Delivered, d));
    }

    [Theory]
    [MemberData(nameof(PrpAndHsr))]
    public void New_data_under_an_old_number_is_delivered_from_either_network(string protocol)
    {
        var (before, after) = (Node(protocol, One).Send(Two, "old"u8.ToArray(), default), Node(protocol, One).Send(Two, Data, default));
        Assert.Equal([Delivered, Delivered], Feed(Node(protocol, Two), [(before.A, Lan.A), (after.B, Lan.B)]));
    }

    [Theory]
    [MemberData(nameof(PrpAndHsr))]
    public void Frames_reordered_by_priority_are_each_delivered_once(string protocol)
    {
        var f = Frames(protocol, 3);
        Assert.Equal(
            [Delivered, Delivered, Duplicate, Delivered, Duplicate, Duplicate],
            Feed(
                Node(protocol, Two),
                [(f[2].A, Lan.A), (f[0].A, Lan.A), (f[2].B, Lan.B), (f[1].B, Lan.B), (f[0].B, Lan.B), (f[1].A, Lan.A)]));
    }

    [Theory]
    [InlineData("PRP", Delivered)]
    [InlineData("HSR", Delivered)]
    [InlineData("UniPRP", Duplicate)]
    public void The_late_copy_of_a_frame_lost_on_the_fast_network_survives_except_in_UniPRP(string protocol, Disposal expected)
    {
        var f = Frames(protocol, 3);
        Assert.Equal(
            [Delivered, Delivered, Duplicate, expected, Duplicate],
            Feed(Node(protocol, Two), [(f[0].A, Lan.A), (f[2].A, Lan.A), (f[0].B, Lan.B), (f[1].B, Lan.B), (f[2].B, Lan.B)]));
    }

    [Fact]
    public void A_count_that_wraps_in_47_ms_loses_nothing_when_the_networks_take_turns()
    {
        var filter = new DuplicateFilter();
        int discarded = Enumerable.Range(0, 3 << 16).Count(i =>
            filter.IsDuplicate(One, (ushort)i, contentHash: 0, (Lan)((i >> 16) % 2), 720.Nanoseconds() * i));
        Assert.Equal(0, discarded);
    }

    [Theory]
    [InlineData(400, Duplicate)]
    [InlineData(401, Delivered)]
    public void A_frame_is_forgotten_after_400_ms(int lag, Disposal expected)
    {
        var (receiver, frame) = (new PrpNode(Two), Frames("PRP", 1)[0]);
        receiver.Receive(frame.A, Lan.A, Time.Zero);
        Assert.Equal(expected, receiver.Receive(frame.B, Lan.B, lag.Milliseconds()).Disposal);
    }

    [Fact]
    public void Under_random_loss_and_reordering_PRP_delivers_exactly_the_frames_of_which_a_copy_came()
    {
        var random = new RandomSource(1, 0, "copies");
        var copies = Frames("PRP", 3_000)
            .SelectMany((frame, i) => new[] { (Number: i, Bytes: frame.A, Lan: Lan.A), (Number: i, Bytes: frame.B, Lan: Lan.B) })
            .Where(_ => random.Chance(0.7))
            .OrderBy(copy => copy.Number + random.Below(200))
            .ToList();

        var disposals = Feed(new PrpNode(Two), copies.Select(copy => (copy.Bytes, copy.Lan)));

        Assert.Equal(copies.Select(c => c.Number).Distinct(), copies.Where((_, i) => disposals[i] == Delivered).Select(c => c.Number));
    }

    [Fact]
    public void UniPRP_follows_the_published_rules_at_the_edges_of_its_window()
    {
        ulong[] numbers = [100, 100, 90, 89, 89, 90, ulong.MaxValue, 0, 1];
        const Disposal Restart = Disposal.SenderRestarted;
        Assert.Equal(
            [Delivered, Duplicate, Duplicate, Restart, Duplicate, Delivered, Delivered, Restart, Delivered],
            Feed(new UniPrpNode(Two, window: 10), numbers.Select(n => (new UniPrpFrame(One, Two, n, Lan.A, Data).Encode(), Lan.A))));
    }

    [Fact]
    public void UniPRP_counts_for_each_receiver()
    {
        var sender = new UniPrpNode(One);
        Assert.Equal(
            [1ul, 1, 2], new[] { Two, Three, Two }.Select(to => UniPrpFrame.Decode(sender.Send(to, Data, default).A).Frame!.Sequence));
    }

    [Fact]
    public void An_HSR_node_passes_on_all_frames_but_its_own_and_those_for_it_alone()
    {
        var sender = new HsrNode(One);
        byte[] unicast = sender.Send(Two, Data, default).A, multicast = sender.Supervise().A;

        var answers = new[] { (Two, unicast), (Three, unicast), (Three, multicast), (One, multicast) }
            .Select(test => new HsrNode(test.Item1).Receive(test.Item2, Lan.A, default));

        Assert.Equal(
            [(Delivered, false), (Disposal.NotForThisNode, true), (Disposal.Supervision, true), (Disposal.NotForThisNode, false)],
            answers.Select(answer => (answer.Disposal, answer.Forward)));
    }

    [Fact]
    public void The_node_table_counts_each_port_shows_crossed_cables_and_forgets_after_a_minute()
    {
        var (receiver, f) = (new UniPrpNode(Two), Frames("UniPRP", 2));
        receiver.Receive(f[0].A, Lan.A, 1.Seconds());
        receiver.Receive(f[0].B, Lan.B, 2.Seconds());
        receiver.Receive(f[1].B, Lan.A, 3.Seconds());

        var expected = new NodeTableEntry(One) { FramesOnA = 2, FramesOnB = 1, Duplicates = 1, WrongNetwork = 1 };
        Assert.Equal([expected with { LastSeenOnA = 3.Seconds(), LastSeenOnB = 2.Seconds() }], receiver.PartnersAt(63.Seconds()));
        Assert.Empty(receiver.PartnersAt(64.Seconds()));
    }

    private static RedundantNode Node(string protocol, MacAddress address) =>
        protocol switch { "PRP" => new PrpNode(address), "HSR" => new HsrNode(address), _ => new UniPrpNode(address) };

    private static (byte[] A, byte[] B)[] Frames(string protocol, int count)
    {
        var sender = Node(protocol, One);
        return [.. Enumerable.Range(0, count).Select(_ => sender.Send(Two, Data, Time.Zero))];
    }

    private static Disposal[] Feed(RedundantNode receiver, IEnumerable<(byte[] Bytes, Lan Port)> copies) =>
        [.. copies.Select((copy, i) => receiver.Receive(copy.Bytes, copy.Port, i.Microseconds()).Disposal)];
}
