using System.Text;

namespace Embers.Render;

/// <summary>Which writing system text is in, and what that means for its letters.</summary>
internal static class Scripts
{
    private static readonly Script[] Alphabets =
    [
        Script.Latin,
        Script.Greek,
        Script.Cyrillic,
        Script.Armenian,
        Script.Georgian,
        Script.Common,
    ];

    /// <summary>Those whose letters hang from one line that runs through the word.</summary>
    private static readonly Script[] Headlined = [Script.Devanagari, Script.Bengali, Script.Gurmukhi];

    /// <summary>Each character's script. Spaces, digits and signs take that of the letters before them, or else after.</summary>
    public static Script[] Of(int[] codePoints)
    {
        var scripts = new Script[codePoints.Length];
        var current = Script.Common;
        for (var i = 0; i < codePoints.Length; i++)
        {
            var own = Platform.Current.ScriptOf(codePoints[i]);
            if (!own.Equals(Script.Common) && !own.Equals(Script.Inherited) && !own.Equals(Script.Unknown))
            {
                scripts.AsSpan(0, current.Equals(Script.Common) ? i : 0).Fill(own);
                current = own;
            }

            scripts[i] = current;
        }

        return scripts;
    }

    /// <summary>Whether its ligatures are only ornament, which we leave out so that each letter can move on its own.</summary>
    public static bool HasSeparateLetters(Script script) => Alphabets.Contains(script);

    /// <summary>Whether the strokes of two neighbouring clusters meet.</summary>
    public static bool Join(ReadOnlySpan<char> before, ReadOnlySpan<char> after, Script scriptBefore, Script scriptAfter)
    {
        Rune.DecodeFromUtf16(before, out var first, out _);
        Rune.DecodeFromUtf16(after, out var second, out _);
        if (first.Value < 0x600 || before.Contains('\u200C'))
        {
            return false;
        }

        var isCursive = CharacterProperties.Of(first.Value).Has(CharacterFlags.JoinsAfter)
            && CharacterProperties.Of(second.Value).Has(CharacterFlags.JoinsBefore);
        var sharesHeadline = Rune.IsLetter(first) && Rune.IsLetter(second)
            && scriptBefore == scriptAfter && Headlined.Contains(scriptAfter);
        return isCursive || sharesHeadline;
    }

    /// <summary>
    /// The language that picks among a font's regional forms. Chinese, Japanese and Korean draw the same characters differently:
    /// kana or hangul in the text say which it is, and otherwise the viewer's language does.
    /// </summary>
    public static string HanLanguage(Script[] scripts, string viewer) => viewer.Split('-')[0] switch
    {
        _ when scripts.Contains(Script.Hiragana) || scripts.Contains(Script.Katakana) => "ja",
        _ when scripts.Contains(Script.Hangul) => "ko",
        "zh" or "ja" or "ko" => viewer,
        _ => "zh-cn",
    };
}
