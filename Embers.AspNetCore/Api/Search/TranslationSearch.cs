using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Embers.Persistence;
using Embers.Render;
using Embers.Text;
using Phrase = Embers.Persistence.Phrase;

namespace Embers.AspNetCore;

/// <summary>
/// Finds a phrase in translated lines. The index has only their keys, so this looks through the language files of the span for the
/// keys that may have the phrase. A message with such a key is then translated, with the packs of its time, to make sure.
/// </summary>
internal sealed partial class TranslationSearch(SeenReplay replay)
{
    private const int MostKeys = 200;
    private const int MostFilesKept = 512;

    private readonly ConcurrentDictionary<string, Line[]> _linesByHash = [];

    /// <summary>Null if the span has no language files.</summary>
    public async Task<TranslatedPhrase?> PrepareAsync(TextQuery query, CancellationToken stop)
    {
        var history = await replay.HistoryAsync(stop);
        var instants = history.Changes.Select(change => change.At)
            .Where(at => !(at < query.From || at > query.To))
            .Prepend(query.From ?? DateTimeOffset.UnixEpoch);
        var files = instants.Select(at => history.At(at, null).Version).Distinct()
            .SelectMany(version => version.Edition.Files.Where(each => each.File.Kind == AssetKind.Language))
            .DistinctBy(each => (each.Hash, each.File.Path));
        var lines = files.SelectMany(each => LinesOf(each.File, each.Hash).Select(line => (each.File, Line: line))).ToList();
        if (lines.Count == 0)
        {
            return null;
        }

        var words = query.Phrase.Joined.Split(' ');
        var found = lines.FindAll(each => each.Line.MayHave(query.Phrase, words));
        var languages = found.Select(each => Path.GetFileNameWithoutExtension(each.File.Path))
            .Prepend(ViewerSettings.DefaultLanguage)
            .Distinct()
            .ToList();
        var keys = found.Select(each => each.Line.Key).ToHashSet();
        AddOuterKeys(keys, [.. lines.Select(each => each.Line).Where(line => line.Nested.Length > 0)]);
        var isFew = keys.Count <= MostKeys && keys.All(key => key.Length <= Phrase.MostCharacters && !string.IsNullOrWhiteSpace(key));
        return new TranslatedPhrase(isFew ? [.. keys.Select(key => new Phrase(key))] : null, (message, at) => languages
            .Select(language => history.At(at, null).Version.Translate(message, language).PlainText)
            .FirstOrDefault(query.Phrase.IsIn));
    }

    private static void AddOuterKeys(HashSet<string> keys, List<Line> nesting)
    {
        for (var known = 0; known < keys.Count && keys.Count <= MostKeys;)
        {
            known = keys.Count;
            var outer = nesting.Where(line => keys.Any(key => line.Nested.Contains(key, StringComparison.Ordinal)));
            keys.UnionWith([.. outer.Select(line => line.Key)]);
        }
    }

    private static Line LineOf(string key, string text)
    {
        // What an argument or a nested line fills in is not known here, so a phrase may run into it from either side.
        var parts = Filled().Split(text).Select(part => Words.Of(Tag().Replace(LineBreak().Replace(part, " "), ""))).ToList();
        var edges = parts.Skip(1).Select(part => part.Split(' ')[0]).Concat(parts.SkipLast(1).Select(part => part.Split(' ')[^1]));
        var nested = string.Concat(Filled().Matches(text).Select(match => match.Value).Where(filled => filled.StartsWith('<')));
        return new Line(key, $" {string.Join(' ', parts)} {Words.Of(text)} ", [.. edges.Where(edge => edge.Length > 0)], nested);
    }

    [GeneratedRegex(@"\{[^{}\s]*\}|%[\d$.]*[sdf]|<(?:lang|tr|translate)\b[^<>]*>")]
    private static partial Regex Filled();

    [GeneratedRegex("<[^<>]*>|§.")]
    private static partial Regex Tag();

    [GeneratedRegex("<(?:br|newline)/?>")]
    private static partial Regex LineBreak();

    private Line[] LinesOf(PackFile file, string hash)
    {
        if (_linesByHash.Count > MostFilesKept)
        {
            _linesByHash.Clear();
        }

        return _linesByHash.GetOrAdd(hash, _ =>
        [
            .. from book in new PackLanguages(new PackIndex([file]), _ => { }).All
               from key in book.Keys
               from text in book.Find(key)?.Texts.Values.AsEnumerable() ?? []
               select LineOf(key, text),
        ]);
    }

    /// <summary>One text of a language file.</summary>
    /// <param name="Key">Its key.</param>
    /// <param name="Spaced">Its words, with a space at each end.</param>
    /// <param name="Edges">The words next to what is filled in.</param>
    /// <param name="Nested">Its tags that name other lines.</param>
    private sealed record Line(string Key, string Spaced, string[] Edges, string Nested)
    {
        public bool MayHave(Phrase phrase, string[] words) => Spaced.Contains(phrase.Spaced, StringComparison.Ordinal)
            || (words.Length > 1 && Edges.Any(edge => words.Contains(edge) || edge.StartsWith(words[^1], StringComparison.Ordinal)));
    }
}
