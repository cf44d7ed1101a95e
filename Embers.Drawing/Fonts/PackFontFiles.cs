using Embers.Text;

namespace Embers.Render;

/// <summary>Gathers the packs' font files into families by their names. Each is opened on first use.</summary>
internal sealed class PackFontFiles(PackIndex packs, Action<string> warn)
{
    private const int LightestBold = 600;

    // Later packs first.
    private readonly (PackFile File, FontFileName Name)[] _files =
    [
        .. packs.Files.Where(file => file.Kind == AssetKind.Font).Reverse().Select(file => (file, FontFileName.Parse(file.Path))),
    ];

    private readonly Dictionary<PackFile, FontFace?> _opened = [];

    /// <exception cref="EmbersException">The file is not a font.</exception>
    public static FontFace Load(PackFile file) => FontFace.Of(Platform.Current.OpenFont(file)) is { IsDrawable: true } face
        ? face
        : throw new EmbersException($"{file.Name}: this is not a TrueType or OpenType font, or it is damaged.");

    /// <summary>The files that an id may mean, best first: those of that very name, and then those of that family.</summary>
    public IEnumerable<PackFile> Named(AssetId id)
    {
        var exact = packs.Find(id.Namespace, $"font/{id.Path}.ttf", $"font/{id.Path}.otf", $"font/{id.Path}.ttc");
        var key = FontFileName.Key(id.Path);
        var ofFamily = _files
            .Where(each => (id.Namespace ?? each.File.Namespace) == each.File.Namespace)
            .Where(each => each.Name.Family == key || FontFileName.Key(Path.GetFileNameWithoutExtension(each.File.Path)) == key)
            .OrderBy(each => each.Name.IsItalic)
            .ThenBy(each => Math.Abs(each.Name.Weight - FontFileName.Regular));
        return exact.Union(ofFamily.Select(each => each.File));
    }

    /// <summary>The first of some files that opens, with the other styles of its family; or null.</summary>
    public FontFamily? Open(IEnumerable<PackFile> files, FontFit fit)
    {
        foreach (var file in files)
        {
            if (FaceOf(file) is { } face)
            {
                return new(face.With(fit), (bold, italic) => Sibling(file, bold, italic)?.With(fit));
            }
        }

        return null;
    }

    private static bool IsBold(int weight) => weight >= LightestBold;

    private FontFace? Sibling(PackFile main, bool isBold, bool isItalic)
    {
        var own = FontFileName.Parse(main.Path);
        var weight = isBold ? Math.Max(own.Weight, FontFileName.Bold) : own.Weight;

        // archivo_black_bold is the bold of archivo_black, though "black" is a weight.
        var stem = FontFileName.Key(Path.GetFileNameWithoutExtension(main.Path));
        return _files
            .Where(each => each.File != main && each.Name.IsItalic == (isItalic || own.IsItalic))
            .Where(each => each.Name.Family == stem || each.Name.Family == own.Family)
            .Where(each => IsBold(each.Name.Weight) == (each.Name.Family == stem ? isBold : IsBold(weight)))
            .OrderBy(each => each.File.Namespace != main.Namespace)
            .ThenBy(each => Math.Abs(each.Name.Weight - weight))
            .Select(each => FaceOf(each.File))
            .FirstOrDefault(face => face is not null);
    }

    private FontFace? FaceOf(PackFile file)
    {
        if (!_opened.TryGetValue(file, out var face))
        {
            face = file.TryLoad(Load, warn);
            _opened[file] = face;
        }

        return face;
    }
}
