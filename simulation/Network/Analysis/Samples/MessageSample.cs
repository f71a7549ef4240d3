namespace TrainNetLab;

/// <summary>What became of one counted message at one destination, or of one cycle of a control loop.</summary>
/// <param name="Replication">The replication, counted from 0.</param>
/// <param name="Flow">The flow's name, as in the results.</param>
/// <param name="Destination">The node or the service that it was sent to; for a loop, the actuator.</param>
/// <param name="Born">When it was born; for a loop, the sampling instant.</param>
/// <param name="Delay">The time until it arrived; null if it did not.</param>
/// <param name="Fate"><c>received</c>, or the cause of the loss, such as <c>full-buffer</c>.</param>
public readonly record struct MessageSample(int Replication, string Flow, string Destination, Time Born, Time? Delay, string Fate);

/// <summary>Passes on each counted message of some series.</summary>
internal sealed class SampleTap : IMessageTap
{
    private const string Arrived = "received", NoCommand = "no-command";

    private static readonly string[] Causes = [.. Enum.GetNames<DropCause>().Select(Keys.Of)];

    private readonly string?[] names;
    private readonly long warmup;
    private readonly Action<MessageSample> record;
    private string destination = "";

    public SampleTap(Plan plan, IEnumerable<int> series, Action<MessageSample> record)
    {
        (names, warmup, this.record) = (new string[plan.Series.Length], plan.Scenario.Warmup.Picoseconds, record);
        foreach (int index in series)
            names[index] = plan.Series[index].Name;
    }

    public int Replication { get; set; }

    public long Rows { get; private set; }

    public void At(string destination) => this.destination = destination;

    public void Received(int series, long born, long arrival, long data) => Add(series, born, new Time(arrival - born), Arrived);

    public void Lost(int series, long born, DropCause? cause) =>
        Add(series, born, null, cause is { } known ? Causes[(int)known] : NoCommand);

    private void Add(int series, long born, Time? delay, string fate)
    {
        if (born < warmup || names[series] is not { } flow)
            return;
        Rows++;
        record(new(Replication, flow, destination, new Time(born), delay, fate));
    }
}
