using System.Text;
using Embers.Render;
using Embers.Text;

namespace Embers.Fuzz;

/// <summary>
/// Checks a pack and draws with it. The input is a locale, and then the pack's files, each after a line "== PATH".
/// </summary>
internal static class PackTarget
{
    private const string Markup =
        "a\uE000<b><i>\uE001</i></b><font a:f>a\uE000 b</font><item id=a:i/><lang key=k args=2,x><p>y{t}";

    // Two white pixels by four.
    private static readonly byte[] Image = Convert.FromBase64String(
        "iVBORw0KGgoAAAANSUhEUgAAAAIAAAAEAQAAAACMlNOUAAAAEElEQVR42mM4wMTAxMDEAAAFYADHSC6wsgAAAABJRU5ErkJggg==");

    public static void Run(byte[] bytes)
    {
        var parts = Encoding.UTF8.GetString(bytes).Split("\n== ");
        var files = parts.Skip(1).Select(FileOf).OfType<PackFile>().ToList();
        foreach (var preset in files.Where(file => file.Kind == AssetKind.Preset))
        {
            preset.TryLoad(file => PresetFile.Parse("p", file.ReadText(), file.Name, _ => { }), _ => { });
        }

        var pack = new AssetPacks(new PackIndex(files));
        PackCheck.Of(pack, null);

        var start = DateTimeOffset.UnixEpoch;
        var frames = new FrameBuilder(new() { Assets = pack, Viewer = new() { Language = parts[0] } });
        var message = Message.FromMarkup(Markup, null, ("count", "1.000"), ("t:lang", "k"));
        frames.Build(new("p", start, [new("m", message, start)]), start.AddSeconds(0.37), 320, 240);
    }

    private static PackFile FileOf(string section)
    {
        var lines = section.Split('\n', 2);
        var content = lines[0].EndsWith(".png", StringComparison.Ordinal) ? Image : Encoding.UTF8.GetBytes(lines[^1]);
        return PackFile.At(lines[0], null, $"assets/{lines[0]}") is { } file ? file with { Fetch = () => content } : null;
    }
}
