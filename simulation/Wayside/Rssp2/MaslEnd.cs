using System.Buffers.Binary;

namespace TrainNetLab.Wayside;

/// <summary>
/// One end of MASL. In four PDUs (AU1, AU2, AU3, AR) the ends swap random numbers and show that they hold the key. From then on
/// each PDU ends with a MAC under the session's keys. It has no clock.
/// </summary>
/// <param name="isInitiator">Whether it opens the connection.</param>
/// <param name="key">The key that both ends hold.</param>
/// <param name="draw">Gives a new random number of eight bytes.</param>
/// <param name="defences">The checks that it makes.</param>
/// <param name="send">Sends a PDU.</param>
internal sealed class MaslEnd(bool isInitiator, byte[] key, Func<byte[]> draw, Defences defences,
    Action<byte[]> send) : IDisposable
{
    public const string NotConnected = "not connected";

    private readonly ulong macMask =
        defences.Identity ? defences.CodeMask() | ((ulong)defences.CodeMask(before: 32) << 32) : 0;

    private byte[] randomA = [], randomB = [];
    private SessionKeys? keys;
    private MaslType? awaited;

    /// <summary>Raised when the handshake is done.</summary>
    public event Action? Connected;

    /// <summary>Raised when the other end has ended the session, with whether it has begun another.</summary>
    public event Action<bool>? Ended;

    public bool IsIdle => awaited is null;

    public bool IsConnected => awaited == MaslType.Data;

    public void Open()
    {
        (randomB, awaited) = (draw(), MaslType.Au2);
        send(Introduction(MaslType.Au1, randomB));
    }

    public void Send(ReadOnlySpan<byte> data) => Seal([MaslPdu.Header(MaslType.Data, isInitiator), .. data]);

    /// <summary>Ends the session, and tells the other end. The reasons of a real disconnection are not modelled.</summary>
    public void Disconnect()
    {
        Dispose();
        send([MaslPdu.Header(MaslType.Disconnect, isInitiator), 0, 0]);
    }

    /// <summary>Forgets the session. It can begin another.</summary>
    public void Dispose()
    {
        keys?.Dispose();
        (keys, awaited) = (null, null);
    }

    /// <summary>Judges a PDU. Its data, if any, is for the layer above.</summary>
    public Reception Receive(byte[] pdu)
    {
        if (!MaslPdu.IsWellFormed(pdu))
            return Reception.Reject("malformed");
        if (defences.Identity && MaslPdu.IsFromInitiator(pdu) == isInitiator)
            return Reception.Reject("wrong direction");
        var type = MaslPdu.TypeOf(pdu);
        if (type == MaslType.Au1 && !isInitiator)
            return Answer(pdu);
        if (IsIdle)
            return Reception.Reject(NotConnected);
        if (type == MaslType.Disconnect)
        {
            Dispose();
            Ended?.Invoke(false);
            return Reception.Reject("released by the other end");
        }
        if (type != awaited)
            return Reception.Reject("not the awaited PDU");
        if (type == MaslType.Au2)
            Derive(pdu.AsSpan(MaslPdu.RandomAt, MaslPdu.RandomBytes).ToArray(), randomB);
        // The receiver's address is folded into the MAC, so an end that ignores identity cannot check it.
        if (((MaslPdu.MacOf(pdu) ^ MacFor(pdu.AsSpan(..^MaslPdu.MacBytes), isInitiator)) & macMask) != 0)
            return Reception.Reject("wrong MAC");
        return type == MaslType.Data ? Reception.Accept(pdu.AsMemory(1..^MaslPdu.MacBytes)) : Proceed(type);
    }

    private Reception Answer(byte[] au1)
    {
        if (defences.Identity && !au1.AsSpan(1, MaslPdu.AddressBytes).SequenceEqual(MaslPdu.AddressOf(initiator: true)))
            return Reception.Reject("unknown initiator");
        Ended?.Invoke(true);
        Derive(draw(), au1[MaslPdu.RandomAt..]);
        awaited = MaslType.Au3;
        Seal(Introduction(MaslType.Au2, randomA));
        return Reception.Pass("handshake");
    }

    private Reception Proceed(MaslType received)
    {
        awaited = received == MaslType.Au2 ? MaslType.Ar : MaslType.Data;
        if (received != MaslType.Ar)
            Seal([MaslPdu.Header(received == MaslType.Au2 ? MaslType.Au3 : MaslType.Ar, isInitiator)]);
        if (IsConnected)
            Connected?.Invoke();
        return Reception.Pass("handshake");
    }

    private byte[] Introduction(MaslType type, byte[] random) =>
        [MaslPdu.Header(type, isInitiator), .. MaslPdu.AddressOf(isInitiator), MaslPdu.TripleDes, .. random];

    private void Derive(byte[] a, byte[] b)
    {
        keys?.Dispose();
        (randomA, randomB, keys) = (a, b, new SessionKeys(key, a, b));
    }

    private ulong MacFor(ReadOnlySpan<byte> message, bool toInitiator) =>
        keys!.Mac(MaslPdu.Covered(message, toInitiator, randomA, randomB));

    private void Seal(ReadOnlySpan<byte> message)
    {
        byte[] pdu = new byte[message.Length + MaslPdu.MacBytes];
        message.CopyTo(pdu);
        BinaryPrimitives.WriteUInt64BigEndian(pdu.AsSpan(message.Length), MacFor(message, !isInitiator));
        send(pdu);
    }
}
