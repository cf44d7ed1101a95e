import type { Box } from './contract.js';

export function create<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Record<string, string> = {}) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  return element;
}

/** A player's text only ever becomes a text node. An unchanged text is left alone, or a screen reader would say it again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/** Keeps a list of elements at a length, by adding to its parent or removing from it. */
export function resize<Child extends Element>(list: Child[], length: number, add: (index: number) => Child): void {
  list.splice(length).forEach(child => child.remove());
  while (list.length < length) {
    list.push(add(list.length));
  }
}

/** Lays an element over a box of the canvas's pixels. With no box, it takes no room. */
export function place(element: HTMLElement, box: Box | undefined, canvas: HTMLCanvasElement): void {
  const [left, top, width, height] = box ?? [0, 0, 1, 1];
  const across = (pixels: number) => `${(100 * pixels) / canvas.width}%`;
  const down = (pixels: number) => `${(100 * pixels) / canvas.height}%`;
  Object.assign(element.style, { left: across(left), top: down(top), width: across(width), height: down(height) });
}
