// Ranges of ages, written as vaxdash/scenario/ages.py reads them. `end` is the age after the oldest.

/** @type {(range: AgeRange, end: number) => string} */
export const rangeText = ([first, after], end) => {
  if (after >= end) return `${first}+`;
  return after - first > 1 ? `${first}-${after - 1}` : String(first);
};

/** @type {(text: string, end: number) => AgeRange[]} Of a text that the server has accepted. */
export const parseRanges = (text, end) =>
  text.split(",").map((part) => {
    const [first, last = first] = part.match(/\d+/g)?.map(Number) ?? [0];
    return [first, part.includes("+") ? end : Math.min(last + 1, end)];
  });

/** @type {(ranges: AgeRange[], end: number) => AgeRange[]} */
export const gapsIn = (ranges, end) => {
  const edges = [0, ...ranges.toSorted(([one], [other]) => one - other).flat(), end];
  return edges.flatMap((first, at) =>
    at % 2 === 0 && first < edges[at + 1] ? [[first, edges[at + 1]]] : [],
  );
};

/**
 * The older part comes first. Among ages that are not called, it is the part that joins the list.
 * @type {(ranges: AgeRange[], age: number, end: number) => AgeRange[] | null}
 */
export const cutAt = (ranges, age, end) => {
  /** @param {AgeRange} range */
  const holds = ([first, after]) => first < age && age < after;
  const at = ranges.findIndex(holds);
  if (at >= 0) return ranges.toSpliced(at, 1, [age, ranges[at][1]], [ranges[at][0], age]);
  const gap = gapsIn(ranges, end).find(holds);
  return gap ? [...ranges, [age, gap[1]]] : null;
};
