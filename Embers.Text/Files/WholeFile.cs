namespace Embers.Text;

/// <summary>Writes a file whole or not at all, so that a failure or Ctrl+C leaves the file that was there.</summary>
internal static class WholeFile
{
    public static void Write(string path, Action<Stream> write, bool makeFolder = false)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (Directory.Exists(path) || !(makeFolder || Directory.Exists(folder)))
        {
            var why = Directory.Exists(path) ? "it is a folder" : $"there is no folder '{folder}'";
            throw new EmbersException($"'{path}' cannot be written: {why}.");
        }

        var partial = Path.Combine(folder, $".embers-{Guid.NewGuid():N}.partial");
        try
        {
            Directory.CreateDirectory(folder);
            using (var file = File.Create(partial))
            {
                write(file);
            }

            File.Move(partial, path, overwrite: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new EmbersException(
                $"'{path}' cannot be written: {e.Message.Replace(partial, path, StringComparison.Ordinal)}",
                e);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
