// The server never sends a whole font. It cuts pieces, each with the glyphs and the shaping rules for some characters. A run of
// text is shaped with one piece that has all its characters, so that ligatures and kerning are those of the whole font.

import type { Downloads } from '../assets/downloads.js';

export interface FaceDescription {
  unitsPerEm: number;
  /** In base64. Most tables are listed with no bytes. */
  tables: Record<string, string>;
  /** In turn, from U+0000: how many characters in a row the face lacks, and how many it then has. */
  characters: number[];
}

export interface Piece {
  characters: Set<number>;
  file: Uint8Array;
  /** The id that each of its glyphs has in the whole font. It is empty if the ids are the same. */
  originals: Uint16Array;
}

/** The server's limit for one piece. */
const mostCharacters = 2048;

/** Up to this many characters, a new piece holds those of the one before, so that an alphabet is soon there whole. */
const alphabet = 320;

/** Each line of Chinese needs a piece of its own, so the pieces that were used longest ago are let go. */
const mostPieces = 256;

const space = 0x20;
const ascii = Array.from({ length: 0x7f - space }, (_, index) => space + index);

/** One face of one of the server's fonts, and the pieces of it that have come. */
export class CutFace {
  /** The last used first. */
  private readonly pieces: Piece[] = [];

  /** Where each run of characters that it has starts, and where it ends, in turn. */
  private readonly edges: number[] = [];
  private readonly wanted = new Set<number>();

  constructor(
    private readonly id: string,
    private readonly index: number,
    readonly description: FaceDescription,
    private readonly downloads: Downloads,
  ) {
    for (const count of description.characters) {
      this.edges.push((this.edges.at(-1) ?? 0) + count);
    }
  }

  static empty(downloads: Downloads): CutFace {
    return new CutFace('', 0, { unitsPerEm: 1000, tables: {}, characters: [] }, downloads);
  }

  covers(character: number): boolean {
    let low = 0;
    for (let high = this.edges.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.edges[middle]! <= character) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low % 2 === 1;
  }

  /** A piece for text of these characters, or undefined until one has come. */
  pieceFor(characters: number[]): Piece | undefined {
    const needed = [...new Set(characters)].filter(character => this.covers(character)).slice(0, mostCharacters);
    const piece = this.pieces.find(each => needed.every(character => each.characters.has(character)));
    if (piece) {
      this.pieces.unshift(...this.pieces.splice(this.pieces.indexOf(piece), 1));
    } else if (this.id !== '') {
      // What does not fit is asked for by a later frame.
      if (this.wanted.size + needed.length <= mostCharacters) {
        needed.forEach(character => this.wanted.add(character));
      }
      this.downloads.start(`glyphs ${this.id} ${this.index}`, () => this.download());
    }
    return piece;
  }

  private async download(): Promise<void> {
    // Until these have come, the text and its fonts are stand-ins. The frame after them asks for what is really needed.
    if (!this.downloads.isFetching('lines', 'coverage', 'faces')) {
      await this.downloadPiece(this.widened());
    }
    this.wanted.clear();
  }

  // Digits and Latin letters change from moment to moment, in timers, scores and scrambled text.
  private widened(): Set<number> {
    const hasAscii = [...this.wanted].some(character => character > space && character < 0x7f);
    const withAscii = new Set([...this.wanted, ...(hasAscii ? ascii : [])]);
    const withLast = new Set([...withAscii, ...(this.pieces[0]?.characters ?? [])]);
    const isAlphabetic = ![...this.wanted].some(character => character >= 0x2e80);
    if (isAlphabetic && withLast.size <= alphabet) {
      return withLast;
    }
    return isAlphabetic && withAscii.size <= mostCharacters ? withAscii : new Set(this.wanted);
  }

  private async downloadPiece(characters: Set<number>): Promise<void> {
    const body = { face: this.index, characters: [...characters] };
    const bytes = await (await this.downloads.request(`/fonts/${this.id}`, { body })).arrayBuffer();
    const count = new DataView(bytes).getUint32(0, true);
    const piece = { characters, originals: new Uint16Array(bytes, 4, count), file: new Uint8Array(bytes, 4 + 2 * count) };

    // Every piece has the space.
    characters.add(space);
    const kept = this.pieces.filter(older => ![...older.characters].every(character => characters.has(character)));
    this.pieces.splice(0, Infinity, piece, ...kept.slice(0, mostPieces - 1));
  }
}
