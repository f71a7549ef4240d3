using System.Buffers.Binary;
using System.Security.Cryptography;

namespace TrainNetLab.Wayside;

#pragma warning disable CA5350, CA5351 // The protocol that is modelled prescribes DES, and nothing real is protected here.

/// <summary>The three keys of one RSSP-2 session, and the MAC that they make.</summary>
internal sealed class SessionKeys : IDisposable
{
    public const int Block = 8, KeyBytes = 3 * Block;

    private readonly ICryptoTransform chain, last;
    private byte[] blocks = [];

    // What the chain put out last. It goes on from there, so each message begins by undoing that, which is far quicker than a
    // reset.
    private ulong carried;

    /// <summary>
    /// Derives them from the key that both ends share, and from the responder's and the initiator's random numbers.
    /// </summary>
    public SessionKeys(byte[] key, ReadOnlySpan<byte> randomA, ReadOnlySpan<byte> randomB)
    {
        if (key.Length != KeyBytes)
            throw new InputException($"The key has {key.Length} bytes. Give {KeyBytes}: three DES keys.");
        if (randomA.Length != Block || randomB.Length != Block)
        {
            throw new InputException(
                $"The random numbers have {randomA.Length} and {randomB.Length} bytes. Give {Block} for each.");
        }
        byte[] left = [.. randomA[..4], .. randomB[..4]], right = [.. randomA[4..], .. randomB[4..]];
        using var forwards = Triple(key, CipherMode.ECB);
        using var backwards = Triple([.. key[16..], .. key[8..16], .. key[..8]], CipherMode.ECB);
        byte[] keys = [.. Encrypt(forwards, left), .. Encrypt(forwards, right), .. Encrypt(backwards, left)];
        (chain, last) = (SingleChain(keys[..Block]), Triple(keys, CipherMode.ECB));
    }

    /// <summary>
    /// CBC over the data, padded with zeros: single DES under the first key, and triple DES for the last block.
    /// </summary>
    public ulong Mac(ReadOnlySpan<byte> data)
    {
        int before = Math.Max(0, data.Length - 1) / Block * Block;
        blocks = blocks.Length < before + Block ? new byte[before + Block] : blocks;
        Array.Clear(blocks, before, Block);
        data.CopyTo(blocks);
        if (before > 0)
        {
            Mix(0);
            chain.TransformBlock(blocks, 0, before, blocks, 0);
            carried = BinaryPrimitives.ReadUInt64BigEndian(blocks.AsSpan(before - Block));
            Mix(before);
        }
        last.TransformBlock(blocks, before, Block, blocks, before);
        return BinaryPrimitives.ReadUInt64BigEndian(blocks.AsSpan(before));

        void Mix(int at) => BinaryPrimitives.WriteUInt64BigEndian(blocks.AsSpan(at),
            BinaryPrimitives.ReadUInt64BigEndian(blocks.AsSpan(at)) ^ carried);
    }

    public void Dispose()
    {
        chain.Dispose();
        last.Dispose();
    }

    private static byte[] Encrypt(ICryptoTransform cipher, byte[] block)
    {
        byte[] result = new byte[Block];
        cipher.TransformBlock(block, 0, Block, result, 0);
        return result;
    }

    /// <summary>
    /// A platform may lack single DES, and refuses its weak keys. Triple DES under one key is the same, at a third of the
    /// speed.
    /// </summary>
    private static ICryptoTransform SingleChain(byte[] key)
    {
        try
        {
            return Encryptor(DES.Create(), key, CipherMode.CBC);
        }
        catch (CryptographicException)
        {
            return Triple([.. key, .. key, .. key], CipherMode.CBC);
        }
    }

    private static ICryptoTransform Triple(byte[] key, CipherMode mode) => Encryptor(TripleDES.Create(), key, mode);

    private static ICryptoTransform Encryptor(SymmetricAlgorithm algorithm, byte[] key, CipherMode mode)
    {
        using (algorithm)
        {
            (algorithm.Mode, algorithm.Padding) = (mode, PaddingMode.None);
            return algorithm.CreateEncryptor(key, new byte[Block]);
        }
    }
}
