/** `Array.prototype.findLastIndex`, which is newer than the library that the engine is compiled against. */
export function lastIndexWhere<Item>(items: readonly Item[], matches: (item: Item) => boolean): number {
  let index = items.length - 1;
  while (index >= 0 && !matches(items[index])) index--;
  return index;
}
