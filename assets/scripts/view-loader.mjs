// Keeps one view of the page up to date in state[name], and polls while its job runs.
import { RequestChannel } from "./requests.mjs";
import { state, update } from "./store.mjs";
import { nextTurn, setWorking } from "./waiting.mjs";

const POLL_MS = 400;
const QUEUED_POLL_MS = 2400; // a job that is still queued means a busy server
const HOLD_BACK_MS = 300;

/** @type {(one: unknown, other: unknown) => boolean} */
const isSame = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export class ViewLoader {
  outdated = false; // a newer request is due, and not sent yet
  sentAt = 0;
  /** @type {Timer} */
  timer;
  /** @type {RunningJob | undefined} */
  job;

  /**
   * @param {ViewName} name
   * @param {() => ViewRequest} currentRequest
   * @param {object} options
   * @param {(reply: ViewReply, request: ViewRequest) => void} [options.onReply]
   * @param {boolean} [options.inBackground] The page counts as ready without this view.
   */
  constructor(name, currentRequest, { onReply, inBackground = false } = {}) {
    this.name = name;
    this.currentRequest = currentRequest;
    this.onReply = onReply;
    this.inBackground = inBackground;
    /** @type {RequestChannel<ViewReply>} */
    this.channel = new RequestChannel(name);
  }

  get isAsking() {
    return this.outdated || Boolean(this.channel.awaited);
  }

  /** @param {ViewState} changes */
  show(changes) {
    update({ [this.name]: { ...state[this.name], ...changes } });
  }

  // A quiet request changes no result, so nothing is dimmed for it.
  load({ quiet = false, afterMs = 0 } = {}) {
    if (!this.inBackground) setWorking(this, true);
    if (!quiet) this.show({ stale: true, asking: true, cancelled: false, error: null });
    clearTimeout(this.timer);
    this.outdated = true;
    // A key held down on a slider must not start a solve for every step.
    const holdBackMs = this.channel.awaited ? this.sentAt + HOLD_BACK_MS - performance.now() : 0;
    const delayMs = Math.max(afterMs, holdBackMs);
    if (delayMs > 0) this.timer = setTimeout(() => this.send(), delayMs);
    else this.send();
  }

  /** @param {{cancel?: boolean}} extra */
  send(extra = {}) {
    clearTimeout(this.timer);
    this.outdated = false;
    this.sentAt = performance.now();
    const request = this.currentRequest();
    this.channel.insist(
      { ...request, job: this.job, ...extra },
      (reply) => this.receive(request, reply),
      () => this.send(extra),
    );
  }

  /**
   * @param {ViewRequest} request
   * @param {ViewReply} reply
   */
  receive(request, reply) {
    if (this.outdated) {
      this.send();
      return;
    }
    const isQueued = reply.progress === null && isSame(this.job, reply.job);
    this.job = reply.job;
    const { blocks, job, progress, cancelled, error } = reply;
    const shown = { asking: false, waiting: Boolean(job), progress, cancelled, error };
    if (blocks) {
      const { edits, controls, ...source } = { ...request, link: reply.link ?? request.link };
      const isShown =
        isSame(source, state[this.name].source) && isSame(blocks, state[this.name].blocks);
      Object.assign(shown, { stale: false }, isShown ? {} : { blocks, source });
    }
    this.show(shown);
    this.onReply?.(reply, request);
    if (job) this.timer = setTimeout(() => this.send(), isQueued ? QUEUED_POLL_MS : POLL_MS);
    // After React's turn, by when any chart has said that it is being drawn.
    else nextTurn().then(() => this.isAsking || setWorking(this, false));
  }

  cancel() {
    this.send({ cancel: true });
  }

  /**
   * Stops asking. The next request tells the server which job is no longer wanted.
   * @param {ViewState} shown
   */
  pause(shown = {}) {
    clearTimeout(this.timer);
    this.channel.drop();
    this.outdated = false;
    this.show({ stale: true, asking: false, waiting: false, ...shown });
    setWorking(this, false);
  }

  clear() {
    this.pause({ blocks: null, source: null, cancelled: false, error: null });
  }
}
