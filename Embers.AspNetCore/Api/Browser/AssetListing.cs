namespace Embers.AspNetCore;

/// <summary>What the server draws with.</summary>
/// <param name="Fonts">The installed fonts.</param>
/// <param name="PackFiles">The files of the packs, earlier packs first. Presets and language files are left out.</param>
/// <param name="DefaultFont">The id of the installed font that plain text is drawn in, if there is one.</param>
/// <param name="Version">A hash of every file of the packs, listed or not.</param>
internal sealed record AssetListing(ListedFont[] Fonts, ListedPackFile[] PackFiles, string? DefaultFont, string Version);

/// <summary>An installed font file.</summary>
/// <param name="Id">What to ask for it by.</param>
/// <param name="Version">It changes when the file does.</param>
/// <param name="Path">Its name, after a number that stands for its folder.</param>
internal sealed record ListedFont(string Id, string Version, string Path);

/// <summary>A file of a pack.</summary>
/// <param name="Id">What to ask for it by.</param>
/// <param name="Version">It changes when the file does.</param>
/// <param name="Namespace">Its folder under assets/.</param>
/// <param name="Path">The rest of its path.</param>
/// <param name="Kind">What it holds.</param>
internal sealed record ListedPackFile(string Id, string Version, string Namespace, string Path, string Kind);

/// <summary>Asks about blocks of 256 characters, by their numbers.</summary>
internal sealed record CoverageRequest(int[] Blocks);

/// <summary>For each block that was asked about, in order, the installed fonts that have any of its characters.</summary>
internal sealed record CoverageBody(FontCoverage[][] Blocks);

/// <summary>Which characters of a block a font has.</summary>
/// <param name="Id">The font.</param>
/// <param name="IsColor">Whether its glyphs have colours of their own.</param>
/// <param name="Characters">A bit for each character, the first in the lowest bit of the first byte.</param>
internal sealed record FontCoverage(string Id, bool IsColor, byte[] Characters);

/// <summary>A font file, which has several faces if it is a collection, and none if it is broken.</summary>
internal sealed record FontDescription(FaceDescription[] Faces);

/// <summary>A face without its glyphs.</summary>
/// <param name="UnitsPerEm">The size of its em.</param>
/// <param name="Tables">Its tables by tag. Only those by which a face is chosen have their bytes.</param>
/// <param name="Characters">In turn, from U+0000: how many characters in a row it lacks, and how many it then has.</param>
internal sealed record FaceDescription(int UnitsPerEm, Dictionary<string, byte[]> Tables, int[] Characters);

/// <summary>Asks for the glyphs of some characters.</summary>
/// <param name="Face">Which face of the file.</param>
/// <param name="Characters">Code points.</param>
internal sealed record GlyphsRequest(int Face, int[] Characters);

/// <summary>Asks for translations.</summary>
/// <param name="Language">The viewer's locale.</param>
/// <param name="Keys">Translation keys.</param>
internal sealed record LinesRequest(string Language, string[] Keys);

/// <summary>Translations by their keys.</summary>
internal sealed record LinesBody(Dictionary<string, LineBody> Lines);

/// <summary>One translation key in one viewer's language.</summary>
/// <param name="Phrases">The nearest language first. There are none if no pack has the key.</param>
/// <param name="Context">The presets and effects that they name, as NBT.</param>
internal sealed record LineBody(PhraseBody[] Phrases, byte[]? Context);

/// <summary>What one language has for a key.</summary>
/// <param name="Locale">The language.</param>
/// <param name="Texts">By plural form. The key's own text is under the empty name.</param>
/// <param name="Count">The argument that picks the form, if the file names it.</param>
internal sealed record PhraseBody(string Locale, Dictionary<string, string> Texts, string? Count);
