using System.Text;
using Embers.Testing;

namespace Embers.Host.Tests;

/// <summary>
/// Each kind of file gives the same result however it was saved. The scratch folder has a space and an accent in its path.
/// </summary>
public class SavedFileTests
{
    private static readonly Dictionary<string, (string Text, string Result, string[] Command)> Kinds = new()
    {
        ["scène.embers"] = ("# é\nsend zoë 1 <typewriter speed=900>é é\n", ".embers:2: The reveal needs 37", ["check", "{}"]),
        ["pack/assets/a/presets/p.json"] = (
            "{\n\"styles\": {\"font\": \"é\"}\n}\n",
            "\"font\":\"é\"",
            ["check", "<p>x", "--json", "--pack", "{pack}"]),
        ["pack/assets/a/lang/en_us.json"] = ("{\n\"k\": \"é\"\n}\n", "1 language", ["check", "{pack}"]),
        ["config/embers.conf"] = ("# é\nembers.limits {\n  open-tags = 1\n}\n", "the most is 1", ["check", "<b><i>x"]),
        ["config/remapids/remaps/a.json"] = (
            "{\"remaps\": [ // é\n{\"source\": \"a:b\", \"target\": \"c:d\"}\n]}\n",
            "c:d",
            ["remap", "resolve", "a:b", "--type", "item"]),
        ["known.txt"] = ("# é\nitem a:b\nsmell c:d\n", "known.txt:3", ["remap", "check", "--known", "{}"]),
        ["logfilter.json"] = (
            "{\"rules\": [\n{\"type\": \"é\"}\n]}\n",
            "json:2: 'type' is 'é'",
            ["logs", "filter", "{empty}", "--rules", "{}"]),
        ["logfilter-common.toml"] = (
            "[FilterRules]\nlogLevels = [\"é\"]\n",
            "toml:2: 'é' is not",
            ["logs", "filter", "{empty}", "--rules", "{}"]),
        ["log4j2.xml"] = (
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Configuration>\n<Café/></Configuration>\n",
            "Café is not supported",
            ["logs", "route", "{empty}", "--log4j", "{}"]),
        ["log4j.properties"] = (
            "log4j.rootLogger=INFO, \\\n  é\n",
            "no appender 'é'",
            ["logs", "route", "{empty}", "--log4j", "{}"]),
        ["mixinhelper.json"] = (
            "{\"methodRemovals\": {\"rules\": [\n{\"targetClass\": \"A.É\", \"method\": \"m\", \"action\": \"nop\"}]}}\n",
            "m in A.É",
            ["patch", "{plugin}", "--rules", "{}", "--dry-run"]),
    };

    public static TheoryData<string> Files => [.. Kinds.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public async Task A_file_reads_the_same_however_it_was_saved(string name)
    {
        using var cli = new InProcess();
        var (text, result, command) = Kinds[name];
        var path = cli.Folder.Write(name, "");
        async Task<string> ReadAsync(byte[] bytes)
        {
            await File.WriteAllBytesAsync(path, bytes);
            return $"{await cli.RunAsync([.. command.Select(word => word switch
            {
                "{}" => path,
                "{pack}" => cli.Folder["pack"],
                "{empty}" => cli.Folder.Write("empty.log", ""),
                "{plugin}" => Repo.Example("SamplePlugin"),
                _ => word,
            })])}";
        }

        var clean = await ReadAsync(Encoding.UTF8.GetBytes(text));
        Assert.Contains(result, clean);
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            Assert.Equal(
                clean,
                await ReadAsync([.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("\n", "\r\n") + "\r\n\r\n")]));
        }

        static string Unnumbered(string output) => System.Text.RegularExpressions.Regex.Replace(output, @":\d+:", ":");
        Assert.Equal(Unnumbered(clean), Unnumbered(await ReadAsync(Encoding.UTF8.GetBytes($"\n\n{text}"))));
        var legacy = await ReadAsync(Encoding.Latin1.GetBytes(text));
        if (name.EndsWith(".properties", StringComparison.Ordinal))
        {
            // Latin-1 is that format's own encoding.
            Assert.Equal(clean, legacy);
        }
        else
        {
            Assert.Matches(@":\d: byte 0x[CE]9 is not UTF-8.*legacy code page", legacy);
        }
    }
}
