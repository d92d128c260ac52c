import assert from "node:assert/strict";
import { test } from "node:test";
import { bestLanguage } from "../../assets/scripts/language.mjs";

const BY_TAG = { en: "en", es: "es", "es-419": "es-419", "es-mx": "es-419" };

for (const [tags, expected] of [
  [["es-MX", "es"], "es-419"],
  [["es-Latn-MX"], "es-419"],
  [["es-AR", "es-419"], "es"],
  [["de", "es-419"], "es-419"],
  [["est", "constructor", ""], "en"],
]) {
  test(`${tags} gives ${expected}`, () => assert.equal(bestLanguage(tags, BY_TAG), expected));
}
