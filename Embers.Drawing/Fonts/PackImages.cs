using Embers.Text;

namespace Embers.Render;

/// <summary>The packs' images, each decoded once, when it is first wanted.</summary>
internal sealed class PackImages(Action<string> warn)
{
    private const int MaxSide = 4096;

    private readonly Dictionary<PackFile, Bitmap?> _decoded = [];

    /// <exception cref="EmbersException">The file is not an image, or is too large.</exception>
    public static Bitmap Decode(PackFile file) => Platform.Current.DecodeImage(file, MaxSide);

    /// <summary>Null, after a warning, if it is broken.</summary>
    public Bitmap? Of(PackFile file)
    {
        if (!_decoded.TryGetValue(file, out var image))
        {
            image = file.TryLoad(Decode, warn);
            _decoded[file] = image;
        }

        return image;
    }
}
