namespace TrainNetLab;

/// <summary>A message's content that is its real UDP data. A capture shows it on its own port, if it fits in one frame.</summary>
/// <param name="Bytes">The data.</param>
/// <param name="Port">The port at both ends.</param>
/// <param name="Note">Anything else for the receiver.</param>
internal sealed record Datagram(byte[] Bytes, ushort Port, object? Note = null);
