import type { Downloads } from './downloads.js';
import { decodeImage, type Picture } from './pixels.js';

/** A file as /v1/assets lists it. Its version changes when the file does. */
interface ListedFile {
  id: string;
  version: string;
  path: string;
}

interface Listing {
  fonts: ListedFile[];
  packFiles: (ListedFile & { namespace: string; kind: string })[];
  defaultFont: string | null;
}

/** The fonts that have any of 256 characters in a row. Each says which, in base64, with a bit for each character. */
interface Block {
  fonts: { id: string; isColor: boolean; characters: string }[];
}

const blockSize = 256;

/** The server's fonts and pack files, each downloaded when a frame first asks for it. */
export class ServerAssets {
  listing: Listing = { fonts: [], packFiles: [], defaultFont: null };
  onListing: () => void = () => {};

  private listingText = '';
  private readonly files = new Map<string, Uint8Array>();
  private readonly pictures = new Map<string, Picture | null>();
  private readonly blocks = new Map<number, Map<string, { isColor: boolean; bits: string }>>();

  /** For each character, the font that is being fetched for it. */
  private readonly awaitedFonts = new Map<string, string>();

  constructor(readonly downloads: Downloads) {}

  /** Reads the list of files, and starts on the two downloads that any text needs. */
  async refresh(): Promise<void> {
    const text = await (await this.downloads.get('')).text();
    if (text === this.listingText) {
      return;
    }

    this.listingText = text;
    this.adopt(JSON.parse(text) as Listing);
    this.block(0);
    if (this.listing.defaultFont) {
      this.file(this.listing.defaultFont);
    }
  }

  /** A file's bytes, or null until they have come. */
  file(id: string): Uint8Array | null {
    const bytes = this.files.get(id);
    if (!bytes) {
      this.downloads.start(`/files/${id}`, async response => {
        this.files.set(id, new Uint8Array(await response.arrayBuffer()));
      });
    }
    return bytes ?? null;
  }

  /** An image: undefined until it has come, and null if it is no image. */
  picture(id: string): Picture | null | undefined {
    if (!this.pictures.has(id)) {
      this.downloads.start(`/files/${id}`, async response => {
        this.pictures.set(id, await decodeImage(new Uint8Array(await response.arrayBuffer())));
      });
    }
    return this.pictures.get(id);
  }

  /**
   * Whether an installed font is here and has a character. The renderer asks about the fonts from best to worst. The first that
   * has the character is downloaded, and until it has come no later one is offered, or each would be downloaded in turn.
   */
  mayDraw(id: string, codePoint: number, inColor: boolean): boolean {
    const font = this.block(Math.floor(codePoint / blockSize))?.get(id);
    const place = codePoint % blockSize;
    if (font?.isColor !== inColor || !(font.bits.charCodeAt(place >> 3) & (1 << (place & 7)))) {
      return false;
    }

    const character = `${codePoint} ${inColor}`;
    const awaited = this.awaitedFonts.get(character);
    if (awaited !== undefined && !this.file(awaited)) {
      return false;
    }

    this.awaitedFonts.set(character, id);
    return this.file(id) !== null;
  }

  private block(number: number) {
    if (!this.blocks.has(number)) {
      this.downloads.start(`/coverage/${number}`, async response => {
        const { fonts } = (await response.json()) as Block;
        this.blocks.set(number, new Map(fonts.map(font => [font.id, { isColor: font.isColor, bits: atob(font.characters) }])));
      });
    }
    return this.blocks.get(number);
  }

  private adopt(listing: Listing): void {
    const versions = new Map([...listing.fonts, ...listing.packFiles].map(file => [file.id, file.version]));
    for (const { id, version } of [...this.listing.fonts, ...this.listing.packFiles]) {
      if (versions.get(id) !== version) {
        this.files.delete(id);
        this.pictures.delete(id);
      }
    }

    if (JSON.stringify(listing.fonts) !== JSON.stringify(this.listing.fonts)) {
      this.blocks.clear();
      this.awaitedFonts.clear();
    }
    this.listing = listing;
    this.onListing();
  }
}
