using System.Runtime.InteropServices;

namespace TrainNetLab;

/// <summary>All that a study keeps of one state's replications.</summary>
/// <param name="Fingerprint">That of the state's result.</param>
/// <param name="Run">Its numbers and warnings.</param>
/// <param name="Delays">The histogram of each row, if states have probabilities by which to weigh it.</param>
internal sealed record StateDigest(string Fingerprint, StateRun Run, (long Bucket, long Count)[][] Delays)
{
    public static StateDigest Of(ScenarioResult result, bool withDelays) => new(
        result.Fingerprint,
        new StateRun([.. result.Flows.Select(flow => new FlowSummary(flow))], Succeeds: null,
            [.. result.Scenario.Plan.Warnings, .. result.Sections.SelectMany(section => section.Warnings)]),
        [
            .. result.Flows.Where(_ => withDelays).Select(flow =>
                flow.Delay?.Histogram.Select(range => ((long)DelayBuckets.Of(range.From.Picoseconds), range.Count)).ToArray() ?? []),
        ]);

    public static StateDigest Read(byte[] bytes)
    {
        using var reader = RunBytes.Reader(bytes);
        return new(reader.ReadString(), new StateRun(Numbers<FlowSummary>(), null, Each(reader.ReadString)), Each(Numbers<(long, long)>));

        T[] Each<T>(Func<T> read) => [.. Enumerable.Range(0, (int)reader.Next()).Select(_ => read())];

        T[] Numbers<T>() where T : unmanaged
        {
            var numbers = new T[reader.Next()];
            reader.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
            return numbers;
        }
    }

    public StateDigest WithWarnings(IReadOnlyList<string> warnings) => this with { Run = Run with { Warnings = warnings } };

    public byte[] ToBytes() => RunBytes.Of(writer =>
    {
        writer.Write(Fingerprint);
        Write(Run.Flows);
        writer.WriteAll(Run.Warnings.Count);
        foreach (string warning in Run.Warnings)
            writer.Write(warning);
        writer.WriteAll(Delays.Length);
        Array.ForEach(Delays, Write);

        void Write<T>(T[] numbers) where T : unmanaged
        {
            writer.WriteAll(numbers.Length);
            writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
        }
    });
}
