// Draws a stage with a picture from the server for each frame.

import { latest } from './api.js';

export function openPictureStage(canvas, source, { prepare, onFrame, onError }) {
  const context = canvas.getContext('2d');
  const clear = () => context.clearRect(0, 0, canvas.width, canvas.height);

  const draw = latest(async () => {
    const scene = source.scene();
    if (!scene) return;
    const { number, language } = prepare(source.seen?.());
    const size = `${canvas.width}x${canvas.height}`;
    const response = await source.fetchPicture(scene, { size, viewer: number, language, backdrop: 'transparent' });
    const picture = await createImageBitmap(await response.blob());
    clear();
    context.drawImage(picture, 0, 0);
    picture.close();
    onFrame(scene);
  }, {
    // Thirty frames a second is smooth, and leaves the server's cores to the game.
    pause: 20,
    onError,
  });

  return { draw, clear };
}
