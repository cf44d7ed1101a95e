import type { Button, Cue } from '../screen/contract.js';
import type { ServerAssets } from './assets/server-assets.js';
import { importsFor } from './imports.js';
import type { Painter } from './painting/painter.js';

/** A viewer on the C# side. */
export type Handle = object;

/** The methods of Exports in clients/Embers.Browser. */
export interface Renderer {
  ListAssets(): void;
  ReloadAssets(): void;
  Open(painter: Painter, tell: (cue: Cue | 'describe', value: string, messageId: string) => void, describes: boolean): Handle;
  Configure(
    viewer: Handle,
    language: string,
    textScale: number,
    guiScale: number,
    reducedMotion: boolean,
    noFlashing: boolean,
    disabledEffects: string[],
    pixelRatio: number,
    zoom: number,
    isTouch: boolean,
    safeArea: number[],
  ): void;
  Limit(viewer: Handle, hidesMessages: boolean, maxDurationTicks: number, maxMessages: number): void;
  ConnectAsync(viewer: Handle, server: string, tokens: () => Promise<string>): Promise<void>;
  Draw(viewer: Handle, width: number, height: number): void;
  Load(viewer: Handle, packets: Uint8Array): void;
  DrawAt(viewer: Handle, at: number, width: number, height: number): void;
  Press(viewer: Handle, button: Button): boolean;
  Point(viewer: Handle, phase: string, x: number, y: number): boolean;
  Scroll(viewer: Handle, x: number, y: number, pixels: number): boolean;
  Visit(viewer: Handle, key: string, choice: number): void;
  Choose(viewer: Handle, key: string, choice: number): boolean;
  Type(viewer: Handle, key: string, text: string): string;
  SetLocate(viewer: Handle, locate: ((name: string) => number) | null): void;
  SetReady(viewer: Handle, isReady: boolean): void;
  ForgetTextures(viewer: Handle): void;
  Close(viewer: Handle): void;
}

interface DotNet {
  create(): Promise<{
    setModuleImports(name: string, imports: object): void;
    getAssemblyExports(assembly: string): Promise<{ Embers: { Browser: { Exports: Renderer } } }>;
  }>;
}

/** Starts .NET and HarfBuzz side by side. */
export async function startRenderer(assets: ServerAssets): Promise<Renderer> {
  try {
    const [runtime, { FontFile }] = await Promise.all([startDotNet(), import('./fonts/font-file.js')]);
    runtime.setModuleImports('embers', importsFor(assets, FontFile));
    return (await runtime.getAssemblyExports('Embers.Browser')).Embers.Browser.Exports;
  } catch (error) {
    throw Object.assign(new Error((error as Error).message, { cause: error }), { name: 'RuntimeLoadError' });
  }
}

async function startDotNet() {
  const here = new URL(import.meta.url);
  const { dotnet } = (await import(new URL(`dotnet.js${here.search}`, here).href)) as { dotnet: DotNet };
  return dotnet.create();
}
