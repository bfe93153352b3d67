export function sumOf(figures: Iterable<number>): number;
export function sumOf<Item>(items: Iterable<Item>, figureOf: (item: Item) => number): number;
export function sumOf<Item>(items: Iterable<Item>, figureOf = (item: Item): number => item as number): number {
  let sum = 0;
  for (const item of items) sum += figureOf(item);
  return sum;
}
