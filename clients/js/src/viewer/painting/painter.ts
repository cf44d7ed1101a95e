import { refused } from '../../screen/contract.js';
import { boxKind, fragmentShader, quadsInRow, vertexShader, wordsInQuad } from './shaders.js';

const wordsInRow = quadsInRow * wordsInQuad;
const quadsUnit = 1;

interface Program {
  program: WebGLProgram;
  viewport: WebGLUniformLocation | null;
}

/** Paints the renderer's draw lists on a canvas with WebGL2: one upload, and a call for each batch. */
export class Painter {
  private readonly gl: WebGL2RenderingContext;
  private programs: Program[] = [];
  private pages: WebGLTexture[] = [];
  private words = new Uint32Array();

  /** @param onRestored Called when a lost context is back, without its textures. */
  constructor(canvas: HTMLCanvasElement, keepsPicture: boolean, onRestored: () => void, signal: AbortSignal) {
    const gl = canvas.getContext('webgl2', { antialias: false, depth: false, preserveDrawingBuffer: keepsPicture });
    if (!gl) {
      throw refused('Embers needs WebGL2, which this browser lacks or has switched off.');
    }

    this.gl = gl;
    this.prepare();
    const restore = () => {
      this.prepare();
      onRestored();
    };
    canvas.addEventListener('webglcontextlost', event => event.preventDefault(), { signal });
    canvas.addEventListener('webglcontextrestored', restore, { signal });
  }

  get hasContext(): boolean {
    return !this.gl.isContextLost();
  }

  /** Makes a texture array, in place of any with that number. */
  allocate(texture: number, isColor: boolean, width: number, height: number, layers: number): void {
    const { gl } = this;
    gl.deleteTexture(this.pages[texture] ?? null);
    this.pages[texture] = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.pages[texture]);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, isColor ? gl.RGBA8 : gl.R8, width, height, layers);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  }

  upload(texture: number, isColor: boolean, width: number, layer: number, firstRow: number, pixels: Uint8Array): void {
    const { gl } = this;
    const rows = pixels.length / width / (isColor ? 4 : 1);
    const format = isColor ? gl.RGBA : gl.RED;
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.pages[texture] ?? null);
    gl.texSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 0, firstRow, layer, width, rows, 1, format, gl.UNSIGNED_BYTE, pixels);
  }

  /** @param batches Four numbers for each: its kind, its texture, its first quad, and how many quads it has. */
  paint(quads: Uint8Array, batches: Int32Array): void {
    const { gl } = this;
    const { width, height } = gl.canvas;
    if (gl.isContextLost()) {
      return;
    }

    // A very large canvas gets a smaller buffer than it asks for, which the browser stretches.
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT);
    this.uploadQuads(quads);
    for (let at = 0; at < batches.length; at += 4) {
      const kind = batches[at]!;
      this.programs[kind] ??= this.link(kind);
      gl.useProgram(this.programs[kind].program);
      gl.uniform2f(this.programs[kind].viewport, width, height);
      gl.bindTexture(gl.TEXTURE_2D_ARRAY, this.pages[batches[at + 1]!] ?? null);
      gl.drawArrays(gl.TRIANGLES, batches[at + 2]! * 6, batches[at + 3]! * 6);
    }
  }

  /** Gives the context back at once, since a page may have only a few. */
  close(): void {
    this.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }

  private prepare(): void {
    const { gl } = this;
    this.programs = [];
    this.pages = [];
    this.words = new Uint32Array();
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.activeTexture(gl.TEXTURE0 + quadsUnit);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    gl.activeTexture(gl.TEXTURE0);
  }

  private uploadQuads(quads: Uint8Array): void {
    const { gl } = this;
    const rows = Math.ceil(quads.length / 4 / wordsInRow);
    if (rows === 0) {
      return;
    }

    gl.activeTexture(gl.TEXTURE0 + quadsUnit);
    if (this.words.length < rows * wordsInRow) {
      const capacity = 2 ** Math.ceil(Math.log2(rows));
      this.words = new Uint32Array(capacity * wordsInRow);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32UI, wordsInRow, capacity, 0, gl.RED_INTEGER, gl.UNSIGNED_INT, null);
    }
    new Uint8Array(this.words.buffer).set(quads);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, wordsInRow, rows, gl.RED_INTEGER, gl.UNSIGNED_INT, this.words);
    gl.activeTexture(gl.TEXTURE0);
  }

  private link(kind: number): Program {
    const { gl } = this;
    const program = gl.createProgram();
    const vertex = this.attach(program, gl.VERTEX_SHADER, vertexShader);
    const fragment = this.attach(program, gl.FRAGMENT_SHADER, fragmentShader(kind));
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
      const log = [gl.getShaderInfoLog(vertex), gl.getShaderInfoLog(fragment), gl.getProgramInfoLog(program)].join(' ');
      throw refused(`This browser's WebGL2 refused the shaders: ${log}`);
    }

    gl.useProgram(program);
    gl.uniform1i(gl.getUniformLocation(program, 'quads'), quadsUnit);
    gl.uniform1f(gl.getUniformLocation(program, 'margin'), kind === boxKind ? 1 : 0);
    return { program, viewport: gl.getUniformLocation(program, 'viewport') };
  }

  private attach(program: WebGLProgram, type: GLenum, source: string): WebGLShader {
    const shader = this.gl.createShader(type)!;
    this.gl.shaderSource(shader, source);
    this.gl.compileShader(shader);
    this.gl.attachShader(program, shader);
    return shader;
  }
}
