// Requests to Dash callbacks. Each is numbered, so that only the newest reply counts.
import { state, update } from "./store.mjs";
import { oneAtATime } from "./waiting.mjs";

const LOST_AFTER_MS = 60000;
const RETRY_MS = [300, 1000, 2000, 4000, 8000];
const REPLY_AFTER_LOADING_MS = 500;

/** @type {Record<string, RequestChannel<any>>} */
export const channels = {};
let lastSerial = 0;

/**
 * The way to one callback. It awaits one reply at a time: a new request replaces the last.
 * @template Reply
 */
export class RequestChannel {
  failures = 0;
  /** @type {{serial: number, onReply: (reply: Reply) => void, onLost: () => void} | null} */
  awaited = null;
  /** @type {Timer} */
  timer;
  /** @type {(props: {request: object}) => void} Given by the Channel component of the same name. */
  setProps = () => {};

  /** @param {string} name */
  constructor(name) {
    channels[name] = this;
  }

  /**
   * @param {object} request
   * @param {(reply: Reply) => void} onReply
   * @param {() => void} onLost
   */
  send(request, onReply, onLost) {
    this.drop();
    this.awaited = { serial: ++lastSerial, onReply, onLost };
    this.timer = setTimeout(() => this.lose(), LOST_AFTER_MS);
    this.setProps({ request: { ...request, serial: lastSerial } });
  }

  /**
   * Calls `again` after a lost request, less and less often.
   * @param {object} request
   * @param {(reply: Reply) => void} onReply
   * @param {() => void} again
   */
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

  /** @param {Reply & {serial: number}} reply */
  receive(reply) {
    const { awaited } = this;
    if (reply.serial !== awaited?.serial) return;
    this.drop();
    this.failures = 0;
    if (state.offline) update({ offline: false });
    awaited.onReply(reply);
  }

  lose() {
    const { awaited } = this;
    this.drop();
    awaited?.onLost();
  }
}

/** @type {RequestChannel<FileReply>} */
const fileChannel = new RequestChannel("file");
const inTurn = oneAtATime();

/**
 * Resolves to the reply, or rejects with a message for the user.
 * @type {(request: FileRequest) => Promise<FileReply>}
 */
export const requestFile = (request) =>
  inTurn(
    () =>
      new Promise((resolve, reject) =>
        fileChannel.send(
          request,
          (reply) => (reply.error ? reject(reply.error) : resolve(reply)),
          () => reject(state.texts.failed),
        ),
      ),
  );

/** @param {{id: string, reply?: object, setProps: (props: object) => void}} props */
export function Channel({ id, reply, setProps }) {
  const channel = channels[id];
  const loading = dash_component_api.useDashContext().useLoading();
  channel.setProps = setProps;
  React.useLayoutEffect(() => {
    if (reply) channel.receive(reply);
  }, [reply]);
  // Dash tells nobody of a failed callback: it stops loading, and no reply follows.
  React.useEffect(() => {
    const { awaited } = channel;
    if (loading || !awaited) return undefined;
    const timer = setTimeout(
      () => channel.awaited === awaited && channel.lose(),
      REPLY_AFTER_LOADING_MS,
    );
    return () => clearTimeout(timer);
  }, [loading]);
  return null;
}
