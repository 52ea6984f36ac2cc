/**
 * The keeper's process. It stands in for the chip's PTT timer: being apart from the station, it unkeys the radio even
 * if the station hangs, is suspended or is killed outright.
 */
import { messageOf } from "../../lib/input-error.js";
import { Keeper } from "./keeper.js";
import type { Notice, Order } from "./keeper-messages.js";

/** A port that will not close must not keep its lines raised. */
const LONGEST_STOP_MS = 5000;

let keeper: Keeper | undefined;
let stopping = false;

function tell(notice: Notice): void {
  if (process.connected) process.send?.(notice, () => {});
}

async function stop(): Promise<void> {
  if (stopping) return;
  stopping = true;
  setTimeout(() => process.exit(1), LONGEST_STOP_MS);
  await keeper?.stop();
  process.exit(0);
}

function obey(order: Order): void {
  if (stopping) return;
  switch (order.kind) {
    case "start":
      keeper = new Keeper(order.cabling, order.format, tell);
      keeper.start().then(
        () => tell({ kind: "ready" }),
        (error: unknown) => tell({ kind: "failed", cause: messageOf(error) }),
      );
      break;
    case "format":
      keeper?.setFormat(order.format);
      break;
    case "write":
      keeper?.write(order.bytes);
      break;
    case "hold":
      keeper?.hold(order.forMs, order.unkey);
      break;
    case "stop":
      void stop();
  }
}

process.on("message", obey);
for (const event of ["disconnect", "uncaughtException", "SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"])
  process.on(event, stop);
