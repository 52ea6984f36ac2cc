/** The computer's audio input and output, as the live box's radio. */
import { signal } from "@preact/signals";
import { InputError, messageOf } from "../../lib/input-error.js";
import { Feed } from "../feed.js";

/** worklet.ts, bundled. tools/web-build.ts puts it here. */
declare const WORKLET_SOURCE: string;

/** Each of these would take a steady tone for an echo or for noise. */
const UNTOUCHED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

const REFUSALS: Readonly<Record<string, string>> = {
  NotAllowedError: "The microphone was refused; allow it in the browser's site settings to listen",
  NotFoundError: "No microphone or line input was found",
  NotReadableError: "The microphone is in use by another program",
  OverconstrainedError: "That input is no longer there",
};

interface Graph {
  readonly context: AudioContext;
  readonly node: AudioWorkletNode;
}

async function openInput(deviceId: string | undefined): Promise<MediaStream> {
  if (!navigator.mediaDevices) throw new InputError("The browser gives a microphone only to https or localhost pages");
  try {
    const audio = { ...UNTOUCHED, deviceId: deviceId ? { exact: deviceId } : undefined };
    return await navigator.mediaDevices.getUserMedia({ audio });
  } catch (error) {
    const refusal = REFUSALS[(error as Error).name] ?? `The microphone cannot be opened (${messageOf(error)})`;
    throw new InputError(`${refusal}. Recordings can still be decoded.`);
  }
}

export class SoundCard {
  /** The open input's track. */
  readonly input = signal<MediaStreamTrack | undefined>(undefined);
  readonly running = signal(false);
  readonly unplugged = new Feed();
  readonly #onStart: (port: MessagePort, rateHz: number) => void;
  #graph: Promise<Graph> | undefined;
  #source: MediaStreamAudioSourceNode | undefined;

  constructor(onStart: (port: MessagePort, rateHz: number) => void) {
    this.#onStart = onStart;
  }

  /** Browsers allow this only after a click or a key. */
  async start(): Promise<Graph> {
    this.#graph ??= this.#build();
    const graph = await this.#graph;
    // With no output device this never settles, and the box then runs on its timer.
    void graph.context.resume();
    return graph;
  }

  async listen(deviceId?: string): Promise<void> {
    const stream = await openInput(deviceId);
    const { context, node } = await this.start();
    this.stopListening();
    const [track] = stream.getAudioTracks();
    track.addEventListener("ended", () => {
      this.stopListening();
      this.unplugged.emit();
    });
    this.#source = context.createMediaStreamSource(stream);
    this.#source.connect(node);
    this.input.value = track;
  }

  stopListening(): void {
    this.#source?.disconnect();
    this.#source = undefined;
    this.input.peek()?.stop();
    this.input.value = undefined;
  }

  async #build(): Promise<Graph> {
    if (!isSecureContext) throw new InputError("The browser gives live audio only to https or localhost pages");
    // The shortest buffers are the first to overrun on a busy computer.
    const context = new AudioContext({ latencyHint: "playback" });
    context.onstatechange = (): void => {
      this.running.value = context.state === "running";
    };
    window.addEventListener("click", () => context.resume());
    await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(WORKLET_SOURCE)}`);
    const mono = { channelCount: 1, channelCountMode: "explicit" as const, outputChannelCount: [1] };
    const node = new AudioWorkletNode(context, "sound-card", mono);
    const { port1, port2 } = new MessageChannel();
    node.port.postMessage(port1, [port1]);
    node.connect(context.destination);
    this.#onStart(port2, context.sampleRate);
    return { context, node };
  }
}
