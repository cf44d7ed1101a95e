using System.Numerics;
using Embers.Text;

namespace Embers.Render;

/// <summary>The built-in theme with each pack's <c>theme.json</c> applied over it, in the order of the packs.</summary>
internal sealed class Theme
{
    private static readonly string BuiltIn = ReadBuiltIn();

    private readonly Action<string> _warn;

    public Theme(PackIndex packs, Action<string> warn)
    {
        _warn = warn;
        ThemeFile.Apply(this, BuiltIn, "The built-in theme", warn);
        foreach (var file in packs.Files.Where(file => file.Kind == AssetKind.Theme))
        {
            file.TryLoad(_ => ThemeFile.Apply(this, file.ReadText(), file.Name, warn), warn);
        }
    }

    public Dictionary<string, Role> Roles { get; set; } = new(StringComparer.OrdinalIgnoreCase);

    public Dictionary<string, Speaker> Speakers { get; set; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Fixed points for speech bubbles, as shares of the screen's width and height.</summary>
    public Dictionary<string, Vector2> Points { get; set; } = [];

    public Role RoleNamed(string name)
    {
        if (!Roles.TryGetValue(name, out var role))
        {
            _warn($"The theme has no role {WarningList.Quote(name)}, so the message is plain.{Spelling.Hint(name, Roles.Keys)}");
        }

        return role ?? Role.None;
    }

    /// <summary>A message's speaker, with what it leaves out taken from the theme's speaker of that id.</summary>
    public Speaker Complete(Speaker given)
    {
        if (given.Id is not { } id)
        {
            return given;
        }

        var hasName = !given.Name.IsEmpty;
        if (!Speakers.TryGetValue(id, out var known))
        {
            _warn($"The theme has no speaker {WarningList.Quote(id)}.{Spelling.Hint(id, Speakers.Keys)}");
            return hasName ? given : given with { Name = [new(id)] };
        }

        return (hasName ? given : known) with { Portrait = given.Portrait ?? known.Portrait, Color = given.Color ?? known.Color };
    }

    private static string ReadBuiltIn()
    {
        using var reader = new StreamReader(typeof(Theme).Assembly.GetManifestResourceStream("theme")!);
        return reader.ReadToEnd();
    }
}
