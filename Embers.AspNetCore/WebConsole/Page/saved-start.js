// Starts a saved page, and is the only script in its HTML. A page on the disk may load no other file, so each script is unpacked
// into a blob, and an import map gives it the address that it would have on a server. No request leaves the page.
(async () => {
  const { nonce } = document.currentScript;
  const root = 'https://saved.invalid/';
  const packed = JSON.parse(document.getElementById('saved-files').textContent);

  function unpack(name) {
    if (!Object.hasOwn(packed, name)) return null;
    const bytes = Uint8Array.from(atob(packed[name]), letter => letter.charCodeAt(0));
    const headers = { 'Content-Type': name.endsWith('.wasm') ? 'application/wasm' : 'application/octet-stream' };
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')), { headers });
  }

  // A blob has no folder, so a script's own address and its relative imports are written out.
  async function blobOf(name) {
    const folder = new URL('.', root + name).href;
    const source = (await unpack(name).text())
      .replaceAll('import.meta.url', JSON.stringify(root + name))
      .replace(/\b(from |import |import\()(['`])(?=\.\.?\/)/g, `$1$2${folder}`);
    return URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  }

  const scripts = Object.keys(packed).filter(name => name.endsWith('.js'));
  const imports = Object.fromEntries(await Promise.all(scripts.map(async name => [root + name, await blobOf(name)])));
  document.head.append(Object.assign(document.createElement('script'), { type: 'importmap', nonce, text: JSON.stringify({ imports }) }));

  const { serve } = await import(`${root}console/saved-server.js`);
  await serve(root, unpack);
  await import(`${root}console/main.js`);
})().catch(error => {
  Object.assign(document.getElementById('offline'), { hidden: false, textContent: `This replay cannot be opened: ${error.message}` });
});
