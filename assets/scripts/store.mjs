// The page's state. Components subscribe to the keys that they show.

const NOTICE_MS = 6000;

/** @type {State} */
export const state = {
  page: "",
  language: "",
  link: "",
  pages: [],
  languages: {},
  plotlyAddress: "",
  texts: {},
  controls: {},
  edits: [],
  pins: [],
  answer: {},
  followup: {},
  tab: {},
  briefing: {},
};
/** @type {Set<() => void>} */
const listeners = new Set();

/** @param {() => void} listener */
function subscribe(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** @param {Partial<State>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const listener of listeners) listener();
}

/** @type {<Selected>(select: (all: State) => Selected) => Selected} */
export const useStore = (select) => React.useSyncExternalStore(subscribe, () => select(state));

export const useTexts = () => useStore((all) => all.texts);

/**
 * Browsers can be set to refuse storage, and anything may have been stored under our keys.
 * @param {string} key
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`vaxdash-${key}`) ?? "null");
  } catch {
    return null;
  }
}

/** @type {(key: string, value: unknown) => boolean} */
export const remember = (key, value) => {
  try {
    localStorage.setItem(`vaxdash-${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
};

/** @type {Timer} */
let noticeTimer;

/** @param {string} notice */
export function notify(notice) {
  clearTimeout(noticeTimer);
  update({ notice });
  noticeTimer = setTimeout(() => update({ notice: "" }), NOTICE_MS);
}

// With an edit refused or on its way, the link is not the scenario that the controls show.
export const useIsCurrent = () =>
  useStore((all) => all.settled && !all.broken && !all.edits.length);
