namespace Embers.Render;

/// <summary>A writing system, as the four letters of its ISO 15924 code, with the first in the highest byte.</summary>
internal readonly record struct Script(uint Tag)
{
    public static readonly Script Common = Parse("Zyyy");
    public static readonly Script Inherited = Parse("Zinh");
    public static readonly Script Unknown = Parse("Zzzz");
    public static readonly Script Armenian = Parse("Armn");
    public static readonly Script Bengali = Parse("Beng");
    public static readonly Script Cyrillic = Parse("Cyrl");
    public static readonly Script Devanagari = Parse("Deva");
    public static readonly Script Georgian = Parse("Geor");
    public static readonly Script Greek = Parse("Grek");
    public static readonly Script Gurmukhi = Parse("Guru");
    public static readonly Script Han = Parse("Hani");
    public static readonly Script Hangul = Parse("Hang");
    public static readonly Script Hiragana = Parse("Hira");
    public static readonly Script Katakana = Parse("Kana");
    public static readonly Script Latin = Parse("Latn");

    public static Script Parse(string code) => new((uint)((code[0] << 24) | (code[1] << 16) | (code[2] << 8) | code[3]));
}
