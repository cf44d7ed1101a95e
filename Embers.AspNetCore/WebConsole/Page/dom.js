// Builds the page. Strings only ever become text nodes; the Content-Security-Policy forbids parsing one as HTML.

/**
 * The element with this id, as the type that elements.d.ts gives it.
 * @type {<Id extends string>(id: Id) => Id extends keyof ElementsById ? ElementsById[Id] : HTMLElement}
 */
export const $ = id => /** @type {never} */ (document.getElementById(id));

/** The element that an event happened to. */
export const targetOf = event => /** @type {HTMLElement} */ (event.target);

/** An element from "tag.class.class", its attributes (on… are listeners, style is an object) and its children. */
export function el(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(attributes)) {
    if (key === 'style') Object.assign(element.style, value);
    else if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (value !== undefined && value !== null) element.setAttribute(key, value);
  }
  return fill(element, ...children);
}

/** Replaces an element's children. Arrays are flattened, and what is falsy is left out. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(2).filter(Boolean));
  return element;
}

/** Sets text only if it differs, so that a live region does not repeat itself. */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

const escapes = { '\n': ' ↵ ', '\r': '\\r', '\t': '\\t' };

/** A player's text with control characters and bidi overrides written out. */
export const visible = (text, { keepLines = false } = {}) => text.replace(
  /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
  c => keepLines && c === '\n' ? c : escapes[c] ?? `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const count = (n, noun) => `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

export const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

const icons = {
  play: 'M5 3v10l8-5z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  tickBack: 'M10 4L6 8l4 4',
  tickOn: 'M6 4l4 4-4 4',
  eventBack: 'M4 4v8M12 4L8 8l4 4',
  eventOn: 'M12 4v8M4 4l4 4-4 4',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3.1 3.1 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1a3.1 3.1 0 0 1-4.5-4.5l1-1',
};

export function icon(name) {
  const [svg, path] = ['svg', 'path'].map(tag => document.createElementNS('http://www.w3.org/2000/svg', tag));
  svg.setAttribute('viewBox', '0 0 16 16');
  svg.setAttribute('aria-hidden', 'true');
  svg.classList.add('icon', name);
  path.setAttribute('d', icons[name]);
  return fill(svg, path);
}

export function showPlaying(button, isPlaying) {
  fill(button, icon(isPlaying ? 'pause' : 'play')).setAttribute('aria-label', isPlaying ? 'Pause' : 'Play');
}

let toastTimer;

export function toast(text) {
  $('toast').textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => { $('toast').textContent = ''; }, 4000);
}
