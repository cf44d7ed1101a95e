// Markup as coloured text with its warnings underlined. The colours are only a reading aid; the warnings are the parser's.

import { el, visible } from './dom.js';

const tokens = /\\[<[{§&\\]|(?<tag><\/?[a-z][^<>\n]*>|\[(?:anchor|align|scale|wrap|width|stack|offset|bg|background|fade|shadow|rock|breathe|vibrate|role|speaker|attach|vote)[^\]\n]*\]|§[0-9a-fk-or])|(?<argument>\{[\p{L}\p{N}_.-]+\})/giu;

/** The names in braces, in the text and in the values of tags. */
export function argumentNames(markup) {
  const namesIn = match => match.groups.argument ? [match[0]] : match[0].match(/\{\w+\}/g) ?? [];
  return [...new Set([...markup.matchAll(tokens)].flatMap(namesIn).map(name => name.slice(1, -1)))];
}

/** The nodes that show it. `write` turns each piece into its text. */
export function highlight(markup, warnings, write = text => visible(text, { keepLines: true })) {
  const kinds = new Array(markup.length).fill('');
  for (const { 0: text, index, groups } of markup.matchAll(tokens)) {
    kinds.fill(groups.tag ? '.tag' : groups.argument ? '.argument' : '', index, index + text.length);
  }
  const warned = new Array(markup.length).fill(null);
  for (const { offset, length, message } of warnings) warned.fill(message, offset, offset + length);

  const pieces = [];
  for (let start = 0, end = 1; start < markup.length; end++) {
    if (end < markup.length && kinds[end] === kinds[start] && warned[end] === warned[start]) continue;
    const text = write(markup.slice(start, end));
    pieces.push(warned[start] ? el(`mark${kinds[start]}`, { title: visible(warned[start]) }, text) : el(`span${kinds[start]}`, {}, text));
    start = end;
  }
  // One fragment, since a call cannot take as many arguments as a long message has pieces.
  return pieces.reduce((fragment, piece) => (fragment.append(piece), fragment), document.createDocumentFragment());
}
