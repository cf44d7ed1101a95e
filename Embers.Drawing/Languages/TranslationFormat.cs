using System.Globalization;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Render;

/// <summary>A piece of a translation in one style: some of its own words, or the slot for an argument.</summary>
/// <param name="Text">The words, or the slot as it is written.</param>
/// <param name="Style">The span's style, as the codes before it have changed it.</param>
/// <param name="Argument">The index of the argument that fills the slot, or -1.</param>
internal readonly record struct TranslationPiece(string Text, SpanStyle Style, int Argument = -1);

/// <summary>Reads the slots and the <c>§</c> codes in a language file's text.</summary>
internal static partial class TranslationFormat
{
    public static IEnumerable<TranslationPiece> Pieces(string format, SpanStyle outer)
    {
        var style = outer;
        var done = 0;
        var nextArgument = 0;
        for (var mark = Mark().Match(format); mark.Success; mark = Mark().Match(format, done))
        {
            yield return new(format[done..mark.Index], style);
            done = mark.Index + mark.Length;
            if (mark.Value == "%%")
            {
                yield return new("%", style);
            }
            else if (mark.Groups["place"] is { Success: true } place)
            {
                yield return new(mark.Value, style, int.Parse(place.Value, CultureInfo.InvariantCulture) - 1);
            }
            else if (mark.Value[0] == '%')
            {
                yield return new(mark.Value, style, nextArgument);
                nextArgument++;
            }
            else if (FormatCode.Read(format.AsSpan(mark.Index)) is { } code)
            {
                style = Apply(code, style, outer);
                done = mark.Index + code.Length;
            }
        }

        yield return new(format[done..], style);
    }

    // A reset goes back to the style of the text round the translation. A colour also ends the styles that codes began.
    private static SpanStyle Apply(FormatCode code, SpanStyle style, SpanStyle outer) => code switch
    {
        { Color: { } color } => outer with
        {
            Color = color,
            Effects = outer.Effects.RemoveAll(effect => EffectString.NameOf(effect) is "color"),
        },
        { Flag: StyleFlags.None } => outer,
        _ => style with { Flags = style.Flags | code.Flag },
    };

    // As in Minecraft, %d and %.1f mean %s, and a code that means nothing is not shown.
    [GeneratedRegex(@"%%|%(?:(?<place>[0-9]{1,3})\$)?(?:s|[0-9.,]{0,6}[df])|§[!-$&-~]?")]
    private static partial Regex Mark();
}
