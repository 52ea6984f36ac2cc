/** The person at the simulated radio, who reads the box's console and does what `mpt test` asks. */
import type { Destination } from "../../lib/mpt/appended.js";
import { writeShortText } from "../../lib/mpt/short-data.js";
import { call, diversion, shortData, status } from "./requests.js";
import type { RadioUnit } from "./unit.js";

const REACTION_MS = 1000;
const PROMPTS = [/MPT TEST: PROMPT ([a-z-]+):/, /"kind":"test-step","step":"([a-z-]+)","state":"prompt"/];
const RETUNES = [/MPT SITE: retune to \w+ channel (\d+)/, /"kind":"site".*"channel":(\d+).*"retune":true/];

function firstMatch(patterns: readonly RegExp[], line: string): string | undefined {
  return patterns.map((pattern) => pattern.exec(line)?.[1]).find((match) => match !== undefined);
}

export class RadioUser {
  readonly #unit: RadioUnit;
  readonly #group: number;
  #plans: { atMs: number; act(): void }[] = [];

  constructor(unit: RadioUnit, group: number) {
    this.#unit = unit;
    this.#group = group;
  }

  read(line: string): void {
    const { link } = this.#unit;
    const channel = firstMatch(RETUNES, line);
    if (channel !== undefined) link.benchChannel = Number(channel);
    this.#actionsFor(firstMatch(PROMPTS, line)).forEach((act, index) => {
      this.#plans.push({ atMs: link.nowMs + REACTION_MS * (1 + 2 * index), act });
    });
  }

  tick(nowMs: number): void {
    const { ringingMs } = this.#unit;
    if (ringingMs !== undefined && nowMs > ringingMs + 2 * REACTION_MS) this.#unit.pickUp(true);
    const due = this.#plans.filter(({ atMs }) => atMs <= nowMs);
    this.#plans = this.#plans.filter(({ atMs }) => atMs > nowMs);
    for (const { act } of due) act();
  }

  #actionsFor(step: string | undefined): (() => void)[] {
    const unit = this.#unit;
    const radio = unit.address;
    const colleague = {
      kind: "address",
      prefix: radio.prefix,
      ident: radio.ident === 1 ? 2 : radio.ident - 1,
    } as const;
    const dial =
      (to: Destination, emergency = false) =>
      (): void =>
        unit.request(call(radio, to, { emergency }));
    switch (step) {
      case "pressel":
        return [() => unit.conversation?.press(), () => unit.conversation?.release()];
      case "radio-clear":
        return [() => unit.hangUp()];
      case "call-from":
        return [dial(colleague)];
      case "group":
        return [dial({ ...colleague, ident: this.#group })];
      case "interprefix-from":
        return [dial({ ...colleague, prefix: radio.prefix ^ 1 })];
      case "telephone-from":
        return [dial({ kind: "telephone", digits: "01632960123" })];
      case "emergency-from":
        return [dial(colleague, true)];
      case "cancel-from":
        return [dial(colleague), () => unit.cancel()];
      case "status-from":
        return [() => unit.request(status(radio, colleague, 7))];
      case "data-from":
        return [() => unit.request(shortData(radio, colleague, writeShortText("ascii", "On my way")))];
      case "diversion":
        return [() => unit.request(diversion(radio, colleague))];
      default:
        return [];
    }
  }
}
