/** Ten boxes on one channel, each calling the others at random times. */
import { Air } from "../../sim/air.js";
import { Random } from "../../sim/channel/random.js";
import { rethrow, VirtualBox } from "../../sim/virtual-box.js";

const BOXES = 10;
/** The share of the time that the calls offered would fill. Their answers come on top. */
const LOAD = 0.3;
/** For the last calls to go out. */
const RUN_OUT_SECONDS = 90;

/** Each with its event's kind, and its time on the air with the default 6 s of dots. */
const TRAFFIC = [
  { command: "selcall ADDR", kind: "selcall", seconds: 9.2 },
  { command: "selcall ADDR", kind: "selcall", seconds: 9.2 },
  { command: 'pagecall ADDR "BACK AT SIX"', kind: "page", seconds: 11.6 },
  { command: "gpsposition ADDR", kind: "gps", seconds: 11.4 },
  { command: "gpsbeacon ADDR", kind: "gps-request", seconds: 9.6 },
];

export interface ChannelResult {
  readonly hidden: boolean;
  readonly seconds: number;
  readonly calls: number;
  readonly arrived: number;
  /** The calls that asked for an answer, and those whose caller heard it. */
  readonly asked: number;
  readonly answered: number;
  /** From the command until PTT rose, over the calls that went out. */
  readonly meanWaitSeconds: number;
  /** The share of the time in which any box was keyed. */
  readonly occupancy: number;
}

/** With `hidden`, box 0 is a base that hears all, and the odd and the even vehicles cannot hear each other. */
function canHear(one: number, other: number, hidden: boolean): boolean {
  return one !== other && (!hidden || one === 0 || other === 0 || (one - other) % 2 === 0);
}

/** Each path has its own SNR from 0 to 20 dB and up to 40 Hz of mistuning. Calls go only where there is a path. */
export function measureSharedChannel(hidden: boolean, seconds: number, seed = 1): ChannelResult {
  const random = new Random(seed);
  const ids = Array.from({ length: BOXES }, (_, i) => `${510 + i}1`);
  /** The call that each box is sending or has just sent, until it arrives. */
  const onAir = new Map<string, string>();
  const placedAt = new Map<string, number>();
  const counts = { calls: 0, arrived: 0, asked: 0, answered: 0, started: 0, waited: 0, keyedSteps: 0, steps: 0 };
  const boxes = ids.map((id) => {
    const box: VirtualBox = new VirtualBox({
      settings: { id, "gps.fixed": "-32.1,115.8" },
      onFault: rethrow,
      onEvent({ t, kind, from, to, call, state, id: number }) {
        if (kind !== "outgoing") {
          if (onAir.get(String(from)) === `${kind} ${id}` && onAir.delete(String(from))) counts.arrived++;
        } else if (state === "waiting") placedAt.set(`${id} ${number}`, t);
        else if (state === "acknowledged") counts.answered++;
        else if (state === "sending") {
          onAir.set(id, `${call} ${to}`);
          counts.started++;
          counts.waited += t - (placedAt.get(`${id} ${number}`) ?? t);
        }
      },
    });
    box.box.execute(["progress", "on"]);
    return box;
  });
  const air = new Air(boxes, { seed });
  for (let one = 0; one < BOXES; one++) {
    for (let other = 0; other < one; other++) {
      const [snrDb, offsetHz] = [random.between(0, 20), random.between(-40, 40)];
      const heard = canHear(one, other, hidden);
      air.setPath(boxes[one], boxes[other], heard ? { snrDb, offsetHz } : "none");
      air.setPath(boxes[other], boxes[one], heard ? { snrDb, offsetHz: -offsetHz } : "none");
    }
  }
  const runTo = (untilSeconds: number): void => {
    for (; boxes[0].nowMs < untilSeconds * 1000; counts.steps++) {
      air.step();
      if (boxes.some(({ keyed }) => keyed)) counts.keyedSteps++;
    }
    for (const box of boxes) box.hal.console.take();
  };

  // The number of calls is fixed by the load, and their times are uniform: Poisson traffic, less its luck.
  const meanSeconds = TRAFFIC.reduce((sum, { seconds }) => sum + seconds, 0) / TRAFFIC.length;
  const times = Array.from({ length: Math.round((LOAD * seconds) / meanSeconds) }, () => random.between(0, seconds));
  for (const time of times.sort((a, b) => a - b)) {
    runTo(time);
    const from = random.integer(0, BOXES - 1);
    const to = random.pick(ids.filter((_, other) => canHear(from, other, hidden)));
    const { command, kind } = random.pick(TRAFFIC);
    boxes[from].hal.console.send(`${command.replace("ADDR", to)}\r`);
    counts.calls++;
    if (kind !== "gps") counts.asked++;
  }
  runTo(seconds + RUN_OUT_SECONDS);
  for (const box of boxes) box.close();
  const { calls, arrived, asked, answered, started, waited, keyedSteps, steps } = counts;
  return {
    hidden,
    seconds,
    calls,
    arrived,
    asked,
    answered,
    meanWaitSeconds: waited / started,
    occupancy: keyedSteps / steps,
  };
}
