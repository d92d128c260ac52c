import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { channels } from "../../assets/scripts/requests.mjs";
import { afterEdits, edit, go, readAddress, watch } from "../../assets/scripts/session.mjs";
import { state, update } from "../../assets/scripts/store.mjs";
import { pass, serverOf, startBrowser } from "./page.mjs";

const PAGES = [
  { name: "first", address: "/sub/" },
  { name: "second", address: "/sub/second" },
];
let frame;
let answer;
let tab;

async function answerWith(link, refused = {}) {
  answer.reply({ link, refused, controls: {}, blocks: [] });
  await pass(50);
}

function goBack() {
  history.moveBy(-1);
  readAddress();
}

beforeEach(async () => {
  startBrowser("/sub/");
  [frame, answer, tab] = [channels.frame, channels.answer, channels.tab].map(serverOf);
  update({ pages: PAGES, page: "", tabName: null });
  readAddress();
  frame.reply({ texts: {}, title: "First" });
  await pass();
  await answerWith("start");
});

test("the first answer fills in the link without a step in the history", () => {
  assert.deepEqual(history.addresses, ["/sub/#start"]);
  assert.equal(document.body.dataset.state, "ready");
});

test("each edit is one step, and Back asks for the scenario before it", async () => {
  for (const link of ["one", "two"]) {
    edit("rt", { typed: link });
    await answerWith(link);
  }
  assert.deepEqual(history.addresses, ["/sub/#start", "/sub/#one", "/sub/#two"]);
  goBack();
  assert.deepEqual([answer.requests.at(-1).link, answer.requests.at(-1).edits], ["one", []]);
  await answerWith("one");
  assert.equal(history.addresses.length, 3, "Forward still works");
});

test("a whole drag is one step, and the next drag is another", async () => {
  for (const positions of ["abc", "de"]) {
    const drag = {};
    for (const position of positions) {
      edit("rt", { changes: { rt: position }, drag });
      await answerWith(position);
    }
  }
  assert.deepEqual(history.addresses, ["/sub/#start", "/sub/#c", "/sub/#e"]);
});

test("a refused edit makes no step, and is sent again with the next", async () => {
  edit("rt", { typed: "99" });
  await answerWith("start", { rt: "Too high." });
  assert.deepEqual(history.addresses, ["/sub/#start"]);
  assert.equal(state.edits[0].error, "Too high.");
  edit("stock", { typed: "5" });
  assert.deepEqual(
    answer.requests.at(-1).edits.map(({ path }) => path),
    ["rt", "stock"],
  );
});

test("the reply to an edit that Back overtook changes neither link nor history", async () => {
  edit("rt", { typed: "1" });
  await answerWith("one");
  edit("rt", { typed: "2" });
  const overtaken = answer.requests.at(-1);
  goBack();
  answer.reply({ link: "two", refused: {}, controls: {}, blocks: [] }, overtaken);
  assert.equal(state.link, "start");
  assert.deepEqual(history.addresses, ["/sub/#start", "/sub/#one"]);
});

test("a click on another page takes along the edit that it committed", async () => {
  edit("rt", { typed: "1" });
  afterEdits(() => go("second", state.link));
  assert.equal(state.page, "first");
  await answerWith("one");
  assert.deepEqual(history.addresses, ["/sub/#start", "/sub/#one", "/sub/second#one"]);
  assert.equal(frame.requests.at(-1).page, "second");
});

test("the tab is asked for only after the last answer", async () => {
  update({ tabName: "plan" });
  edit("rt", { typed: "1" });
  await answerWith("one");
  edit("rt", { typed: "2" });
  await pass(1000);
  assert.equal(tab.requests.length, 0);
  await answerWith("two");
  await pass(1000);
  assert.deepEqual(
    tab.requests.map(({ view, link }) => [view, link]),
    [["plan", "two"]],
  );
});

test("controls that mount together share one request, which dims nothing", async () => {
  const before = answer.requests.length;
  const stops = ["a", "b"].map(watch);
  await pass(1000);
  assert.deepEqual(
    answer.requests.slice(before).map(({ controls }) => controls),
    [["a", "b"]],
  );
  assert.equal(state.answer.stale, false);
  for (const stop of stops) stop();
});

test("a broken link clears the result and stays in the address", () => {
  go("first", "cut-off");
  answer.reply({ broken: "This link is damaged." });
  assert.deepEqual([state.answer.blocks, location.hash], [null, "#cut-off"]);
});
