using Embers.Render;
using Embers.Text;

namespace Embers.Browser;

/// <summary>One file of the server's packs. It is copied out of JavaScript once, however often the assets are loaded.</summary>
internal sealed class ServerFile(string id, string name)
{
    private byte[]? _bytes;
    private Bitmap? _image;
    private BrowserFontFile? _font;

    public string Name => name;

    public byte[] Read() => _bytes ??= Js.File(id) ?? throw NotHere();

    public IFontFile OpenFont() => _font ??= new BrowserFontFile(Js.OpenFont(id, 0) ?? throw NotHere());

    public Bitmap Decode(int maxSide)
    {
        var size = Js.ImageSize(id) ?? throw NotHere();
        if (size is not [var width, var height])
        {
            throw new EmbersException($"{name}: this is not a PNG image.");
        }

        var tooLarge = $"{name}: the image is {width}x{height}, and the most is {maxSide} pixels a side.";
        if (Math.Max(width, height) > maxSide)
        {
            throw new EmbersException(tooLarge);
        }

        return _image ??= new Bitmap(width, height, Js.ImagePixels(id) ?? throw new EmbersException(tooLarge));
    }

    private EmbersException NotHere() => new($"{name}: the file has not been downloaded.");
}
