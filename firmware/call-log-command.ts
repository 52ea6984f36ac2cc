import { frozen } from "../lib/frozen.js";
import { InputError } from "../lib/input-error.js";
import { jsonOf } from "../lib/json.js";
import { loggedCall } from "./hf/logged-call.js";
import type { Command, Services } from "./services.js";

type LogServices = Pick<Services, "log" | "network">;

/** Names are looked up now, so a contact added after its call shows too. */
function* logLines({ log, network }: LogServices, json: boolean): Generator<string> {
  let empty = true;
  for (const { number, text, utc } of log.stored()) {
    const call = loggedCall(text);
    const name = call && network.nameOf(call.from);
    empty = false;
    if (json) yield `LOG: ${jsonOf({ entry: number, line: text, utc, ...call, name })}`;
    else yield name ? `LOG: ${text} (${name})` : `LOG: ${text}`;
  }
  if (empty) yield "LOG: empty";
}

export const LOG_COMMAND: Command<LogServices> = frozen<Command<LogServices>>({
  name: "log",
  forms: [["log [json]", "Show the last 20 calls received, oldest first; with json, field by field"]],
  run(box, words) {
    const form = words.join(" ").toLowerCase();
    if (form !== "" && form !== "json") throw new InputError("Bad command", "the form is log [json]");
    return logLines(box, form === "json");
  },
});
