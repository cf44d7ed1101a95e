import { expect, test } from 'vitest';
import { scriptOf, wordEnds } from '../../src/viewer/fonts/unicode.js';

test('a character has the code of its script', () => {
  const scripts = Array.from('a1\u0301س你नሀ\u{10FFFF}', character => scriptOf(character.codePointAt(0)!));

  expect(scripts).toEqual(['Latn', 'Zyyy', 'Zinh', 'Arab', 'Hani', 'Deva', 'Ethi', 'Zzzz']);
});

test('Thai is split into words', () => {
  expect(wordEnds('สวัสดีครับ')).toEqual([6, 10]);
});
