using Embers.Text;

namespace Embers.Persistence;

/// <summary>The folder of an embedded log. The name of every file of ours in it starts with <c>embers.</c></summary>
internal sealed class DataFolder(string path)
{
    public string Path { get; } = System.IO.Path.GetFullPath(path);

    public string DatabaseFile => System.IO.Path.Combine(Path, "embers.db");

    /// <summary>
    /// Makes the folder, unless there is one. Refuses a folder of someone else's, or one that is marked read-only.
    /// </summary>
    public void Claim()
    {
        if (File.Exists(Path))
        {
            throw new EmbersException($"The data folder {Path} is a file, not a folder.");
        }

        Directory.CreateDirectory(Path);
        if (!File.Exists(DatabaseFile) && Directory.EnumerateFileSystemEntries(Path).FirstOrDefault(IsForeign) is { } foreign)
        {
            throw new EmbersException(
                $"{Path} is not an Embers data folder: it holds '{System.IO.Path.GetFileName(foreign)}' and no log. "
                + "Name a new or empty one.");
        }

        if (IsMarkedReadOnly(Path) || (File.Exists(DatabaseFile) && IsMarkedReadOnly(DatabaseFile)))
        {
            throw new EmbersException($"The data folder {Path} is read-only.");
        }
    }

    /// <summary>The lock against a second writer. The system lets go of it when the process ends, however that happens.</summary>
    public FileStream Lock()
    {
        var file = System.IO.Path.Combine(Path, "embers.lock");
        try
        {
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException e) when (IsSharingViolation(e))
        {
            throw new DataFolderInUseException($"The data folder {Path} is in use by another Embers process.", e);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and ERROR_SHARING_VIOLATION on Windows.
    private static bool IsSharingViolation(IOException e) => e.HResult is 11 or 35 or unchecked((int)0x80070020);

    private static bool IsForeign(string entry) => System.IO.Path.GetFileName(entry) is var name
        && !name.StartsWith("embers.", StringComparison.Ordinal) && !name.StartsWith('.') && name != "lost+found";

    // The superuser could write all the same, but whoever took the permission away did not want that.
    private static bool IsMarkedReadOnly(string path) => !OperatingSystem.IsWindows()
        && (File.GetUnixFileMode(path) & (UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) == 0;
}

/// <summary>Another process is writing the log. A short command may wait for it and try again.</summary>
internal sealed class DataFolderInUseException(string message, Exception cause) : EmbersException(message, cause);
