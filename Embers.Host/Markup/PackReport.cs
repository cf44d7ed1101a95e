using Embers.Persistence;
using Embers.Render;
using Embers.Text;

namespace Embers.Host;

/// <summary>What <c>embers check</c> says of a pack.</summary>
/// <param name="Warnings">What is broken or missing.</param>
/// <param name="Unread">Every file that Embers has no use for, by its path in the pack.</param>
/// <param name="Summary">How many files of each kind it reads.</param>
internal sealed record PackReport(List<string> Warnings, List<string> Unread, string Summary)
{
    public static PackReport Of(string path, AssetPacks? others, EffectRegistry effects)
    {
        List<string> warnings = [];
        var pack = new AssetPacks([path], warnings.Add);
        warnings.AddRange(PackCheck.Of(pack, others, effects));
        foreach (var preset in pack.Presets.Values.Except(Preset.InOrder))
        {
            var found = new WarningList();
            _ = preset.Expand(effects, found);
            warnings.AddRange(found.ToImmutable().Select(warning => $"{path}: the preset {preset.Name}: {warning.Message}"));
        }

        var unread = PackListing.Unread(Path.GetFullPath(path), pack.Index.Files);
        warnings.AddRange(
            from file in unread
            let advice = AdviceOn(file)
            where advice is not null
            select $"{Path.Join(path, file)}: this file is not read. {advice}");

        var counts = from kind in Enum.GetValues<AssetKind>()
                     let count = pack.Index.Files.Count(file => file.Kind == kind)
                     where count > 0 || kind <= AssetKind.Image
                     let noun = kind == AssetKind.FontDefinition ? "font definition" : $"{kind}".ToLowerInvariant()
                     select Wording.Count(count, noun);
        return new(warnings, unread, $"{path}: {string.Join(", ", counts)}.");
    }

    // A pack's sounds and block states are the game's business. These are files that their author meant to be shown.
    private static string? AdviceOn(string file)
    {
        var parts = file.ToLowerInvariant().Split('/');
        var isNotice = Path.GetExtension(parts[^1]) is "" or ".txt" or ".md";
        return Path.GetExtension(parts[^1]) switch
        {
            ".woff" or ".woff2" => "Convert it to TTF or OTF.",
            ".ttf" or ".otf" or ".ttc" => "A font goes under assets/<namespace>/font/.",
            ".jpg" or ".jpeg" or ".gif" or ".webp" or ".bmp" or ".tga" when parts.Contains("textures") => "Convert it to PNG.",
            _ when isNotice => null,
            _ when parts.Contains("lang") => "A language file is assets/<namespace>/lang/LOCALE.json.",
            _ when parts.Contains("presets") => "A preset is assets/<namespace>/presets/NAME.json.",
            _ when parts.Contains("font") => "A font is a .ttf, .otf, .ttc or .json file under assets/<namespace>/font/.",
            _ => null,
        };
    }
}
