import { CutFace, type FaceDescription } from '../fonts/cut-face.js';
import type { Downloads } from './downloads.js';
import { Lines } from './lines.js';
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
  version: string;
}

/** A font that has some of 256 characters in a row. It says which, in base64, with a bit for each character. */
interface Coverage {
  id: string;
  isColor: boolean;
  characters: string;
}

const blockSize = 256;
const mostBlocks = 512;

/** The server's fonts and pack files, each downloaded when a frame first asks for it. */
export class ServerAssets {
  listing: Listing = { fonts: [], packFiles: [], defaultFont: null, version: '' };
  onListing: () => void = () => {};
  readonly lines: Lines;

  private listingText = '';
  private readonly files = new Map<string, Uint8Array>();
  private readonly pictures = new Map<string, Picture | null>();
  private readonly fonts = new Map<string, CutFace[]>();
  private readonly wantedBlocks = new Set<number>();
  private readonly blocks = new Map<number, Map<string, { isColor: boolean; bits: string }>>();

  /** For each character, the font that is being fetched for it. */
  private readonly awaitedFonts = new Map<string, string>();

  constructor(readonly downloads: Downloads) {
    this.lines = new Lines(downloads);
  }

  /**
   * Reads the list of files, and starts on the downloads that any text needs.
   * @param waiting If given, the server first waits a while for its packs to change. The signal ends that.
   */
  async refresh(waiting?: AbortSignal): Promise<void> {
    const { packs } = this.downloads;
    const response = waiting
      ? this.downloads.request(`?after=${this.listing.version}`, { signal: waiting })
      : this.downloads.request('');
    const text = await (await response).text();
    if (text === this.listingText || packs !== this.downloads.packs) {
      return;
    }

    this.listingText = text;
    this.adopt(JSON.parse(text) as Listing);
    this.block(0);
    const { defaultFont } = this.listing;
    if (defaultFont && !this.faces(defaultFont)) {
      void this.downloads.settled().then(() => this.fonts.get(defaultFont)?.[0]?.pieceFor(['a'.codePointAt(0)!]));
    }
  }

  /** A file's bytes, or null until they have come. */
  file(id: string): Uint8Array | null {
    const bytes = this.files.get(id);
    if (!bytes) {
      this.downloads.start(`file ${id}`, async () => {
        this.files.set(id, await this.bytesOf(id));
      });
    }
    return bytes ?? null;
  }

  /** An image: undefined until it has come, and null if it is no image. */
  picture(id: string): Picture | null | undefined {
    if (!this.pictures.has(id)) {
      this.downloads.start(`picture ${id}`, async () => {
        this.pictures.set(id, await decodeImage(await this.bytesOf(id)));
      });
    }
    return this.pictures.get(id);
  }

  /** The faces of a font file, or null until their descriptions have come. */
  faces(id: string): CutFace[] | null {
    if (!this.fonts.has(id)) {
      this.downloads.start(`faces ${id}`, async () => {
        const { faces } = (await (await this.downloads.request(`/fonts/${id}`)).json()) as { faces: FaceDescription[] };
        this.fonts.set(id, faces.map((face, index) => new CutFace(id, index, face, this.downloads)));
      });
    }
    return this.fonts.get(id) ?? null;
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
    if (awaited !== undefined && !this.faces(awaited)) {
      return false;
    }

    this.awaitedFonts.set(character, id);
    return this.faces(id) !== null;
  }

  private async bytesOf(id: string): Promise<Uint8Array<ArrayBuffer>> {
    return new Uint8Array(await (await this.downloads.request(`/files/${id}`)).arrayBuffer());
  }

  private block(number: number) {
    if (!this.blocks.has(number)) {
      this.wantedBlocks.add(number);
      this.downloads.start('coverage', () => this.downloadBlocks());
    }
    return this.blocks.get(number);
  }

  private async downloadBlocks(): Promise<void> {
    const numbers = [...this.wantedBlocks].slice(0, mostBlocks);
    const response = await this.downloads.request('/coverage', { body: { blocks: numbers } });
    const { blocks } = (await response.json()) as { blocks: Coverage[][] };
    for (const [index, number] of numbers.entries()) {
      this.wantedBlocks.delete(number);
      const fonts = blocks[index]!.map(({ id, isColor, characters }) => [id, { isColor, bits: atob(characters) }] as const);
      this.blocks.set(number, new Map(fonts));
    }
  }

  private adopt(listing: Listing): void {
    const versions = new Map([...listing.fonts, ...listing.packFiles].map(file => [file.id, file.version]));
    for (const { id, version } of [...this.listing.fonts, ...this.listing.packFiles]) {
      if (versions.get(id) !== version) {
        this.files.delete(id);
        this.pictures.delete(id);
        this.fonts.delete(id);
      }
    }

    if (JSON.stringify(listing.fonts) !== JSON.stringify(this.listing.fonts)) {
      this.blocks.clear();
      this.awaitedFonts.clear();
    }
    this.lines.outdate();
    this.listing = listing;
    this.onListing();
  }
}
