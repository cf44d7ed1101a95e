using System.Globalization;
using Embers.Text;

namespace Embers.Host;

/// <summary>Turns the NBT of <c>sendcustom</c>, from version 1 of Embers Text API, into tags.</summary>
internal sealed class CustomStyle
{
    /// <summary>A number that is the amount of one motion, and the tag for it.</summary>
    private static readonly (string Key, string Tag)[] Shakes =
    [
        ("shakeWave", "wave w=0"), ("shakeCircle", "circle w=0"), ("shakeRandom", "vibrate"),
        ("charShakeWave", "wave"), ("charShakeCircle", "circle w=1"), ("charShakeRandom", "shake"),
    ];

    private readonly CustomKeys _keys;
    private readonly List<string> _tags = [];

    private CustomStyle(CustomKeys keys) => _keys = keys;

    /// <param name="nbt">A compound, such as <c>{anchor:"TOP_LEFT",background:1b}</c>.</param>
    /// <param name="warn">Told of each key that is not read, or whose value is of no use.</param>
    /// <exception cref="EmbersException">It is not a compound.</exception>
    public static string ToMarkup(string nbt, Action<string> warn)
    {
        var style = new CustomStyle(new CustomKeys(Parse(nbt), warn));
        style.AddLayout();
        style.AddBackground();
        style.AddLetters();
        style.AddEffects();
        style._keys.WarnOfTheRest();
        return string.Concat(style._tags);
    }

    private static SnbtValue Parse(string nbt)
    {
        try
        {
            return nbt is ['{', ..]
                ? Snbt.Parse(nbt)
                : throw new EmbersException("NBT is missing: sendcustom TARGET {NBT} TICKS MARKUP.");
        }
        catch (FormatException e)
        {
            throw new EmbersException($"The NBT is not valid: {e.Message}.", e);
        }
    }

    private static string? AnchorOf(string? name) => name?.ToUpperInvariant() switch
    {
        "CENTER_CENTER" or "CENTER" => "MIDDLE",
        "CENTER_LEFT" => "MIDDLE_LEFT",
        "CENTER_RIGHT" => "MIDDLE_RIGHT",
        var same => same,
    };

    private static string? WithAlphaFirst(Rgba? color) => color?.Argb.ToString("X8", CultureInfo.InvariantCulture);

    private void AddLayout()
    {
        Add("anchor", ("value", AnchorOf(_keys.Text("anchor")) ?? "MIDDLE"));

        // It may be written as an anchor, of which only the second half is about lines.
        AddIfGiven("align", ("value", _keys.Text("align")?.Split('_')[^1]));
        AddIfGiven("offset", ("x", _keys.Number("offsetX")), ("y", _keys.Number("offsetY")));
        AddIfGiven("wrap", ("value", _keys.Number("wrap") is > 0 and var width ? width : null));
        AddIfGiven("scale", ("value", _keys.Number("size")));
        AddIfGiven("shadow", ("value", _keys.Flag("shadow")));
        AddIfGiven("fade", ("in", _keys.Number("fadeIn")), ("out", _keys.Number("fadeOut")));

        // Positions are final from the first frame, so typing never moves the text.
        _keys.Flag("center");
        _keys.Flag("typewriterCenter");
    }

    private void AddBackground()
    {
        // "background" is a switch in some releases, and a texture in others.
        var isTexture = _keys.Peek("background") is { Flag: null };
        var isOn = !isTexture && _keys.Flag("background") == true;
        var panel = _keys.Compound("textureBackground");
        var texture = panel is null ? _keys.Text(isTexture ? "background" : "textureBackground") : panel.Text("texture");
        var fit = panel?.Text("mode") ?? _keys.Text("backgroundMode");
        var paddingX = panel?.Number("paddingX") ?? _keys.Number("backgroundPaddingX");
        var paddingY = panel?.Number("paddingY") ?? _keys.Number("backgroundPaddingY");
        panel?.WarnOfTheRest();

        // With a fill of one colour as well, the gradient is the border's.
        var fill = _keys.Colors("bgColor");
        var gradient = _keys.Colors("bgGradient");
        var border = _keys.Colors("borderGradient") ?? _keys.Colors("borderColor") ?? (fill is null ? null : gradient);
        fill ??= gradient;
        if (_keys.Number("bgAlpha") is { } share)
        {
            var alpha = (byte)Math.Round(Math.Clamp(share, 0, 1) * 255);
            fill = Array.ConvertAll(fill ?? [new Background().From], color => color with { A = alpha });
        }

        if (isOn || texture is not null || fill is not null || border is not null)
        {
            Add(
                "bg",
                ("from", WithAlphaFirst(fill?[0])),
                ("to", WithAlphaFirst(fill?[^1])),
                ("borderstart", WithAlphaFirst(border?[0])),
                ("borderend", WithAlphaFirst(border?[^1])),
                ("texture", texture),
                ("fit", fit),
                ("padding", new[] { paddingX, paddingY }.Max()));
        }
    }

    private void AddLetters()
    {
        AddIfGiven("font", ("name", _keys.Text("font")));
        foreach (var key in (string[])["bold", "italic", "underlined", "strikethrough", "obfuscated"])
        {
            if (_keys.Flag(key) == true)
            {
                Add(key == "underlined" ? "underline" : key);
            }
        }

        var gradient = _keys.Colors("gradient");
        if (_keys.Colors("color") is [var color, ..])
        {
            Add("color", ("value", color));
        }
        else if (gradient is not null)
        {
            Add("grad", ("colors", string.Join(',', gradient)));
        }
    }

    private void AddEffects()
    {
        AddIfGiven("typewriter", ("speed", MillisecondsEach(_keys.Number("typewriter"))));
        foreach (var (key, tag) in Shakes)
        {
            AddIfGiven(tag, ("a", _keys.Number(key)));
        }

        // "obfuscate" is a direction in some releases, and in others a switch beside "obfuscateReveal".
        var isDirection = _keys.Peek("obfuscate") is { Flag: null };
        var isOn = !isDirection && _keys.Flag("obfuscate") == true;
        var direction = _keys.Text(isDirection ? "obfuscate" : "obfuscateReveal")?.Split('_')[0].ToUpperInvariant();
        var speed = MillisecondsEach(_keys.Number("obfuscateSpeed") ?? 1);
        if (direction is not (null or "NONE" or "FULL"))
        {
            Add("obfuscate", ("mode", "reveal"), ("direction", direction), ("speed", speed));
        }
        else if (isOn || direction == "FULL")
        {
            Add("obfuscate");
        }
    }

    private static double? MillisecondsEach(double? perTick) =>
        perTick > 0 ? Math.Round(Duration.MillisecondsPerTick / perTick.Value, 2) : null;

    private void AddIfGiven(string tag, params (string Key, object? Value)[] values)
    {
        if (values.Any(value => value.Value is not null))
        {
            Add(tag, values);
        }
    }

    private void Add(string tag, params (string Key, object? Value)[] values)
    {
        var given = from value in values
                    where value.Value is not null
                    select $" {value.Key}={TagScanner.Quote(Convert.ToString(value.Value, CultureInfo.InvariantCulture)!)}";
        _tags.Add($"<{tag}{string.Concat(given)}>");
    }
}
