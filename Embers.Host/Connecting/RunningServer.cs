using System.Text;

namespace Embers.Host;

/// <summary>
/// The file <c>embers.url</c>, by which a command finds the server that runs on a data folder. The server holds it open, and the
/// system lets go of it however the server ends, so the file that a killed server leaves behind misleads no one.
/// </summary>
internal sealed class RunningServer(FileStream held, string path) : IDisposable
{
    /// <summary>Writes the file: the URL on its first line, and on its second where the server keeps its event log.</summary>
    public static RunningServer Announce(string dataDirectory, Uri url, string log)
    {
        // It is whole and held before it has its name.
        var path = PathIn(Directory.CreateDirectory(dataDirectory).FullName);
        var draft = $"{path}.{Guid.NewGuid():N}";
        var file = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0);
        try
        {
            file.Write(Encoding.UTF8.GetBytes($"{url.AbsoluteUri}\n{log}\n"));
            File.Move(draft, path, overwrite: true);
            return new RunningServer(file, path);
        }
        catch
        {
            file.Dispose();
            File.Delete(draft);
            throw;
        }
    }

    public static Uri? Find(string dataDirectory) =>
        Uri.TryCreate(Lines(dataDirectory).FirstOrDefault(), UriKind.Absolute, out var url) ? url : null;

    /// <summary>Where the running server keeps its event log; null if none runs, or it does not say.</summary>
    public static string? LogOf(string dataDirectory) => Lines(dataDirectory).ElementAtOrDefault(1);

    public void Dispose()
    {
        File.Delete(path);
        held.Dispose();
    }

    private static string PathIn(string dataDirectory) => Path.Combine(dataDirectory, "embers.url");

    private static string[] Lines(string dataDirectory)
    {
        // Another command that is looking holds the file too, but only for a moment; hence the second look.
        var path = PathIn(dataDirectory);
        var text = IsHeld(path) ? TryRead(path) : null;
        return text is not null && IsHeld(path) ? text.Split('\n', StringSplitOptions.RemoveEmptyEntries) : [];
    }

    private static bool IsHeld(string path)
    {
        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
            return false;
        }
        catch (IOException e)
        {
            return e is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    private static string? TryRead(string path)
    {
        try
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            return reader.ReadToEnd();
        }
        catch (IOException)
        {
            return null;
        }
    }
}
