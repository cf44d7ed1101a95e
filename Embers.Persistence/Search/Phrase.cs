using System.Text;
using Embers.Text;

namespace Embers.Persistence;

/// <summary>
/// What is searched for: words that follow each other, of which the last may be unfinished. Nothing in it is an operator. If it
/// has punctuation, a text must have that too.
/// </summary>
internal sealed class Phrase
{
    public const int MostCharacters = 500;

    private readonly string? _exactly;

    public Phrase(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new EmbersException("Give some text to search for.");
        }

        if (text.Length > MostCharacters)
        {
            throw new EmbersException($"A search takes at most {MostCharacters} characters.");
        }

        Text = text;
        var folded = OneLine(text);
        Rune[] runes = [.. folded.EnumerateRunes()];
        Joined = Words.Of(text);
        IsUnfinished = runes is [.., var last] && Words.CanGoOn(last);
        _exactly = runes.Any(Words.IsPunctuation) ? folded : null;
    }

    /// <summary>As it was typed.</summary>
    public string Text { get; }

    /// <summary>
    /// Its <see cref="Words"/>. They hold no punctuation, so they are safe to quote in either database's query.
    /// </summary>
    public string Joined { get; }

    /// <summary>Whether its last word also matches longer words.</summary>
    public bool IsUnfinished { get; }

    /// <summary>What the words of a matching text hold, once they have a space at each end.</summary>
    public string Spaced => IsUnfinished ? $" {Joined}" : $" {Joined} ";

    public bool IsIn(string text)
    {
        if (Joined.Length > 0 && !$" {Words.Of(text)} ".Contains(Spaced, StringComparison.Ordinal))
        {
            return false;
        }

        return _exactly is null ? Joined.Length > 0 : OneLine(text).Contains(_exactly, StringComparison.Ordinal);
    }

    private static string OneLine(string text) =>
        string.Join(' ', Words.Fold(text).Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));
}
