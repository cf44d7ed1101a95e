using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Embers.AspNetCore;

/// <summary>
/// The console's page with files inside it. Each file is gzip in base64, so no text of a player's is ever part of the HTML. The page's
/// policy lets it reach no network. Page/saved-start.js unpacks the files.
/// </summary>
internal sealed partial class SavedPage
{
    private const string Folder = "console/";

    private readonly SortedDictionary<string, byte[]> _files = new(StringComparer.Ordinal);

    public SavedPage(ViewerFolder viewer)
    {
        foreach (var name in typeof(SavedPage).Assembly.GetManifestResourceNames().Where(name => Script().IsMatch(name)))
        {
            Add(name, new ServedFile(() => Encoding.UTF8.GetBytes(Resource(name))).Compressed);
        }

        // The rest of the folder is the player's page and the element.
        var packed = Directory.GetFiles(viewer.Path, "*.gz").Select(path => Path.GetFileNameWithoutExtension(path));
        foreach (var name in packed.Where(name => !name.StartsWith("page.", StringComparison.Ordinal) && name != ViewerFolder.Script))
        {
            Add($"viewer/{name}", File.ReadAllBytes(viewer.PathOf($"{name}.gz")));
        }
    }

    public void Add(string name, byte[] compressed) => _files[name] = compressed;

    public byte[] ToBytes()
    {
        var nonce = RandomNumberGenerator.GetHexString(32);
        var policy = $"default-src 'none'; script-src 'nonce-{nonce}' blob: 'wasm-unsafe-eval'; style-src 'nonce-{nonce}'; "
            + "img-src data:; base-uri 'none'; form-action 'none'";
        var page = Resource($"{Folder}index.html")
            .Replace("<html ", "<html data-saved ", StringComparison.Ordinal)
            .Replace("<title>", $"<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">\n  <title>", StringComparison.Ordinal);
        page = StyleLink().Replace(page, link => $"<style nonce=\"{nonce}\">\n{Resource(link.Groups[1].Value)}</style>");
        page = Picture().Replace(page, picture => $"\"data:image/svg+xml,{Uri.EscapeDataString(Resource(Folder + picture.Groups[1]))}\"");
        page = ScriptLink().Replace(page, "");
        var scripts = $"""
            <script id="saved-files" type="application/json">{JsonSerializer.Serialize(_files)}</script>
            <script nonce="{nonce}">
            {Resource($"{Folder}saved-start.js")}</script>
            </body>
            """;
        return Encoding.UTF8.GetBytes(page.Replace("</body>", scripts, StringComparison.Ordinal));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(SavedPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"^console/.*\.js$")]
    private static partial Regex Script();

    [GeneratedRegex("""<link rel="stylesheet" href="([^"]+)">""")]
    private static partial Regex StyleLink();

    [GeneratedRegex("""<script type="module" [^>]+></script>""")]
    private static partial Regex ScriptLink();

    [GeneratedRegex(@"""(?:console/)?(\w+\.svg)""")]
    private static partial Regex Picture();
}
