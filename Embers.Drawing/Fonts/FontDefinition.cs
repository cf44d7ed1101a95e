using System.Numerics;
using System.Text.Json;
using Embers.Text;

namespace Embers.Render;

/// <summary>One entry of a font definition: where some of the font's characters come from.</summary>
internal abstract record FontProvider;

/// <summary>A font file, whose id is under <c>font/</c>.</summary>
internal sealed record FileProvider(AssetId File, FontFit Fit) : FontProvider;

/// <summary>An image under <c>textures/</c>, cut into a grid with a cell for each code point of each row.</summary>
/// <param name="File">The image.</param>
/// <param name="Rows">The code points. A cell of 0 is empty.</param>
/// <param name="Height">A cell's height in logical pixels.</param>
/// <param name="Ascent">How far its top is above the baseline.</param>
internal sealed record BitmapProvider(AssetId File, int[][] Rows, float Height, float Ascent) : FontProvider;

/// <summary>Code points with no ink, and how far each moves the pen. That may be backwards.</summary>
internal sealed record SpaceProvider(Dictionary<int, float> Advances) : FontProvider;

/// <summary>All the providers of another definition.</summary>
internal sealed record ReferenceProvider(AssetId Font) : FontProvider;

/// <summary>Reads Minecraft's <c>font/NAME.json</c>.</summary>
internal static class FontDefinition
{
    /// <summary>In logical pixels. Packs put a glyph this far off the screen to have only its advance.</summary>
    private const float MaxLength = 65_536;
    private const int MaxProviders = 16_384;
    private const int MaxCells = 65_536;

    private static readonly string[] Keys =
        ["type", "file", "size", "shift", "skip", "oversample", "height", "ascent", "chars", "advances", "id", "filter"];

    /// <summary>The providers in order. One that is wrong is left out, with a warning.</summary>
    /// <exception cref="EmbersException">It is not a font definition.</exception>
    public static List<FontProvider> Parse(string json, string name, Action<string> warn) =>
        PackJson.Read(json, name, "a font definition", root =>
        {
            root.CheckKeys(["providers"], name, warn);
            var entries = root.List("providers");
            if (entries.Length > MaxProviders)
            {
                throw new JsonException($"it has {entries.Length} providers, and the most is {MaxProviders}.");
            }

            List<FontProvider> providers = [];
            for (var i = 0; i < entries.Length; i++)
            {
                try
                {
                    entries[i].Expect(JsonValueKind.Object, "a provider").CheckKeys(Keys, $"{name}: provider {i + 1}", warn);
                    if (Applies(entries[i]))
                    {
                        providers.Add(Read(entries[i]));
                    }
                }
                catch (JsonException e)
                {
                    warn($"{name}: provider {i + 1}: {e.Message} It is skipped.");
                }
            }

            return providers;
        });

    // A filter names options of the game, such as "uniform", and all of them are off here.
    private static bool Applies(JsonElement provider) =>
        provider.Members("filter").All(option => option.Value.ValueKind != JsonValueKind.True);

    private static FontProvider Read(JsonElement provider) => AssetId.Parse(Required(provider, "type")).Path switch
    {
        "ttf" => new FileProvider(AssetId.InPack(Required(provider, "file")), FitOf(provider)),
        "bitmap" => new BitmapProvider(
            AssetId.InPack(Required(provider, "file")),
            RowsOf(provider),
            Length(provider.Number("height") ?? 8, "height"),
            Length(provider.Number("ascent") ?? TextMetrics.Baseline, "ascent")),
        "space" => new SpaceProvider(AdvancesOf(provider)),
        "reference" => new ReferenceProvider(AssetId.InPack(Required(provider, "id"))),
        var type => throw new JsonException(
            $"the type {WarningList.Quote(type)} is not read; ttf, bitmap, space and reference are."),
    };

    private static FontFit FitOf(JsonElement provider)
    {
        const float MinecraftSize = 11;
        var size = provider.Number("size") ?? MinecraftSize;
        var shift = provider.List("shift") switch
        {
            [] => default,
            [var x, var y] => new Vector2(Length(x.AsNumber("shift"), "shift"), Length(y.AsNumber("shift"), "shift")),
            _ => throw new JsonException("'shift' must be two numbers."),
        };
        var skip = provider.Member("skip") is { ValueKind: JsonValueKind.String } one ? [one] : provider.List("skip");
        var skipped = skip.SelectMany(text => CodePoints(text, "skip")).ToHashSet();
        return size is >= 1 and <= 200
            ? new(size, shift, skipped.Count > 0 ? skipped : null)
            : throw new JsonException("'size' must be from 1 to 200.");
    }

    private static int[][] RowsOf(JsonElement provider)
    {
        var rows = Array.ConvertAll(provider.List("chars"), row => CodePoints(row, "chars"));
        if (rows is [] or [[], ..] || rows.Any(row => row.Length != rows[0].Length))
        {
            throw new JsonException("'chars' must be rows of characters, all of one length.");
        }

        var cells = rows.Length * rows[0].Length;
        return cells <= MaxCells ? rows : throw new JsonException($"'chars' has {cells} cells, and the most is {MaxCells}.");
    }

    private static Dictionary<int, float> AdvancesOf(JsonElement provider)
    {
        Dictionary<int, float> advances = [];
        foreach (var entry in provider.Members("advances"))
        {
            var codePoint = entry.Name.EnumerateRunes().Take(2).ToArray() is [var only]
                ? only.Value
                : throw new JsonException($"{WarningList.Quote(entry.Name)} in 'advances' is not one character.");
            advances[codePoint] = Length(entry.Value.AsNumber("advances"), "advances");
        }

        return advances;
    }

    private static int[] CodePoints(JsonElement text, string name) =>
        [.. text.Expect(JsonValueKind.String, name).GetString()!.EnumerateRunes().Select(rune => rune.Value)];

    private static string Required(JsonElement provider, string name) =>
        provider.Text(name) ?? throw new JsonException($"it has no '{name}'.");

    private static float Length(float value, string name) =>
        Math.Abs(value) <= MaxLength ? value : throw new JsonException($"'{name}' is too large.");
}
