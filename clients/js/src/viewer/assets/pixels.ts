import { decodePng } from './png.js';

export type Context = OffscreenCanvasRenderingContext2D;

/** An image of a pack. One that is too large has a size and no pixels. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint8Array | null;
}

/** The renderer takes no larger image than this, so none is decoded. */
const longestSide = 8192;

export function newContext(width: number, height: number): Context {
  return new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
}

export function premultipliedPixels(context: Context): Uint8Array {
  const { data } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3]! / 255;
    data[at]! *= alpha;
    data[at + 1]! *= alpha;
    data[at + 2]! *= alpha;
  }
  return new Uint8Array(data.buffer);
}

/** Null if the bytes are no image. */
export async function decodeImage(bytes: Uint8Array<ArrayBuffer>): Promise<Picture | null> {
  const claimed = sizeOfPng(bytes);
  if (claimed && Math.max(claimed.width, claimed.height) > longestSide) {
    return { ...claimed, pixels: null };
  }

  return decodePng(bytes) ?? (await decodeInBrowser(bytes));
}

async function decodeInBrowser(bytes: Uint8Array<ArrayBuffer>): Promise<Picture | null> {
  try {
    // The desktop ignores an image's colour profile, so the browser must too.
    const image = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: 'none' });
    const { width, height } = image;
    const context = newContext(width, height);
    context.drawImage(image, 0, 0);
    image.close();
    return { width, height, pixels: premultipliedPixels(context) };
  } catch {
    return null;
  }
}

function sizeOfPng(bytes: Uint8Array): { width: number; height: number } | null {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isPng = bytes.length >= 24 && header.getUint32(0) === 0x89504e47;
  return isPng ? { width: header.getInt32(16), height: header.getInt32(20) } : null;
}
