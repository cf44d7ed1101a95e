namespace Embers.Testing;

/// <summary>
/// Files in the repository that must be what the program gives, so that a change to a promise shows as a difference.
/// </summary>
public static class Approved
{
    public static void Check(string path, string text)
    {
        var file = Repo.File(path);
        if (Environment.GetEnvironmentVariable("EMBERS_APPROVE") == "1")
        {
            File.WriteAllText(file, text);
        }
        else if (File.ReadAllText(file) is var approved && approved != text)
        {
            var line = approved.AsSpan(0, approved.AsSpan().CommonPrefixLength(text)).Count('\n');
            throw new InvalidOperationException(
                $"{path}:{line + 1} would now be: {text.Split('\n').ElementAtOrDefault(line)}\nIf it has only grown, "
                + "run EMBERS_APPROVE=1 scripts/test.");
        }
    }
}
