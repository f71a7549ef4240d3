namespace TrainNetLab;

/// <summary>The sizes of one flow's messages in one run, in turn: drawn, or those of its pictures or its trace.</summary>
internal sealed class MessageSizes
{
    private readonly Flow flow;
    private readonly RandomSource random;
    private readonly (long Least, long Most)[]? pictures;
    private long count;

    public MessageSizes(Flow flow, Func<string, RandomSource> streams)
    {
        (this.flow, random, pictures) = (flow, streams($"sizes {flow.Name}"), flow.Video?.Pictures());
        count = pictures is not null && flow.RandomOffset ? random.Below(pictures.Length) : flow.TraceStart(streams).Messages;
    }

    public long Next()
    {
        if (flow.Traffic!.Sizes is { } sampler)
            return sampler.Draw(random);
        if (pictures is null)
            return flow.Trace!.Sizes[(int)(count++ % flow.Trace.Times.Length)].Bytes;
        var (least, most) = pictures[count++ % pictures.Length];
        return least + random.Below(most - least + 1);
    }
}
