using System.Text;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// A file that is written whole or not at all: the text goes to a new file beside it, which takes its name at the end.
/// A device or a pipe cannot be replaced, so it is written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenRegistration onInterrupt;
    private readonly string target;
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
            lock (gate)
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
            string cause = Directory.Exists(path) ? "it is a folder"
                : fault is DirectoryNotFoundException ? "its folder does not exist" : fault is UnauthorizedAccessException ? "permission is denied" : fault.Message;
            throw new UsageException($"cannot write {path}: {cause}");
        }
    }

    public FileStream Stream { get; }

    /// <summary>The file that a path stands for, past any links.</summary>
    public static string Resolve(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
    }

    /// <summary>Puts a byte-order mark before a file that is not plain ASCII, without which Excel garbles it.</summary>
    public void MarkIfNotAscii()
    {
        byte[] block = new byte[64 * 1024];
        bool ascii = true;
        for (long at = 0; draft is not null && ascii && at < Stream.Length; at += block.Length)
        {
            ascii = Ascii.IsValid(block.AsSpan(0, RandomAccess.Read(Stream.SafeFileHandle, block, at)));
        }

        if (ascii)
        {
            return;
        }

        for (long end = Stream.Length; end > 0; end -= block.Length)
        {
            long start = Math.Max(0, end - block.Length);
            Stream.Position = start;
            Stream.ReadExactly(block, 0, (int)(end - start));
            Stream.Position = start + Encoding.UTF8.Preamble.Length;
            Stream.Write(block, 0, (int)(end - start));
        }

        Stream.Position = 0;
        Stream.Write(Encoding.UTF8.Preamble);
    }

    /// <summary>Gives the finished file its name.</summary>
    public void Commit()
    {
        Stream.Dispose();
        lock (gate)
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

    private static FileStream? OpenDevice(string path)
    {
        string full = Path.GetFullPath(path);
        if (!File.Exists(Resolve(path)) && !IsDescriptor(full))
        {
            return Directory.Exists(path) ? throw new IOException() : null;
        }

        var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        if (!stream.CanSeek || IsDescriptor(full) || (stream.Length == 0 && !CanTruncate(stream)))
        {
            _ = stream.CanSeek ? stream.Seek(0, SeekOrigin.End) : 0;
            return stream;
        }

        stream.Dispose();
        return null;
    }

    private static bool IsDescriptor(string path) => path == "/dev/stderr" || path.StartsWith("/dev/fd/", StringComparison.Ordinal) || path.StartsWith("/proc/", StringComparison.Ordinal);

    /// <summary>Tells an empty file from a device such as /dev/null, which seeks but has no length to set.</summary>
    private static bool CanTruncate(FileStream empty)
    {
        try
        {
            empty.SetLength(0);
            return true;
        }
        catch (Exception fault) when (fault is IOException or ArgumentException or NotSupportedException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private void RemoveDraft()
    {
        lock (gate)
        {
            if (draft is not null && File.Exists(draft))
            {
                File.Delete(draft);
            }

            draft = null;
        }
    }
}
