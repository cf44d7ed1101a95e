namespace Embers.Render;

/// <summary>The font files of a machine: this one's on the desktop, and the server's in a browser.</summary>
internal interface IFontFiles
{
    /// <summary>Every font file, in no order.</summary>
    IEnumerable<string> Paths { get; }

    bool Exists(string path);

    /// <summary>A file that cannot be read gives a font that covers nothing.</summary>
    /// <param name="path">The file.</param>
    /// <param name="index">Which face of a collection.</param>
    IFontFile Open(string path, int index = 0);

    /// <summary>
    /// False if the file is known not to be the one that draws this character. Ask before opening a file only to see what it
    /// covers, since in a browser to open a file takes a request.
    /// </summary>
    bool MayDraw(string path, int codePoint, bool inColor);
}
