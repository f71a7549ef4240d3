namespace TrainNetLab.Wayside;

/// <summary>The sending end of an RSSP-1 connection. It has no clock: call <see cref="Send"/> once a cycle.</summary>
/// <param name="station">Who it is.</param>
/// <param name="destination">The receiver's address.</param>
/// <param name="firstCycle">The cycle of its first frame, as if it had run since cycle 0.</param>
public sealed class Rssp1Sender(Rssp1Station station, ushort destination, uint firstCycle = 0)
{
    // The cycle last sent, and its time stamp. The counter wraps; the time stamp runs on.
    private uint cycle = firstCycle - 1;
    private Rssp1Words stamp = Rssp1Codes.Step(Require.NotNull(station).Sid, firstCycle - 1L);

    /// <summary>Whether it is system B of a duplex device, not system A.</summary>
    public bool IsSystemB { get; init; }

    /// <summary>Whether it stands by, so that receivers pass over its data.</summary>
    public bool IsStandby { get; set; }

    /// <summary>Begins the next cycle, and returns its RSD frame.</summary>
    public byte[] Send(ReadOnlyMemory<byte> data)
    {
        var next = Rssp1Codes.Step(stamp, 1);
        byte[] frame = new RsdFrame(station.Address, destination, cycle + 1, Rssp1Codes.Svc(data.Span, station.Sid, next), data)
        {
            IsSystemB = IsSystemB,
            IsStandby = IsStandby,
        }.Encode();
        (cycle, stamp) = (cycle + 1, next);
        return frame;
    }

    /// <summary>The SSR that answers a frame; null unless the frame is a sound SSE from its receiver.</summary>
    public byte[]? Answer(ReadOnlySpan<byte> frame)
    {
        var decoded = Rssp1Frame.Decode(frame);
        if (decoded.Frame is not SseFrame request || (request.Source, request.Destination) != (destination, station.Address))
            return null;
        var initial = request.Enquiry ^ station.Sid ^ stamp ^ station.DataVersion;
        return new SsrFrame(station.Address, destination, cycle, request.Cycle, initial).Encode();
    }
}
