// Requests to Dash callbacks. Each is numbered, so that only the newest reply counts.
"use strict";
{
  const { state, update, setWorking } = vaxdash;
  const LOST_AFTER_MS = 60000;
  const RETRY_MS = [300, 1000, 2000, 4000, 8000];
  const POLL_MS = 400;
  const QUEUED_POLL_MS = 1500; // a job that is still queued means a busy server
  const HOLD_BACK_MS = 300;

  const lines = {};
  let lastSerial = 0;

  class Line {
    constructor(name) {
      lines[name] = this;
      this.name = name;
      this.failures = 0;
    }

    send(request, onReply, onLost) {
      this.drop();
      this.awaited = { serial: ++lastSerial, onReply, onLost };
      this.timer = setTimeout(() => this.lose(), LOST_AFTER_MS);
      this.setProps({ request: { ...request, serial: lastSerial } });
    }

    // Repeats `again` after a lost request, less and less often.
    insist(request, onReply, again) {
      this.send(request, onReply, () => {
        const delay = RETRY_MS[Math.min(this.failures++, RETRY_MS.length - 1)];
        if (this.failures > 1) update({ offline: true });
        this.timer = setTimeout(again, delay);
      });
    }

    drop() {
      clearTimeout(this.timer);
      this.awaited = null;
    }

    receive(reply) {
      const { serial, onReply } = this.awaited ?? {};
      if (reply.serial !== serial) return;
      this.drop();
      this.failures = 0;
      if (state.offline) update({ offline: false });
      onReply(reply);
    }

    lose() {
      const { onLost } = this.awaited ?? {};
      this.drop();
      onLost?.();
    }
  }

  // One part of the page. It keeps state[name] up to date, and polls while a job runs.
  class Feed {
    constructor(name, question, onReply = () => {}) {
      Object.assign(this, { name, question, onReply, line: new Line(name) });
      state[name] = {};
    }

    show(changes) {
      update({ [this.name]: { ...state[this.name], ...changes } });
    }

    // A quiet request changes no result, so nothing is dimmed for it.
    load({ quiet = false, after = 0 } = {}) {
      setWorking(this, true);
      if (!quiet) this.show({ stale: true, asking: true, cancelled: false, error: null });
      clearTimeout(this.timer);
      this.outdated = true;
      // A key held down on a slider must not start a solve for every step.
      const holdBack = this.line.awaited ? this.sentAt + HOLD_BACK_MS - performance.now() : 0;
      const delay = Math.max(after, holdBack);
      if (delay > 0) this.timer = setTimeout(() => this.send(), delay);
      else this.send();
    }

    send(extra = {}) {
      clearTimeout(this.timer);
      this.outdated = false;
      this.sentAt = performance.now();
      const question = this.question();
      const request = { ...question, job: this.job, ...extra };
      this.line.insist(request, (reply) => this.receive(question, reply), () => this.send(extra));
    }

    receive(question, reply) {
      if (this.outdated) return this.send();
      const isQueued = reply.progress === null && JSON.stringify(this.job) === JSON.stringify(reply.job);
      this.job = reply.job;
      const { blocks, job, progress, cancelled, error } = reply;
      const shown = { asking: false, waiting: Boolean(job), progress, cancelled, error };
      if (blocks) {
        const { edits, controls, ...source } = { ...question, link: reply.link ?? question.link };
        const same = JSON.stringify(source) === JSON.stringify(state[this.name].source) &&
          JSON.stringify(blocks) === JSON.stringify(state[this.name].blocks);
        Object.assign(shown, { stale: false }, same ? {} : { blocks, source });
      }
      this.show(shown);
      this.onReply(reply, question);
      if (job) this.timer = setTimeout(() => this.send(), isQueued ? QUEUED_POLL_MS : POLL_MS);
      // After React's turn, by when any chart has said that it is being drawn.
      else setTimeout(() => this.line.awaited || this.outdated || setWorking(this, false));
    }

    cancel() {
      this.send({ cancel: true });
    }

    // Stops asking. The next request tells the server which job is no longer wanted.
    pause(shown = {}) {
      clearTimeout(this.timer);
      this.line.drop();
      this.outdated = false;
      this.show({ stale: true, asking: false, waiting: false, ...shown });
      setWorking(this, false);
    }

    clear() {
      this.pause({ blocks: null, source: null, cancelled: false, error: null });
    }
  }

  const fileRequests = new Line("file");
  let queue = Promise.resolve();

  // Resolves to the reply, or rejects with a message for the user.
  const requestFile = (request) => {
    const run = () => new Promise((resolve, reject) => fileRequests.send(
      request,
      (reply) => (reply.error ? reject(reply.error) : resolve(reply)),
      () => reject(state.texts.failed),
    ));
    setWorking(run, true);
    const done = queue.then(run);
    queue = done.catch(() => {}).then(() => setTimeout(() => setWorking(run, false)));
    return done;
  };

  function Channel({ id, reply, setProps }) {
    const line = lines[id];
    const loading = dash_component_api.useDashContext().useLoading();
    line.setProps = setProps;
    React.useLayoutEffect(() => {
      if (reply) line.receive(reply);
    }, [reply]);
    // Dash tells nobody of a failed callback: it stops loading, and no reply follows.
    React.useEffect(() => {
      const { awaited } = line;
      if (loading || !awaited) return undefined;
      const timer = setTimeout(() => line.awaited === awaited && line.lose(), 500);
      return () => clearTimeout(timer);
    }, [loading]);
    return null;
  }

  Object.assign(vaxdash, { Channel, Feed, Line, requestFile });
}
