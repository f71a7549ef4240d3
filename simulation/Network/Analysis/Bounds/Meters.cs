namespace TrainNetLab;

/// <summary>A stream's token buckets, and how much later than their births its regulator can make its messages eligible.</summary>
internal readonly record struct RouteMeters(StreamMeter? Regulator, StreamMeter? Policer, double Hold);

/// <summary>The token buckets of each route. A babbling sender's routes share those of the flow that they pass for.</summary>
internal sealed class Meters(Plan plan, Senders senders)
{
    private readonly Dictionary<int, RouteMeters> byRoute = plan.Routes.Index()
        .Where(route => (route.Item.Flow.Regulate ?? route.Item.Flow.Police) is not null && !ShaperRules.IsWayBack(plan, route.Index))
        .GroupBy(route => (route.Item.Flow.Stream, route.Item.Source, string.Join('\n', route.Item.Flow.To)))
        .Select(stream => (Routes: stream, Meters: Make(stream.First(), stream.Count() > 1, senders)))
        .SelectMany(stream => stream.Routes, (stream, route) => (route.Index, stream.Meters))
        .ToDictionary();

    public RouteMeters Of(int route) => byRoute.GetValueOrDefault(route);

    /// <summary>
    /// A regulator costs nothing on top of the worst case before it, for a flow that kept to the bucket at its source. So only what a
    /// message has over the bucket's depth is paid for, and only once.
    /// </summary>
    private static RouteMeters Make((int Index, Route Route) honest, bool babbles, Senders senders)
    {
        var flow = honest.Route.Flow;
        var (regulator, policer) = (MeterOf(flow.Regulate), MeterOf(flow.Police));
        var traffic = senders.TrafficOf(honest.Index, flow.Period).ToList();
        double rate = traffic.Sum(burst => burst.Frames * burst.Bytes / burst.Period);
        double bytes = traffic.Sum(burst => burst.Frames * burst.Bytes * (1 + ((burst.Jitter + burst.Slack) / burst.Period)));
        return new(regulator, policer, regulator is null ? 0
            : babbles || flow.ReplyTo is not null || flow.Paths is not null || rate > regulator.Rate * (1 + ArrivalCurve.SlopeTolerance)
                ? double.PositiveInfinity
            : Math.Ceiling(Math.Max(0, bytes - regulator.Depth) / regulator.Rate));

        StreamMeter? MeterOf(TokenBucket? bucket) =>
            bucket is null ? null : new(flow.Stream, bucket.Rate.BitsPerSecond / 8.0 / Time.PerSecond, bucket.Burst.Bytes)
            {
                IsReplicated = flow.Paths is not null,
            };
    }
}
