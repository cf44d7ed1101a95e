using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Embers.Text;

namespace Embers.Ops;

/// <summary>
/// Finds each place in a rewritten pack that still names something that has moved. It searches the text, so it sees what the
/// rewriting cannot understand: functions, structures, NBT in strings, keys, and the formats of mods.
/// </summary>
internal sealed partial class Leftovers(RemapTable remaps, Action<FileProblem> report)
{
    private readonly Dictionary<string, string?> _fates = [];

    /// <param name="name">What the file is called in a report.</param>
    /// <param name="open">Opens it.</param>
    /// <param name="isTag">Whether it is a tag, which names other tags only with <c>#</c>.</param>
    public void Search(string name, Func<Stream> open, bool isTag)
    {
        var ending = Path.GetExtension(name).ToUpperInvariant();
        if (ending is ".PNG" or ".JPG" or ".OGG" or ".TTF" or ".OTF" or ".MD" or ".MCMETA"
            || PackInput.ReadAll(open, name, report) is not { } bytes)
        {
            return;
        }

        if (ending == ".NBT")
        {
            SearchStructure(name, bytes);
            return;
        }

        foreach (var (index, line) in TextFile.Decode(bytes, name, Encodings.Western).Split('\n').Index())
        {
            // An advancement's parent is an advancement, and those keep their names.
            var text = Parent().Replace(line, "").Replace(@"\/", "/", StringComparison.Ordinal);
            var ids = Id().Matches(text).Select(id => id.Value.TrimEnd('.'));
            Report(new(name, index + 1), isTag ? ids.Where(HasMovedItself) : ids);
        }
    }

    [GeneratedRegex(@"(?<![\w.:/-])#?(?>[\w.-]+)(?::(?>[\w./-]+))?")]
    private static partial Regex Id();

    [GeneratedRegex("\"parent\"\\s*:\\s*\"[^\"]*\"")]
    private static partial Regex Parent();

    // In NBT a string follows its length, of two bytes, and has no end mark.
    private static IEnumerable<string> StringsOf(byte[] nbt)
    {
        for (var at = 0; at + 2 < nbt.Length; at++)
        {
            var length = nbt[at] == 0 ? nbt[at + 1] : 0;
            if (length > 2 && at + 2 + length <= nbt.Length && !nbt.AsSpan(at + 2, length).ContainsAnyInRange((byte)0, (byte)31))
            {
                yield return Encoding.UTF8.GetString(nbt, at + 2, length);
            }
        }
    }

    private void SearchStructure(string name, byte[] bytes)
    {
        try
        {
            var nbt = bytes is [0x1F, 0x8B, ..]
                ? PackInput.ReadAll(() => new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress), name, report)
                : bytes;
            Report(new(name, 0), StringsOf(nbt ?? []).SelectMany(text => Id().Matches(text)).Select(id => id.Value));
        }
        catch (InvalidDataException)
        {
            report(new Place(name, 0).Warning("It is a damaged gzip file, so the ids in it are not looked at."));
        }
    }

    private void Report(Place place, IEnumerable<string> ids)
    {
        foreach (var id in ids.Distinct())
        {
            if (!_fates.TryGetValue(id, out var fate))
            {
                fate = FateOf(id);
                _fates[id] = fate;
            }

            if (fate is not null)
            {
                report(place.Warning(fate));
            }
        }
    }

    private bool HasMovedItself(string id) => remaps.MovedTo(RemapTable.Qualify(id), exactOnly: false) is not null;

    private string? FateOf(string id)
    {
        // Any word could be an id of the game's own namespace, so a wildcard would match them all.
        var exactOnly = !id.Contains(':');
        var full = RemapTable.Qualify(id);
        if (remaps.MovedTo(full, exactOnly) is { } target)
        {
            return $"{id} is still named here, and has moved to {target}.";
        }

        return full[0] != '#' && remaps.MovedTo($"#{full}", exactOnly) is { } tag
            ? $"{id} is still named here, and the tag of that name has moved to {tag}."
            : null;
    }
}
