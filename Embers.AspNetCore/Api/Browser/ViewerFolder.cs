namespace Embers.AspNetCore;

/// <summary>Where the built browser viewer is: beside the program, or in <c>artifacts/viewer</c> of a clone.</summary>
/// <param name="Path">The folder, which may not exist yet.</param>
/// <param name="Checkout">The root of the clone that can build it, if the program runs from one.</param>
internal sealed record ViewerFolder(string Path, string? Checkout)
{
    public const string Variable = "EMBERS_VIEWER";
    public const string Script = "embers.js";

    public const string HowToBuild = "In a clone, scripts/viewer builds it, and needs Node.js 20 and npm.";
    public const string NotBuilt = $"This copy of Embers has no browser viewer. {HowToBuild}";

    public bool IsBuilt => File.Exists(PathOf(Script));

    public static ViewerFolder Find(Func<string, string?> variable)
    {
        if (variable(Variable) is { Length: > 0 } given)
        {
            return new(System.IO.Path.GetFullPath(given), null);
        }

        var packed = new ViewerFolder(System.IO.Path.Combine(AppContext.BaseDirectory, "embers-viewer"), null);
        return !packed.IsBuilt && FindClone() is { } clone
            ? new(System.IO.Path.Combine(clone, "artifacts", "viewer"), clone)
            : packed;
    }

    public string PathOf(string file) => System.IO.Path.Combine(Path, file);

    private static string? FindClone()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(System.IO.Path.Combine(folder.FullName, "Embers.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName;
    }
}
