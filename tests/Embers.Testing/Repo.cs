namespace Embers.Testing;

/// <summary>Files of the checkout that the tests were built from.</summary>
public static class Repo
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    private static string FindRoot(string folder) =>
        Path.Exists(Path.Combine(folder, "Embers.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
