using System.Text;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// A file that is written whole or not at all: the text goes to a draft beside it, which takes its name at the end.
/// A device or a pipe cannot be replaced, so it is written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int BlockBytes = 64 * 1024;

    private readonly Lock draftLock = new();
    private readonly CancellationTokenRegistration onInterrupt;
    private readonly string target;

    /// <summary>The draft's path; null for a device, and once the draft is renamed or removed.</summary>
    private string? draft;

    /// <param name="path">The file, or a link to it.</param>
    /// <param name="interrupted">Removes the draft at once, since the process is about to end.</param>
    public OutputFile(string path, CancellationToken interrupted)
    {
        try
        {
            target = Resolve(path);
            if (OpenDevice(path) is { } device)
            {
                Stream = device;
                return;
            }

            onInterrupt = interrupted.Register(RemoveDraft);
            lock (draftLock)
            {
                interrupted.ThrowIfCancellationRequested();
                draft = Path.Combine(Path.GetDirectoryName(target)!, $".pdebin-{Path.GetRandomFileName()}.tmp");
                Stream = new(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
            }

            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(Stream.SafeFileHandle, File.GetUnixFileMode(target));
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            RemoveDraft();
            string cause = fault switch
            {
                _ when Directory.Exists(path) => "it is a folder",
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission is denied",
                _ => fault.Message,
            };
            throw new UsageException($"cannot write {path}: {cause}");
        }
    }

    public FileStream Stream { get; }

    /// <summary>The file that a path stands for, past any links.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is null)
        {
            return file.FullName;
        }

        return (file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
    }

    /// <summary>The cause of a failed write, for a message; null if the exception is not one.</summary>
    public static string? WhyWriteFailed(Exception fault) =>
        fault switch
        {
            // The system's message ends with the draft's path, which means nothing to the user.
            IOException { HResult: not Tool.BrokenPipe } => fault.Message.Split(" : ")[0],
            ArgumentOutOfRangeException => "it is larger than the system allows",
            _ => null,
        };

    /// <summary>Puts a byte-order mark before a file that is not plain ASCII, without which Excel garbles it.</summary>
    public void MarkIfNotAscii()
    {
        if (draft is not null && !IsAscii())
        {
            Prepend(Encoding.UTF8.Preamble);
        }
    }

    /// <summary>Gives the finished file its name.</summary>
    public void Commit()
    {
        Stream.Dispose();
        lock (draftLock)
        {
            onInterrupt.Token.ThrowIfCancellationRequested();
            if (draft is not null)
            {
                File.Move(draft, target, overwrite: true);
                draft = null;
            }
        }
    }

    public void Dispose()
    {
        onInterrupt.Dispose();
        Stream.Dispose();
        RemoveDraft();
    }

    /// <summary>Opens a device, a pipe or an open descriptor; null for an ordinary file, or a new one.</summary>
    private static FileStream? OpenDevice(string path)
    {
        bool isDescriptor = IsDescriptor(Path.GetFullPath(path));
        if (!File.Exists(Resolve(path)) && !isDescriptor)
        {
            return Directory.Exists(path) ? throw new IOException() : null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek)
        {
            return stream;
        }

        if (isDescriptor || (stream.Length == 0 && !CanTruncate(stream)))
        {
            stream.Seek(0, SeekOrigin.End);
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static bool IsDescriptor(string path) =>
        path == "/dev/stderr"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>Tells an empty file from a device such as /dev/null, which seeks but has no length to set.</summary>
    private static bool CanTruncate(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (Exception fault)
            when (fault is IOException or ArgumentException or NotSupportedException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private bool IsAscii()
    {
        byte[] block = new byte[BlockBytes];
        for (long start = 0; start < Stream.Length; start += block.Length)
        {
            int count = RandomAccess.Read(Stream.SafeFileHandle, block, start);
            if (!Ascii.IsValid(block.AsSpan(0, count)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Makes room by moving the content along, last block first, so that none is overwritten.</summary>
    private void Prepend(ReadOnlySpan<byte> prefix)
    {
        byte[] block = new byte[BlockBytes];
        for (long end = Stream.Length; end > 0; end -= block.Length)
        {
            long start = Math.Max(0, end - block.Length);
            int count = (int)(end - start);
            Stream.Position = start;
            Stream.ReadExactly(block, 0, count);
            Stream.Position = start + prefix.Length;
            Stream.Write(block, 0, count);
        }

        Stream.Position = 0;
        Stream.Write(prefix);
    }

    private void RemoveDraft()
    {
        lock (draftLock)
        {
            if (draft is not null && File.Exists(draft))
            {
                File.Delete(draft);
            }

            draft = null;
        }
    }
}
