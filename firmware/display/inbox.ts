/** What has come in that the operator has yet to see. */
import type { BoxEvent } from "../events.js";
import type { Alert } from "../services.js";
import { type Card, cardOfEvent } from "./card.js";
import type { Host } from "./screen.js";

const MOST_EMERGENCIES = 8;

export interface Arrival {
  readonly card: Card;
  /** A call that rang counts as missed until a key is pressed on its screen. */
  readonly rang: boolean;
}

/** Of the calls that do not ring, those with something to read. The box answers the rest by itself. */
function isWorthShowing({ mode, kind, text }: BoxEvent): boolean {
  if (mode !== "hf") return true;
  return (
    kind === "gps" || kind === "status" || kind === "emergency" || (kind === "status-request" && text !== undefined)
  );
}

export class Inbox {
  missed = 0;
  /** The newest call, until it is put on the screen. */
  arrival: Arrival | undefined;
  /** Those that nobody has acknowledged, one for each station, oldest first. */
  readonly emergencies: Card[] = [];
  readonly #box: Host;

  constructor(box: Host) {
    this.#box = box;
  }

  /** A call that is not `logged` is a routine report. */
  takeCall(event: BoxEvent, alert: Alert, logged: boolean): void {
    if (alert === "others") return;
    const { emergencies } = this;
    const known = event.kind === "emergency" ? emergencies.findIndex(({ from }) => from === event.from) : -1;
    if (known >= 0 || alert === "emergency") {
      const card = cardOfEvent(this.#box, event);
      if (known >= 0) emergencies[known] = this.#withOldPosition(card, emergencies[known]);
      else if (emergencies.push(card) > MOST_EMERGENCIES) emergencies.shift();
    } else if (alert === "ring") {
      this.missed++;
      this.arrival = { card: cardOfEvent(this.#box, event), rang: true };
    } else if (logged && isWorthShowing(event)) {
      this.takeNews(event);
    }
  }

  /** News never hides a call that rang. */
  takeNews(event: BoxEvent): void {
    if (!this.arrival?.rang) this.arrival = { card: cardOfEvent(this.#box, event), rang: false };
  }

  clear(): void {
    this.missed = this.emergencies.length = 0;
    this.arrival = undefined;
  }

  /** A repeat that lost its position on the way must not take away the one that is known. */
  #withOldPosition(card: Card, old: Card): Card {
    return card.position || !old.position ? card : old;
  }
}
