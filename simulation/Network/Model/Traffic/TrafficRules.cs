namespace TrainNetLab;

/// <summary>
/// Checks the flows whose sizes or times vary, and gives each a largest size and a mean period. From there on, whatever needs no more
/// than those treats it as any other flow.
/// </summary>
internal sealed class TrafficRules(Review review, Time duration)
{
    private const int LongestGroup = 1_000;

    /// <summary>Each burst is drawn, whether or not it holds a message.</summary>
    private const double MostBurstsPerMessage = 1_000;

    private long traced;

    /// <summary>Whether every flow so far has passed.</summary>
    public bool AllPassed { get; private set; } = true;

    public Scenario Plan(Scenario scenario) =>
        scenario.Flows.Any(Varies) ? scenario with { Flows = [.. scenario.Flows.Select(Plan)] } : scenario;

    /// <summary>Plans the flows that parts have added, and tells each reply of its request's times.</summary>
    public void Plan(List<Flow> flows)
    {
        for (int i = 0; i < flows.Count; i++)
            flows[i] = Plan(flows[i]);
        var requests = flows.Where(flow => flow is { Traffic: not null, HasOwnTimes: true }).ToLookup(flow => flow.Name);
        for (int i = 0; i < flows.Count && requests.Count > 0; i++)
        {
            if (flows[i] is { ReplyTo: { } name } reply && requests[name].FirstOrDefault() is { } request)
                flows[i] = reply with { Traffic = (reply.Traffic ?? new(DataOf(reply), DataOf(reply))) with { Request = request } };
        }
    }

    private static bool Varies(Flow flow) => flow.Traffic is null && (flow.HasOwnSizes || flow.HasOwnTimes);

    private static long DataOf(Flow flow) => (flow.Frame ?? flow.Payload)?.Bytes ?? 0;

    private Flow Plan(Flow flow)
    {
        if (!Varies(flow))
            return flow;
        int before = review.Problems.Count;
        var part = review.Of(flow, $"flow {flow.Name}");
        CheckChoices(part, flow);
        if (flow.Video is { } video)
            Check(review.Of(video, $"the video of flow {flow.Name}"), video);
        if (flow.Trace is { } trace)
            Check(review.Of(trace, $"the trace of flow {flow.Name}"), trace);
        var planned = review.Problems.Count == before ? WithTimes(part, WithSizes(part, flow)) : flow;
        AllPassed &= review.Problems.Count == before;
        return planned;
    }

    private static void CheckChoices(Review.Part part, Flow flow)
    {
        var times = Given((nameof(flow.Period), flow.Period), (nameof(flow.Gaps), flow.Gaps), (nameof(flow.Video), flow.Video),
            (nameof(flow.Trace), flow.Trace));
        var sizes = Given((nameof(flow.Payload), flow.Payload), (nameof(flow.Frame), flow.Frame), (nameof(flow.Payloads), flow.Payloads),
            (nameof(flow.Frames), flow.Frames), (nameof(flow.Video), flow.Video),
            (nameof(flow.Trace), flow.Trace?.Sizes is [_, ..] ? flow.Trace : null));
        if (times is [var first, var second, ..])
            part.Add(first, $"has both {Keys.Of(first)} and {Keys.Of(second)}, which each say when it sends. Keep one.");
        else if (sizes is [var one, var other, ..])
            part.Add(one, $"has both {Keys.Of(one)} and {Keys.Of(other)}, which each give its sizes. Keep one.");
        part.Require(flow.Transport != Transport.Tcp, nameof(flow.Transport),
            "is TCP, which has no distributions, jitter, bursts, video or trace. Remove those, or send UDP.");
        part.Require(flow.Arrivals != Arrivals.Poisson || times is [] or [nameof(flow.Period), ..], nameof(flow.Arrivals),
            $"has Poisson arrivals, which go with a period. Remove them, or the {Keys.Of(times.LastOrDefault("period"))}.");
        part.NotNegative(nameof(flow.Jitter), flow.Jitter);
        string modifier = flow.Bursts is null ? nameof(flow.Jitter) : nameof(flow.Bursts);
        if (flow.ReplyTo is not null)
        {
            part.Require(flow is { HasOwnTimes: false, Video: null }, nameof(flow.ReplyTo),
                "is a reply, which is born when its request arrives. Give its gaps, jitter, bursts, video or trace to the request.");
        }
        else
        {
            part.Require(times.Count > 0 || !flow.HasOwnTimes, modifier, $"has {Keys.Of(modifier)}, and no period. Give one, or gaps.");
        }
        part.Require(flow is not { RandomOffset: true, Trace: { Repeat: null } }, nameof(flow.Offset),
            "has a random offset, which is drawn within a trace's repeat. Give the trace a repeat, or give a fixed offset.");

        static List<string> Given(params (string Key, object? Value)[] settings) =>
            [.. settings.Where(setting => setting.Value is not null).Select(setting => setting.Key)];
    }

    private static void Check(Review.Part part, VideoSource video)
    {
        var weights = video.Weights;
        bool isSound = part.Rate(nameof(video.Rate), video.Rate)
            & part.Require(video.Fps is >= 0.001 and <= 100_000, nameof(video.Fps),
                "has an fps outside 0.001 to 100,000. Give one such as 25.")
            & part.Require(video.Group is { Length: > 0 and <= LongestGroup }
                && video.Group.All(kind => "IPBipb".Contains(kind, StringComparison.Ordinal)),
                nameof(video.Group), $"needs a group of 1 to {LongestGroup:N0} of the letters I, P and B. Give one such as IBBPBBPBBPBB.")
            & part.Require(!weights.IsDefault && weights.Length == VideoSource.Kinds.Length
                && weights.All(weight => weight is > 0 and < 1e12),
                nameof(video.Weights), "needs three positive weights, for I, P and B pictures. Give them as in [6, 2, 1].")
            & part.Require(video.Variation is >= 0 and <= 1, nameof(video.Variation),
                "has a variation outside 0 to 1. Give one such as 0.2.");
        part.Require(!isSound || video.Pictures().Max(picture => picture.Most) <= Limits.Message, nameof(video.Rate),
            $"has pictures of more than {new Size(Limits.Message)}. Lower the rate, or raise the fps.");
    }

