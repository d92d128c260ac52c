// What the dialogs that load a user's own data share.
import { h } from "./elements.mjs";
import { RequestChannel } from "./requests.mjs";
import { pageRequest } from "./session.mjs";
import { state } from "./store.mjs";
import { oneAtATime } from "./waiting.mjs";

/** @type {RequestChannel<UploadReply>} */
const uploadChannel = new RequestChannel("upload");
const inTurn = oneAtATime();

/**
 * Resolves to the reply; a lost request becomes an `error`. One no longer wanted is not sent.
 * @type {(request: UploadRequest, isWanted?: () => boolean) => Promise<UploadReply>}
 */
export const ask = (request, isWanted = () => true) =>
  inTurn(
    () =>
      new Promise((resolve) =>
        isWanted()
          ? uploadChannel.send({ ...pageRequest(), ...request }, resolve, () =>
              resolve({ error: state.texts.failed }),
            )
          : resolve({}),
      ),
  );

/** @param {{value: string, onChange: (value: string) => void, texts: Texts}} props */
export function StartDate({ value, onChange, texts }) {
  return h(
    "label",
    { className: "row" },
    texts.startDate,
    h("input", {
      type: "date",
      name: "dialog-start-date",
      value,
      onChange: ({ target }) => onChange(target.value),
    }),
  );
}
