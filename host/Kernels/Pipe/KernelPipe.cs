using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace TrainNetLab.Host;

/// <summary>JSON-RPC between the host and a kernel. A cell can write to its kernel's end, so a message's size is limited.</summary>
internal sealed class KernelPipe : LengthHeaderMessageHandler
{
    public const int LargestMessageBytes = 128_000_000;

    private const uint AttachmentMark = 1u << 31;

    /// <summary>With the usual few kilobytes, a batch of runs would take hundreds of system calls.</summary>
    private const int BufferBytes = 1 << 18;

    private const int SetPipeSize = 1031;

    private readonly RawBytes.Converter attachments = new();

    private KernelPipe(Stream send, Stream receive, SystemTextJsonFormatter formatter)
        : base(PipeWriter.Create(send), PipeReader.Create(receive, new(bufferSize: BufferBytes / 4)), formatter)
    {
        formatter.JsonSerializerOptions.Converters.Add(attachments);
        // If it is refused, the pipe is only slower.
        if (OperatingSystem.IsLinux() && send is PipeStream pipe)
            _ = fcntl((int)pipe.SafePipeHandle.DangerousGetHandle(), SetPipeSize, BufferBytes);
    }

    /// <summary>A connection that is not yet listening. Its methods run side by side on the thread pool.</summary>
    public static JsonRpc Connect(Stream send, Stream receive)
    {
        var formatter = new SystemTextJsonFormatter();
        formatter.JsonSerializerOptions.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        formatter.JsonSerializerOptions.RespectNullableAnnotations = true;
        formatter.JsonSerializerOptions.RespectRequiredConstructorParameters = true;
        formatter.JsonSerializerOptions.DefaultIgnoreCondition = System.Text.Json.Serialization.JsonIgnoreCondition.Never;
        return new JsonRpc(new KernelPipe(send, receive, formatter))
        {
            SynchronizationContext = null,
            CancelLocallyInvokedMethodsWhenConnectionIsClosed = true,
        };
    }

    protected override void Write(JsonRpcMessage content, CancellationToken cancellationToken)
    {
        if (content is JsonRpcRequest { ArgumentsList: [.., RawBytes(var bytes)] })
        {
            var room = Writer!.GetSpan(sizeof(uint) + bytes.Length);
            BinaryPrimitives.WriteUInt32BigEndian(room, AttachmentMark | (uint)bytes.Length);
            bytes.CopyTo(room[sizeof(uint)..]);
            Writer.Advance(sizeof(uint) + bytes.Length);
        }
        base.Write(content, cancellationToken);
    }

    protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            var head = (await Reader!.ReadAtLeastAsync(sizeof(uint), cancellationToken)).Buffer;
            if (head.Length < sizeof(uint))
                return null;
            uint length = BinaryPrimitives.ReadUInt32BigEndian(head.Slice(0, sizeof(uint)).ToArray());
            if ((length & ~AttachmentMark) > LargestMessageBytes)
                throw new InvalidDataException("A message is too large.");
            Reader.AdvanceTo(length < AttachmentMark ? head.Start : head.GetPosition(sizeof(uint)));
            if (length < AttachmentMark)
                return await base.ReadCoreAsync(cancellationToken);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)(length & ~AttachmentMark));
            await Reader.AsStream(leaveOpen: true).ReadExactlyAsync(bytes, cancellationToken);
            attachments.Arrived = new RawBytes(bytes);
        }
    }

    [DllImport("libc")]
    private static extern int fcntl(int descriptor, int command, int argument);
}
