namespace Embers.AspNetCore;

/// <summary>What the server draws with.</summary>
/// <param name="Fonts">The installed fonts.</param>
/// <param name="PackFiles">The files of the packs, earlier packs first. Presets are left out: the server applies them.</param>
/// <param name="DefaultFont">The id of the installed font that plain text is drawn in, if there is one.</param>
internal sealed record AssetListing(ListedFont[] Fonts, ListedPackFile[] PackFiles, string? DefaultFont);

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

/// <summary>The installed fonts that have any of 256 characters in a row.</summary>
internal sealed record CoverageBlock(FontCoverage[] Fonts);

/// <summary>Which characters of a block a font has.</summary>
/// <param name="Id">The font.</param>
/// <param name="IsColor">Whether its glyphs have colours of their own.</param>
/// <param name="Characters">A bit for each character, the first in the lowest bit of the first byte.</param>
internal sealed record FontCoverage(string Id, bool IsColor, byte[] Characters);
