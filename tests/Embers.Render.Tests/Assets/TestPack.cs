using Embers.Testing;
using Embers.Text;

namespace Embers.Render.Tests;

/// <summary>A pack on disk that a test fills, with the warnings that drawing from it gives.</summary>
internal sealed class TestPack : IDisposable
{
    public const uint Red = 0xFF0000FF;
    public const uint Green = 0xFF00FF00;
    public const uint Blue = 0xFFFF0000;

    private readonly Scratch _folder = new();

    public List<string> Warnings { get; } = [];

    public string Root => _folder["pack"];

    public AssetPacks Assets => new([Root], Warnings.Add);

    /// <summary>The full path of a file under <c>assets/</c>.</summary>
    public string this[string path] => _folder[$"pack/assets/{path}"];

    public void Write(string path, string text) => _folder.Write($"pack/assets/{path}", text);

    public void Image(string path, params string[] rows) => Images.Write(this[path], rows);

    public void Copy(string from, string path)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path]));
        File.Copy(from, this[path]);
    }

    public RenderOptions Options(string language = "en_us") =>
        new() { Assets = Assets, OnWarning = Warnings.Add, Viewer = new() { Language = language } };

    public uint[] Pixels(string markup, double seconds = 0) => Draw.Pixels($"[shadow false]{markup}", seconds, Options());

    /// <summary>Which of pure red, green and blue some markup draws.</summary>
    public uint[] Colors(string markup, double seconds = 0) => [.. new[] { Red, Green, Blue }.Intersect(Pixels(markup, seconds))];

    public MessageLayout Layout(string markup, string language = "en_us") => Draw.Layout(markup, Options(language));

    public void Dispose() => _folder.Dispose();
}