    private void Check(Review.Part part, TrafficTrace trace)
    {
        var times = NullRules.Items(part, nameof(trace.Times), trace.Times);
        if (!part.Require(times.Length > 0, nameof(trace.Times), "has no messages. Give their times, or name a file.")
            || !part.Require((traced += times.Length) <= TrafficTrace.MostMessages, nameof(trace.Times),
                $"takes the scenario's traces past {TrafficTrace.MostMessages:N0} messages. Cut it, or replay it in fewer flows."))
        {
            return;
        }
        int early = Enumerable.Range(1, times.Length - 1).FirstOrDefault(i => times[i] < times[i - 1]);
        part.Require(early == 0, nameof(trace.Times),
            $"has {times[early]} after a later time, as message {early + 1:N0}. Sort the messages.");
        if (part.NotNegative(nameof(trace.Times), times[0]) && part.NotNegative(nameof(trace.Times), times[^1]))
            part.Range(nameof(trace.Repeat), trace.Repeat, new Time(Math.Max(1, times[^1].Picoseconds)), new Time(Time.Horizon));
        var payloads = NullRules.Items(part, nameof(trace.Payloads), trace.Payloads);
        var frames = NullRules.Items(part, nameof(trace.Frames), trace.Frames);
        part.Require(payloads.IsEmpty || frames.IsEmpty, nameof(trace.Frames), "has both payloads and frames. Keep one.");
        if (trace.Sizes is not [_, ..] sizes)
            return;
        var (key, least, most) = frames.IsEmpty
            ? (nameof(trace.Payloads), 0, Limits.Message)
            : (nameof(trace.Frames), Wire.SmallestFrame, Wire.LargestFrame);
        part.Require(sizes.Length == times.Length, key, $"has {sizes.Length:N0} sizes for {times.Length:N0} times. Give one for each.");
        _ = part.Range(key, sizes.MinBy(size => size.Bytes), least, most) && part.Range(key, sizes.MaxBy(size => size.Bytes), least, most);
    }

    private Flow WithSizes(Review.Part part, Flow flow)
    {
        bool isFrames = flow.Frames is not null || flow.Trace?.Frames is [_, ..];
        part.Require(flow.Frames is not { Max: null, Distribution: not DistributionKind.Empirical }, nameof(flow.Frames),
            "draws its frames with no largest size. Give a max, such as \"max: 1518 B\".");
        var (least, most) = isFrames ? (Wire.SmallestFrame, Wire.LargestFrame) : (0, Limits.Message);
        var sampler = (flow.Payloads ?? flow.Frames) is { } given
            ? DistributionRules.Check(review, $"the size of flow {flow.Name}", given, least, most)
            : null;
        if (sampler is not null)
            return Sized(new(sampler.Least, sampler.Mean) { Sizes = sampler }, sampler.Most);
        var listed = flow.Video?.Pictures() ?? [.. flow.Trace?.Sizes.Select(size => (size.Bytes, size.Bytes)) ?? []];
        return listed.Length == 0
            ? flow with { Traffic = new(DataOf(flow), DataOf(flow)) }
            : Sized(new(listed.Min(size => size.Least), (long)listed.Average(size => (size.Least + size.Most) / 2.0)),
                listed.Max(size => size.Most));

        Flow Sized(PlannedTraffic traffic, long largest) =>
            isFrames ? flow with { Traffic = traffic, Frame = new(largest) } : flow with { Traffic = traffic, Payload = new(largest) };
    }

    private Time MeanGap(TrafficTrace trace) =>
        new(Math.Max(1, (trace.Repeat ?? (trace.Times[^1] > duration ? trace.Times[^1] : duration)).Picoseconds / trace.Times.Length));

    private Flow WithTimes(Review.Part part, Flow flow)
    {
        var gaps = flow.Gaps is null ? null : SamplerOf(flow.Gaps, "gap", nameof(flow.Gaps));
        var period = gaps is not null ? new Time(gaps.Mean)
            : flow.Trace is { } trace ? MeanGap(trace)
            : flow.Video?.Period ?? flow.Period;
        var (on, off) = flow.Bursts is null
            ? default
            : (SamplerOf(flow.Bursts.On, "on time", nameof(flow.Bursts)), SamplerOf(flow.Bursts.Off, "off time", nameof(flow.Bursts)));
        part.Require(!(period?.Picoseconds > on?.Mean * MostBurstsPerMessage), nameof(flow.Bursts),
            $"has over {MostBurstsPerMessage:N0} bursts for each message. Lengthen the on time, or shorten the period.");
        var traffic = flow.Traffic! with { Gaps = gaps, Bursts = on is null || off is null ? null : (on, off) };
        return flow with { Period = period, Traffic = traffic };

        Sampler? SamplerOf(TimeDistribution? given, string noun, string property) =>
            NullRules.Given(part, property, given)
            && DistributionRules.Check(review, $"the {noun} of flow {flow.Name}", given!, 0, Time.Horizon) is { } sampler
            && part.Require(sampler.Mean > 0, property, $"has a mean {noun} of zero. Give more.")
                ? sampler
                : null;
    }
}
