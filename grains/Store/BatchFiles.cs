using System.Globalization;

namespace TrainNetLab.Grains;

/// <summary>
/// The store's large batches, each in a file that is named after its checksum. SQLite takes one writer at a time, and writes all
/// twice; files are written once, and side by side. A file's row is added first, so one that has no row can always be deleted.
/// </summary>
internal sealed class BatchFiles(string storeFolder)
{
    public const string FolderName = "result-batches";
    private const string Extension = ".batch";

    private readonly string folder = Path.Combine(storeFolder, FolderName);

    public void Write(long checksum, byte[] data)
    {
        Directory.CreateDirectory(folder);
        using var file = File.OpenHandle(PathOf(checksum), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        RandomAccess.Write(file, data, fileOffset: 0);
    }

    /// <summary>Null if the file is gone, or is not yet whole.</summary>
    public byte[]? Read(long checksum, long length)
    {
        try
        {
            using var file = new FileStream(
                PathOf(checksum), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            if (file.Length < length || length > Array.MaxLength)
                return null;
            byte[] data = GC.AllocateUninitializedArray<byte>((int)length);
            file.ReadExactly(data);
            return data;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Deletes the files that have no row. The rows are asked for after the files are listed.</summary>
    public void KeepOnly(Func<IEnumerable<long>> checksums)
    {
        string[] files = Directory.Exists(folder) ? Directory.GetFiles(folder, "*" + Extension) : [];
        foreach (string file in files.Length == 0 ? [] : files.Except(checksums().Select(PathOf)))
            File.Delete(file);
    }

    private string PathOf(long checksum) => Path.Combine(folder, checksum.ToString("x16", CultureInfo.InvariantCulture) + Extension);
}
