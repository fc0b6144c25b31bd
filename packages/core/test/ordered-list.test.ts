import { nodesOf, OrderedList, OrderedNode, positionIn } from '@weir/core';
import { expect, test } from 'vitest';
import { seededRandom } from '../../../test/support/index.js';

test.each([1, 4, 20, 1e9])('matches a sorted array, with %d distinct keys', (levels) => {
  const random = seededRandom(levels);
  const list = new OrderedList();
  const model = [];
  for (let order = 0; order < 6000; order++) {
    const growing = order % 2000 < 1200;
    if (model.length === 0 || random() < (growing ? 0.7 : 0.2)) {
      const node = new OrderedNode(Math.floor(random() * levels), order);
      list.add(node);
      model.splice(model.findLastIndex((other) => other.key <= node.key) + 1, 0, node);
    } else {
      const index = random() < 0.5 ? 0 : Math.floor(random() * model.length);
      const [node] = model.splice(index, 1);
      expect(positionIn(list, node)).toBe(index);
      expect(list.remove(node)).toBe(true);
      expect(positionIn(list, node)).toBe(-1);
    }
    expect(list.first() === model[0]).toBe(true);
    expect(list.size).toBe(model.length);
  }
  expect(nodesOf(list).map((node) => node.order)).toEqual(model.map((node) => node.order));
});

test('a node of another list is not removed', () => {
  const [mine, other] = [new OrderedList(), new OrderedList()];
  const node = new OrderedNode(0, 0);
  other.add(node);
  expect(mine.remove(node)).toBe(false);
  expect(other.first()).toBe(node);
});
