using Embers.Text;

namespace Embers.AspNetCore;

/// <summary>The server's key and content. Its other settings are the keys <c>embers.server</c> of the engine's HOCON.</summary>
public sealed class EmbersServerOptions
{
    /// <summary>
    /// The admin key, which also signs viewers' tokens. The default is the variable <c>EMBERS_KEY</c>, or else the file
    /// <c>embers.key</c> in the engine's data folder, which is made if it is missing.
    /// </summary>
    public string? Key { get; set; } = Environment.GetEnvironmentVariable("EMBERS_KEY");

    /// <summary>A key that also works while <see cref="Key"/> is replaced. The default is <c>EMBERS_SECOND_KEY</c>.</summary>
    public string? SecondKey { get; set; } = Environment.GetEnvironmentVariable(ServerKeys.SecondVariable);

    /// <summary>The packs that browsers download, and whose presets are tags in requests.</summary>
    public AssetPacks? Assets { get; set; }

    /// <summary>The effects that requests may name, and that the server's pictures are drawn with.</summary>
    public EffectRegistry Effects { get; set; } = EffectRegistry.Shared;

    /// <summary>Null for the folder that the environment names, or the one beside the program.</summary>
    internal ViewerFolder? Viewer { get; set; }

    /// <summary>Told what a picture lacks. Null sends that to the app's logger.</summary>
    internal Action<string>? OnWarning { get; set; }
}
