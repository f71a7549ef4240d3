namespace TrainNetLab.Wayside;

/// <summary>
/// One end's safety layers, MASL and SAI, with no clock of their own. A frame that is not authentic, or is out of order, is
/// dropped. Too large a gap, old data or a time-out releases the connection, and the output is safe until a new one brings data.
/// </summary>
internal sealed class Rssp2End : IDisposable
{
    private static readonly byte[] Key = Convert.FromHexString("0123456789abcdef23456789abcdef01456789abcdef0123");

    private readonly SafetyConnection connection;
    private readonly Defences defences;
    private readonly bool isInitiator;
    private readonly double timeout;
    private readonly int window;
    private readonly MaslEnd masl;
    private DelayGuard? guard;
    private ushort next;
    private ushort? lastReceived;
    private uint cycles;
    private double now, deadline;
    private bool hasData;

    public Rssp2End(SafetyConnection connection, bool isInitiator, RandomSource random, Action<byte[]> send)
    {
        (this.connection, this.isInitiator, defences) = (connection, isInitiator, connection.Bench().Defences);
        (timeout, window) = (connection.ActualTimeout().TotalMilliseconds, connection.ActualWindow());
        masl = new MaslEnd(isInitiator, Key, () => FaultyChannel.Noise(MaslPdu.RandomBytes, random), defences, send);
        masl.Connected += BeginSai;
        masl.Ended += beginsAnew =>
        {
            Forget(beginsAnew ? "the other end began anew" : "released by the other end");
            if (!beginsAnew)
                Released?.Invoke();
        };
    }

    /// <summary>Raised when the session has ended, and its links should close.</summary>
    public event Action? Released;

    /// <summary>Why the last session ended; a time-out while one lasts.</summary>
    public string WhySafe { get; private set; } = "time-out";

    public (string State, Health Health) State =>
        guard is { IsReady: true } ? ("connected", Health.Working)
        : masl.IsIdle ? (MaslEnd.NotConnected, Health.Stopped)
        : ("connecting", Health.Degraded);

    public bool IsLive(Time at) => hasData && !IsOverdue(at.TotalMilliseconds);

    /// <summary>How much longer the data in use stays young enough.</summary>
    public Time Lifetime => (defences.Timeliness ? deadline - now : timeout).Milliseconds();

    public void Open(Time at)
    {
        deadline = (now = at.TotalMilliseconds) + timeout;
        masl.Open();
    }

    /// <summary>Begins this end's next cycle.</summary>
    public void Tick(Time at)
    {
        (now, cycles) = (at.TotalMilliseconds, cycles + 1);
        if (!masl.IsIdle && IsOverdue(now))
            Release("time-out");
        else if (defences.Timeliness && guard?.LacksAnswer(now, timeout) == true)
            Release("no acknowledgement");
    }

    /// <summary>Data that falls due while there is no connection is dropped.</summary>
    public void Send(byte[] data)
    {
        if (guard is { IsReady: true })
            guard.SendData(data, now);
    }

    public Reception Receive(byte[] pdu, Time at)
    {
        now = at.TotalMilliseconds;
        var reception = masl.Receive(pdu);
        reception = reception.Data is { } authentic ? Check(SaiMessage.Decode(authentic)) : reception;
        // Each step of starting up has a time-out of its own.
        if (reception is { Data: null, Error: null })
            deadline = now + timeout;
        return reception;
    }

    /// <summary>Forgets the session without a word, as when its node fails. It can begin another.</summary>
    public void Dispose()
    {
        masl.Dispose();
        Forget("time-out");
    }

    private bool IsOverdue(double time) => time > deadline && (defences.Timeliness || !hasData);

    private void BeginSai()
    {
        double cycle = connection.Cycle.TotalMilliseconds;
        guard = connection.DelayDefence == DelayDefence.ExecutionCycles
            ? new CycleGuard(isInitiator, cycle, () => cycles, Number)
            : new TimeStampGuard(isInitiator, cycle, timeout, Number);
        WhySafe = "time-out";
        if (isInitiator)
            guard.Start(now);

        void Number(SaiMessage message) => masl.Send((message with { Sequence = next++ }).Encode());
    }

    private Reception Check(SaiMessage? message)
    {
        if (message is null)
            return Reception.Reject("malformed");
        // The signed difference stays right when the number wraps.
        int step = defences.Sequence && lastReceived is { } last ? (short)(message.Sequence - last) : 1;
        if (step <= 0)
            return Reception.Reject(step == 0 ? "repeated message" : "old message");
        if (step >= window)
            return Release($"{step - 1} missing");
        lastReceived = message.Sequence;
        if (guard!.Receive(message, now) is { } error)
            return Release(error);
        if (!message.IsData)
            return Reception.Pass("starting up");
        deadline = guard.EarliestSending(message, now) + timeout;
        if (defences.Timeliness && now >= deadline)
            return Release("too old");
        // Only a receiver that checks no MAC can be told of a sending in the future.
        (hasData, deadline) = (true, Math.Min(deadline, now + timeout));
        return Reception.Accept(message.Body, step > 1 ? $"{step - 1} missing" : null);
    }

    private Reception Release(string why)
    {
        Forget(why);
        masl.Disconnect();
        Released?.Invoke();
        return Reception.Reject(why);
    }

    private void Forget(string why) => (guard, hasData, next, lastReceived, WhySafe) = (null, false, 0, null, why);
}
