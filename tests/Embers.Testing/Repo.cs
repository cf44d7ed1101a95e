namespace Embers.Testing;

/// <summary>Files of the checkout that the tests were built from.</summary>
public static class Repo
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>The assembly of one of the examples, built as the tests were.</summary>
    public static string Example(string name) =>
        File($"examples/{name}/bin/{new DirectoryInfo(AppContext.BaseDirectory).Parent.Name}/net10.0/{name}.dll");

    public static string File(string relativePath) => Path.Combine(Root, relativePath);

    private static string FindRoot(string folder) =>
        Path.Exists(Path.Combine(folder, "Embers.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder));
}
