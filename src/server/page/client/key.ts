import { call } from "./api.js";
import { attempt, buttonRow, checkbox, field, form, problemLine, submitButton } from "./controls.js";
import { type Child, fill, h, heading } from "./dom.js";
import { accessKey, dropAccessKey, keepAccessKey } from "./memory.js";
import { setTitle } from "./navigation.js";

/** Stands in for any view until a key is accepted. The address and all drafts stay as they are. */
export function keyView(onAccepted: () => void): Child {
  setTitle("Access key");
  const problem = fill(problemLine(), accessKey() && "Your key has expired or was revoked. Enter another.");
  dropAccessKey();

  const input = h("input", { type: "password", required: true, autocomplete: "current-password", autofocus: true });
  const remember = h("input");
  const submit = submitButton("Continue");

  async function tryKey(): Promise<void> {
    const key = input.value.trim();
    if (!/^[!-~]{1,200}$/.test(key))
      throw new Error("That is not an access key. Paste the key alone, as it was given.");
    await call("/config", { key });
    keepAccessKey(key, remember.checked);
    onAccepted();
  }

  return h(
    "div",
    { className: "narrow" },
    heading("This server needs an access key"),
    h("p", { className: "lead" }, "Whoever runs it can make one: ", h("code", null, "sourcebound keys create NAME")),
    form(
      "panel stack",
      () => attempt(submit, problem, tryKey),
      field("Access key", input),
      checkbox("Remember it on this device", remember),
      problem,
      buttonRow(submit),
    ),
  );
}
