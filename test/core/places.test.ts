import { expect, test } from 'vitest';
import { placesFor } from '../../src/core/execute/places.ts';

test('a program that must run again waits for a place, and comes before steps that have not begun', async () => {
  const said = [];
  const places = placesFor(1, () => said.push('free'));
  const first = places.take();
  await first.during(async () => said.push('first'));
  const second = places.take();
  const again = first.during(async () => said.push('first again'));
  await new Promise(setImmediate);
  await second.during(async () => said.push('second'));
  await again;
  first.leave();
  second.leave();
  expect(said).toEqual(['first', 'free', 'second', 'first again', 'free']);
  places.take();
  expect(places.isFree()).toBe(false);
});
