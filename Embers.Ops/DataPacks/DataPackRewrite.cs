using System.IO.Compression;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Embers.Text;

namespace Embers.Ops;

/// <summary>A file of the output that differs from the input, and the files that it was made from.</summary>
public sealed record PackChange(string Path, IReadOnlyList<string> Sources);

/// <summary>Applies remaps to a data pack, which may be a folder or a zip, and writes the result to another folder.</summary>
public static class DataPackRewrite
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 256,
    };

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        MaxDepth = 256,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Returns what changed. A file that needs no change, or cannot be read as JSON, is copied byte for byte.</summary>
    public static IReadOnlyList<PackChange> Apply(
        RemapTable remaps,
        string pack,
        string output,
        Action<FileProblem> report,
        bool dryRun = false)
    {
        try
        {
            using var zip = File.Exists(pack) ? ZipFile.OpenRead(pack) : null;
            var files = zip is null ? ListFolder(pack) : ListZip(zip, pack);
            var folder = new OutputFolder(output, pack);
            var (changes, result) = Plan(remaps, files, pack, report);
            folder.Check(result.Keys, report);
            foreach (var (path, open) in dryRun ? [] : result)
            {
                folder.Write(path, open);
            }

            return changes;
        }
        catch (InvalidDataException e)
        {
            throw new EmbersException(
                $"{pack}: a data pack is a folder or a zip, and this cannot be read as a zip. {e.Message}",
                e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new EmbersException($"Could not rewrite {pack} into {output}: {e.Message}", e);
        }
    }

    private static (List<PackChange>, Dictionary<string, Func<Stream>>) Plan(
        RemapTable remaps, Dictionary<string, Func<Stream>> files, string pack, Action<FileProblem> report)
    {
        var changes = new List<PackChange>();
        var result = new Dictionary<string, Func<Stream>>();
        List<(string Path, DataFile Target, JsonObject Json)> documents = [];
        foreach (var (path, open) in files.OrderBy(file => file.Key, StringComparer.Ordinal))
        {
            if (DataFile.Parse(path) is { } file && Parse(open, Path.Combine(pack, path), report) is { } json)
            {
                // A tag that becomes an item has no file to move to.
                var id = remaps.Resolve(file.Id, file.Type);
                documents.Add((path, id.StartsWith('#') == file.Id.StartsWith('#') ? file with { Id = id } : file, json));
            }
            else
            {
                result[path] = open;
            }
        }

        if (documents.Count == 0)
        {
            report(
                new Place(pack, 0).Warning("There is no tag, recipe or loot table under data/. Is this the pack's top folder?"));
        }

        foreach (var group in documents.GroupBy(document => document.Target))
        {
            var target = group.Key;
            var sources = group.OrderBy(document => document.Path != group.Key.Path).ToList();
            if (result.ContainsKey(target.Path))
            {
                // What has that name could not be read, so nothing can be merged into it.
                sources.ForEach(source => result[source.Path] = files[source.Path]);
                continue;
            }

            var json = sources[0].Json;
            var original = sources[0].Json.DeepClone();
            if (target.Type == RemapType.Tag)
            {
                TagMerger.Merge(target, [.. sources.Select(source => source.Json)], sources[0].Path != target.Path, remaps);
            }
            else
            {
                new IdReplacer(remaps, target.Type).Replace(json);
                sources.Skip(1).ToList().ForEach(loser => report(new Place(Path.Combine(pack, loser.Path), 0).Warning(
                    $"It is remapped to {target.Id}, which {sources[0].Path} already gives, so it is left out.")));
            }

            var edited = !JsonNode.DeepEquals(json, original);
            result[target.Path] = edited
                ? () => new MemoryStream(Encoding.UTF8.GetBytes(json.ToJsonString(Readable) + "\n"))
                : files[sources[0].Path];
            if (edited || sources.Exists(source => source.Path != target.Path))
            {
                changes.Add(new(target.Path, [.. sources.Select(source => source.Path)]));
            }
        }

        return (changes, result);
    }

    private static JsonObject? Parse(Func<Stream> open, string name, Action<FileProblem> report)
    {
        using var bytes = new MemoryStream();
        using (var stream = open())
        {
            stream.CopyTo(bytes);
        }

        FileProblem problem;
        try
        {
            using var document = JsonDocument.Parse(TextFile.Decode(bytes.ToArray(), name), Lenient);
            return Copy(document.RootElement) as JsonObject ?? throw new Place(name, 1).Failure("The file must be an object.");
        }
        catch (JsonException e)
        {
            problem = JsonSettings.Describe(e, name);
        }
        catch (EmbersException e)
        {
            problem = ProblemException.Describe(e, name);
        }

        report(problem with { Message = $"{problem.Message} It is copied unchanged." });
        return null;
    }

    // The game takes the last of two equal keys, where JsonNode.Parse would throw.
    private static JsonNode? Copy(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Object => new JsonObject(element.EnumerateObject().GroupBy(member => member.Name)
            .Select(alike => KeyValuePair.Create(alike.Key, Copy(alike.Last().Value)))),
        JsonValueKind.Array => new JsonArray([.. element.EnumerateArray().Select(Copy)]),
        _ => JsonValue.Create(element.Clone()),
    };

    private static Dictionary<string, Func<Stream>> ListFolder(string pack) => Directory.Exists(pack)
        ? Directory.EnumerateFiles(pack, "*", SearchOption.AllDirectories).ToDictionary(
            path => Path.GetRelativePath(pack, path).Replace(Path.DirectorySeparatorChar, '/'),
            path => (Func<Stream>)(() => File.OpenRead(path)))
        : throw new EmbersException($"{pack}: there is no such data pack.");

    private static Dictionary<string, Func<Stream>> ListZip(ZipArchive zip, string pack) => zip.Entries
        .GroupBy(entry => entry.FullName.Replace('\\', '/'))
        .Where(entries => !entries.Key.EndsWith('/'))
        .ToDictionary(
            entries => Path.IsPathRooted(entries.Key) || entries.Key.Split('/').Contains("..")
                ? throw new EmbersException($"{pack}: the entry '{entries.Key}' points outside the pack.")
                : entries.Key,
            entries => (Func<Stream>)entries.Last().Open);
}
