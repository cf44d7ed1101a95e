using Embers.Text;

namespace Embers.Render;

/// <summary>Finds, ahead of time, what a viewer would warn of. It needs no system font.</summary>
internal static class PackCheck
{
    /// <summary>Reads every file of one pack, and names each that is broken and all that they name and no pack has.</summary>
    /// <param name="pack">The pack to check.</param>
    /// <param name="others">The packs under it, which may have what it names.</param>
    /// <param name="effects">The effects that translations may name, if not the shared ones.</param>
    public static List<string> Of(AssetPacks pack, AssetPacks? others, EffectRegistry? effects = null)
    {
        AssetLibrary.RequireNativeLibraries();
        List<string> problems = [];
        var all = new PackIndex([.. (others?.Index.Files ?? []).Union(pack.Index.Files)]);
        var models = new ItemModels(all, problems.Add);
        foreach (var file in pack.Index.Files)
        {
            switch (file.Kind)
            {
                case AssetKind.Font:
                    file.TryLoad(PackFontFiles.Load, problems.Add);
                    break;
                case AssetKind.FontDefinition:
                    new PackFonts(all, problems.Add).Check(file);
                    break;
                case AssetKind.Image:
                    PictureCatalog.Load(file, all, problems.Add);
                    break;
                case AssetKind.Animation when !all.Find(file.Namespace, file.Path[..^".mcmeta".Length]).Any():
                    problems.Add($"{file.Name}: no pack has its image, so it is not read.");
                    break;
                case AssetKind.Model when models.LookOf(file) is { } look && IsItem(file):
                    problems.AddRange(MissingParts(look, all).Select(part => $"{file.Name}: no pack has {part}."));
                    break;
            }
        }

        var presets = (others?.Presets ?? Preset.BuiltIn).Concat(pack.Presets).DistinctBy(preset => preset.Key);
        var markup = new MarkupOptions { OwnPresets = presets.ToDictionary(), Effects = effects ?? EffectRegistry.Shared };
        if (pack.Index.Files.Any(file => file.Kind == AssetKind.Theme))
        {
            CheckTheme(all, problems.Add);
        }

        problems.AddRange(LanguageCheck.Of(pack.Index, all, markup, ForMessages(all, markup)));
        foreach (var preset in pack.Presets.Values.Except(Preset.InOrder).Where(preset => preset.Font is not null))
        {
            new PackFonts(all, warning => problems.Add($"The preset {preset.Name}: {warning}")).Named(preset.Font!);
        }

        return [.. problems.Distinct()];
    }

    /// <summary>Gives, for a message, each translation key, icon, texture and font that it names and that no pack has.</summary>
    public static Func<Message, List<string>> ForMessages(AssetPacks packs, EffectRegistry? effects = null) =>
        ForMessages(packs.Index, new MarkupOptions { Assets = packs, Effects = effects ?? EffectRegistry.Shared });

    private static Func<Message, List<string>> ForMessages(PackIndex packs, MarkupOptions markup)
    {
        List<string> problems = [];
        var fonts = new PackFonts(packs, problems.Add);
        var pictures = new PictureCatalog(packs, problems.Add);
        var translator = new Translator(new PackLanguages(packs, problems.Add), markup, problems.Add);
        var theme = new Theme(packs, problems.Add);
        return message =>
        {
            problems.Clear();
            pictures.Texture(message.Settings.Background?.Texture);
            if (message.Settings.Role is { } role)
            {
                theme.RoleNamed(role);
            }

            if (message.Settings.Speaker is { } speaker)
            {
                pictures.Texture(theme.Complete(speaker).Portrait);
                translator.Translate(new Message(message.Content with { Spans = theme.Complete(speaker).Name }), Locale.Default);
            }

            foreach (var span in translator.Translate(message, Locale.Default).Message.Spans)
            {
                pictures.Texture(span.Style.Background?.Texture);
                if (span.Style.Font is { } font)
                {
                    AssetLibrary.RequireNativeLibraries();
                    fonts.Named(font);
                }

                if (span.Inline is InlineItem or InlineEntity)
                {
                    pictures.Icon(span.Inline);
                }
            }

            return [.. problems.Distinct()];
        };
    }

    private static void CheckTheme(PackIndex packs, Action<string> warn)
    {
        var theme = new Theme(packs, warn);
        var pictures = new PictureCatalog(packs, warning => warn($"The theme: {warning}"));
        var fonts = new PackFonts(packs, warning => warn($"The theme: {warning}"));
        foreach (var role in theme.Roles.Values)
        {
            pictures.Texture(role.Settings.Background?.Texture);
            if (role.Font is { } font)
            {
                fonts.Named(font);
            }
        }

        foreach (var speaker in theme.Speakers.Values)
        {
            pictures.Texture(speaker.Portrait);
        }
    }

    private static bool IsItem(PackFile model) =>
        model.Path.Split('/') is ["items", ..] or ["models", "item", ..];

    private static IEnumerable<string> MissingParts(ModelLook look, PackIndex packs)
    {
        if (look is { Textures: [], MissingParent: { Namespace: not AssetId.Minecraft } parent })
        {
            yield return $"its model '{parent}'";
        }

        foreach (var texture in look.Textures.Where(id => !packs.Find(id.Namespace, $"textures/{id.Path}.png").Any()))
        {
            yield return $"its texture '{texture}'";
        }
    }
}
