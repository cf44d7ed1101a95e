// Adds the assemblies in a folder such as runtimes/linux-x64/lib/net10.0 to a program's deps.json, so that the runtime takes
// them on that platform. Embers.Host/ReadyToRun.targets runs it: node list-machine-code.js DEPS_FILE FOLDER
const fs = require('node:fs');
const path = require('node:path');

const [file, folder] = process.argv.slice(2);
const rid = folder.split('/')[1];
const compiled = new Set(fs.readdirSync(folder));
const deps = JSON.parse(fs.readFileSync(file, 'utf8'));

for (const library of Object.values(deps.targets[deps.runtimeTarget.name])) {
  const assemblies = Object.entries(library.runtime ?? {});

  // A platform's assemblies replace all of a library's portable ones, so it needs each of them.
  if (assemblies.length > 0 && assemblies.every(([name]) => compiled.has(path.basename(name)))) {
    library.runtimeTargets ??= {};
    for (const [name, versions] of assemblies) {
      library.runtimeTargets[`${folder}/${path.basename(name)}`] = { rid, assetType: 'runtime', ...versions };
    }
  }
}

fs.writeFileSync(file, JSON.stringify(deps, null, 2));
