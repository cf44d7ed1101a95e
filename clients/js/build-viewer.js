// Builds the browser viewer into artifacts/viewer: the C# renderer as WebAssembly, the TypeScript round it, and each file
// compressed. It does nothing if the sources are as they were at the last build.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';
import { promisify } from 'node:util';
import { fileURLToPath } from 'node:url';
import zlib from 'node:zlib';

const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.resolve(here, '../..');
const output = path.join(root, 'artifacts/viewer');
const work = path.join(root, 'artifacts/viewer-build');
const draft = path.join(work, 'draft');

const rendererSources = [
  'Embers.Text', 'Embers.Client', 'Embers.Drawing', 'clients/Embers.Browser',
  'Directory.Build.props', 'Directory.Build.targets', 'Directory.Packages.props',
];
const scriptSources = ['src/screen', 'src/viewer', 'src/page', 'package-lock.json', 'build-viewer.js']
  .map(name => `clients/js/${name}`);

// Linting and testing need the packages too, even where the viewer is up to date.
if (process.argv.includes('--install')) {
  await installPackages();
}

const rendererHash = hashOf(rendererSources);
await unlessDone(path.join(output, 'sources.sha256'), rendererHash + hashOf(scriptSources), async () => {
  process.stderr.write('Building the browser viewer.\n');
  fs.rmSync(draft, { recursive: true, force: true });
  await installPackages();
  await publishRenderer();
  await bundleScripts();
  writeLicences();
  await Promise.all(fs.readdirSync(draft).map(name => compress(path.join(draft, name))));
  fs.rmSync(output, { recursive: true, force: true });
  fs.renameSync(draft, output);
});

async function installPackages() {
  const stamp = path.join(here, 'node_modules/lock.sha256');
  const lockHash = hashOf(['clients/js/package-lock.json']);
  await unlessDone(stamp, lockHash, () => run('npm', 'ci', '--ignore-scripts', '--loglevel=error'));
}

async function publishRenderer() {
  const published = path.join(work, 'published');
  await unlessDone(path.join(published, 'sources.sha256'), rendererHash, () => {
    fs.rmSync(published, { recursive: true, force: true });

    // With folders of its own, it can run beside a build of the solution, as it does while the tool is packed. A build node
    // that stayed behind would hold this script's output open, and whoever reads that would wait for it.
    const options = ['-c', 'Release', '-v', 'quiet', '--nologo', '-nodeReuse:false', '--artifacts-path', work];
    run('dotnet', 'publish', '../Embers.Browser', ...options, '-o', published);
  });
  fs.cpSync(path.join(published, 'wwwroot/_framework'), draft, { recursive: true });
}

async function bundleScripts() {
  const { build } = await import('esbuild');
  const common = { absWorkingDir: here, outdir: draft, entryNames: '[name]', bundle: true, minify: true, target: 'es2022' };
  const modules = { format: 'esm', external: ['module'], loader: { '.glsl': 'text' } };
  await build({ ...common, ...modules, entryPoints: ['src/viewer/viewer.ts', 'src/page/page.ts'] });
  await build({ ...common, entryPoints: ['src/page/embers.ts'], format: 'iife' });
  for (const file of ['src/page/page.html', 'src/page/page.css', 'node_modules/harfbuzzjs/dist/harfbuzz.wasm']) {
    fs.copyFileSync(path.join(here, file), path.join(draft, path.basename(file)));
  }
}

function writeLicences() {
  const lock = JSON.parse(fs.readFileSync(path.join(here, 'package-lock.json'), 'utf8'));
  const withDependencies = name => [name, ...Object.keys(lock.packages[`node_modules/${name}`].dependencies ?? {})];
  const texts = ['harfbuzzjs', 'fast-png'].flatMap(withDependencies).map(name =>
    `${name}\n\n${fs.readFileSync(path.join(here, 'node_modules', name, 'LICENSE'), 'utf8')}`);
  const runtime = '.NET runtime\n\nCopyright (c) .NET Foundation and Contributors, under the MIT License.\n';
  fs.writeFileSync(path.join(draft, 'licences.txt'), [runtime, ...texts].join('\n----\n\n'));
}

// The highest quality would save another tenth, and take twenty times as long.
async function compress(file) {
  const bytes = fs.readFileSync(file);
  const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: 9 };
  fs.writeFileSync(`${file}.br`, await promisify(zlib.brotliCompress)(bytes, { params }));
  fs.writeFileSync(`${file}.gz`, await promisify(zlib.gzip)(bytes));
}

async function unlessDone(stamp, hash, job) {
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== hash) {
    await job();
    fs.writeFileSync(stamp, hash);
  }
}

function hashOf(sources) {
  const hash = createHash('sha256');
  for (const file of sources.flatMap(filesUnder)) {
    hash.update(file).update(fs.readFileSync(path.join(root, file)));
  }
  return hash.digest('hex');
}

function filesUnder(source) {
  if (!fs.statSync(path.join(root, source)).isDirectory()) {
    return [source];
  }

  const names = fs.readdirSync(path.join(root, source)).filter(name => name !== 'bin' && name !== 'obj');
  return names.sort().flatMap(name => filesUnder(`${source}/${name}`));
}

function run(program, ...words) {
  // On Windows npm is a batch file, which only a shell can run.
  const shell = process.platform === 'win32' && program === 'npm';
  const { error, status } = spawnSync(program, words, { cwd: here, stdio: ['ignore', process.stderr, process.stderr], shell });
  if (error || status !== 0) {
    const cause = error?.code === 'ENOENT' ? `it needs ${program}, which is not installed` : `${program} ${words[0]} failed`;
    process.stderr.write(`The browser viewer cannot be built: ${cause}.\n`);
    process.exit(1);
  }
}
