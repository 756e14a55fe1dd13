import fc from 'fast-check';
import { nearestBasic, nearestIndexed, paletteRgb } from '../../lib/text/color';

const indexes = (start, end) => Array.from({ length: end - start }, (_, index) => start + index);

test.each([
  [1, [205, 0, 0]],
  [12, [92, 92, 255]],
  [16, [0, 0, 0]],
  [67, [95, 135, 175]],
  [231, [255, 255, 255]],
  [232, [8, 8, 8]],
  [255, [238, 238, 238]],
])('palette entry %i is %j', (index, rgb) => {
  expect(paletteRgb(index)).toEqual(rgb);
});

describe.each([
  ['nearestBasic', nearestBasic, indexes(0, 16)],
  ['nearestIndexed', nearestIndexed, indexes(16, 256)],
])('%s', (_name, nearest, candidates) => {
  test('gives each of its own colours back', () => {
    expect(candidates.map((index) => nearest(...paletteRgb(index)))).toEqual(candidates);
  });

  test('finds as near a colour as trying them all does', () => {
    const level = fc.nat(255);
    const property = fc.property(level, level, level, (...rgb) => {
      const apart = (index) => paletteRgb(index).reduce((sum, value, at) => sum + (value - rgb[at]) ** 2, 0);
      expect(apart(nearest(...rgb))).toBe(Math.min(...candidates.map(apart)));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
