import assert from "node:assert/strict";
import { test } from "node:test";
import { cutAt, gapsIn, parseRanges, rangeText } from "../../assets/scripts/ranges.mjs";

const END = 111;
const written = (ranges) => ranges?.map((range) => rangeText(range, END)).join(",");
const read = (text) => parseRanges(text, END);

test("ranges are read in every spelling that a scenario may have", () => {
  assert.equal(written(read(" 80 +, 60 – 79,5,10-10")), "80+,60-79,5,10");
  assert.equal(written(read("60-120")), "60+");
});

test("the ages that no range holds are found", () => {
  assert.equal(written(gapsIn(read("60-79,18-49"), END)), "0-17,50-59,80+");
  assert.equal(written(gapsIn(read("60+,0-59"), END)), "");
});

test("a cut splits a range in its place, or adds ages that were not called", () => {
  assert.equal(written(cutAt(read("20-59,60+"), 40, END)), "40-59,20-39,60+");
  assert.equal(written(cutAt(read("60+"), 18, END)), "60+,18-59");
  for (const age of [0, 60, 111]) assert.equal(cutAt(read("60+,0-59"), age, END), null);
});
