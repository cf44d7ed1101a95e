import { expect, test } from 'vitest';
import { Pads } from '../../src/screen/pads.js';

const pad = (pressed: number[], tilt = 0) => ({
  buttons: Array.from({ length: 16 }, (_, number) => ({ pressed: pressed.includes(number) })),
  axes: [0, tilt],
  mapping: 'standard' as const,
});

test('a button or a stick that is held counts once', () => {
  const pads = new Pads();
  const states = [pad([0]), pad([0]), pad([]), pad([0, 13]), pad([], 0.9), pad([], -0.3), pad([], -0.9), pad([1, 2])];

  expect(states.map(state => pads.poll([null, state]))).toEqual([['confirm'], [], [], ['confirm', 'down'], [], [], ['up'], []]);
});

test('pedals that rest at -1 press nothing, and do not hold back the pad beside them', () => {
  const pads = new Pads();
  const pedals = { ...pad([], -1), mapping: '' as const };

  expect([pad([]), pad([12])].map(state => pads.poll([pedals, state]))).toEqual([[], ['up']]);
});
