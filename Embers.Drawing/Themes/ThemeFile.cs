using System.Collections.Immutable;
using System.Numerics;
using System.Text.Json;
using Embers.Text;

namespace Embers.Render;

/// <summary>Reads a <c>theme.json</c>. docs/themes.md has the format.</summary>
internal sealed class ThemeFile
{
    private const string EveryRole = "*";
    private const int LongestStyle = 4096;

    private static readonly ImmutableArray<EffectParameter> RoleKeys =
    [
        EffectParameter.Text("extends", ""),
        EffectParameter.Text("style", ""),
        EffectParameter.Text("font", ""),
        EffectParameter.Color("color", null, ""),
        EffectParameter.Color("accent", null, ""),
        EffectParameter.Color("plate", null, ""),
        EffectParameter.Color("focusColor", null, ""),
        EffectParameter.Number("radius", null, 0, 32, ""),
        EffectParameter.Number("borderWidth", null, 0, 8, ""),
        EffectParameter.Number("leading", null, 0, 16, ""),
        EffectParameter.Number("choicePadding", null, 1, 16, ""),
        EffectParameter.Number("portraitSize", null, 8, 128, ""),
        EffectParameter.Number("maxHeight", null, 0.1f, 1, ""),
        EffectParameter.Flag("foreground", false, ""),
    ];

    private static readonly ImmutableArray<EffectParameter> SpeakerKeys =
    [
        EffectParameter.Text("name", ""),
        EffectParameter.Text("lang", ""),
        EffectParameter.Text("portrait", ""),
        EffectParameter.Color("color", null, ""),
    ];

    // A file that turns out to be broken must change nothing, so it is read into copies.
    private readonly Dictionary<string, Role> _roles;
    private readonly Dictionary<string, Speaker> _speakers;
    private readonly Dictionary<string, Vector2> _points;
    private readonly WarningList _warnings = new();

    private ThemeFile(Theme theme)
    {
        _roles = new(theme.Roles, theme.Roles.Comparer);
        _speakers = new(theme.Speakers, theme.Speakers.Comparer);
        _points = new(theme.Points);
    }

    /// <summary>Changes a theme by a file, and gives the theme.</summary>
    /// <exception cref="EmbersException">The file is not a theme.</exception>
    public static Theme Apply(Theme theme, string json, string source, Action<string> warn)
    {
        var file = PackJson.Read(json, source, "a theme", new ThemeFile(theme).Read);
        foreach (var warning in file._warnings.ToImmutable())
        {
            warn($"{source}: {warning.Message}");
        }

        theme.Roles = file._roles;
        theme.Speakers = file._speakers;
        theme.Points = file._points;
        return theme;
    }

    private static Vector2 PointOf(JsonProperty point) =>
        point.Value.Expect(JsonValueKind.Array, point.Name).GetArrayLength() == 2
            ? new(point.Value[0].AsNumber(point.Name), point.Value[1].AsNumber(point.Name))
            : throw new JsonException($"the point '{point.Name}' must be two numbers, such as [0.5, 0.4].");

    private static string TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    private ThemeFile Read(JsonElement root)
    {
        string[] parts = ["roles", "speakers", "points"];
        foreach (var member in root.EnumerateObject().Where(member => member.Name is not ['_' or '$', ..]))
        {
            if (!parts.Contains(member.Name))
            {
                _warnings.Add($"{WarningList.Quote(member.Name)} is not part of a theme.{Spelling.Hint(member.Name, parts)}");
            }
        }

        Array.ForEach(root.Members("roles"), ReadRoles);
        Array.ForEach(root.Members("speakers"), ReadSpeaker);
        Array.ForEach(root.Members("points"), point => _points[point.Name] = PointOf(point));
        return this;
    }

    private EffectArguments Bind(JsonProperty entry, ImmutableArray<EffectParameter> keys)
    {
        TagValue[] values =
        [
            .. entry.Value.Expect(JsonValueKind.Object, entry.Name).EnumerateObject()
                .Where(member => member.Value.ValueKind != JsonValueKind.Null && member.Name is not ['_' or '$', ..])
                .Select(member => new TagValue(member.Name, TextOf(member.Value), 0, 0)),
        ];
        return EffectArguments.Bind(entry.Name, keys, values, _warnings);
    }

    private void ReadSpeaker(JsonProperty entry)
    {
        var given = Bind(entry, SpeakerKeys);
        var earlier = _speakers.GetValueOrDefault(entry.Name) ?? new();
        _speakers[entry.Name] = new()
        {
            Name = Speaker.Named(given.Text("name") is { } name ? [new(name)] : earlier.Name, given.Text("lang")),
            Portrait = given.Text("portrait") ?? earlier.Portrait,
            Color = given.Color("color") ?? earlier.Color,
        };
    }

    private void ReadRoles(JsonProperty entry)
    {
        var given = Bind(entry, RoleKeys);
        var style = given.Text("style") ?? "";
        CheckStyle(entry.Name, style);
        string[] names =
            entry.Name == EveryRole ? [.. _roles.Keys] : entry.Name.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        foreach (var name in names)
        {
            var role = BaseOf(name, given.Text("extends"));
            var styled = Message.FromMarkup($"{role.Style}{style}x");
            _roles[name] = role with
            {
                Style = role.Style.Length + style.Length <= LongestStyle
                    ? role.Style + style
                    : throw new JsonException($"the style of '{name}' has more than {LongestStyle} characters in all."),
                Settings = styled.Settings,
                Text = styled.Spans[^1].Style,
                Font = given.Text("font") ?? role.Font,
                Color = given.Color("color") ?? role.Color,
                Accent = given.Color("accent") ?? role.Accent,
                Plate = given.Color("plate") ?? role.Plate,
                FocusColor = given.Color("focusColor") ?? role.FocusColor,
                Radius = given.Number("radius", role.Radius),
                BorderWidth = given.Number("borderWidth", role.BorderWidth),
                Leading = given.Number("leading", role.Leading),
                ChoicePadding = given.Number("choicePadding", role.ChoicePadding),
                PortraitSize = given.Number("portraitSize", role.PortraitSize),
                MaxHeight = given.Number("maxHeight", role.MaxHeight),
                IsForeground = entry.Value.Member("foreground") is null ? role.IsForeground : given.Flag("foreground"),
            };
        }
    }

    private Role BaseOf(string name, string? extended) => extended switch
    {
        null => _roles.GetValueOrDefault(name) ?? Role.None,
        "none" => Role.None,
        _ => _roles.GetValueOrDefault(extended) ?? throw new JsonException(
            $"'{name}' extends {WarningList.Quote(extended)}, which is not a role so far.{Spelling.Hint(extended, _roles.Keys)}"),
    };

    private void CheckStyle(string name, string style)
    {
        var parsed = Message.FromMarkup(style);
        foreach (var warning in parsed.Warnings)
        {
            _warnings.Add($"The style of '{name}': {warning.Message}");
        }

        if (!string.IsNullOrWhiteSpace(parsed.PlainText))
        {
            _warnings.Add($"The style of '{name}' has {WarningList.Quote(parsed.PlainText)}, which is not a built-in tag.");
        }
    }
}
