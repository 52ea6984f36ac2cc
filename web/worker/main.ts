/** A worker's entry. The firmware runs here, so that neither it nor the page can hold the other up. */
import { messageOf } from "../../lib/input-error.js";
import { ForeignFormat } from "../../sim/audio/foreign-format.js";
import { doJob } from "./jobs.js";
import { LiveBox } from "./live-box.js";
import type { Job, JobReport, LiveOrder, LiveReport } from "./messages.js";

function post(report: LiveReport | JobReport): void {
  self.postMessage(report);
}

let live: LiveBox | undefined;

self.onmessage = ({ data: order }: MessageEvent<LiveOrder | Job>): void => {
  switch (order.kind) {
    case "boot":
      live = new LiveBox(order.store, post);
      break;
    case "type":
      live?.type(order.text);
      break;
    case "key":
      live?.pressKey(order.key);
      break;
    case "card":
      live?.useCard(order.port, order.rateHz);
      break;
    case "wire":
      live?.wire(order.wiring);
      break;
    default:
      doJob(order, post).then(
        (wav) => post({ kind: "done", wav }),
        (error: unknown) =>
          post(
            error instanceof ForeignFormat
              ? { kind: "foreign", format: error.format }
              : { kind: "failed", message: messageOf(error) },
          ),
      );
  }
};
