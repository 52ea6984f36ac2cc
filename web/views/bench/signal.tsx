/** Where the audio comes from, its level and its losses, and the waterfall. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { counted } from "../../notices.js";
import { useParts } from "../../parts.js";
import { Button, FileButton } from "../controls/basic.js";

const SPANS_SECONDS = [2, 5, 15, 30, 60, 120, 600];
const LOWEST_DB = -70;
const AUDIO_FILES = "audio/*,video/webm,video/mp4,.wav,.aif,.aiff,.flac,.mp3,.ogg,.oga,.opus,.m4a,.webm";

function share(db: number): string {
  return `${Math.max(0, Math.min(100, 100 * (1 - db / LOWEST_DB)))}%`;
}

/** A bar for the mean level, and a line for the peak. */
function Meter(): JSX.Element {
  const { rmsDb, peakDb, clipping } = useParts().scope.level.value;
  return (
    <div id="meter" class={clipping ? "meter clipping" : "meter"}>
      <span class="legend">Level</span>
      {/* biome-ignore lint/a11y/useSemanticElements: a meter element cannot show the peak as well */}
      <div
        role="meter"
        aria-label="Input level"
        aria-valuemin={-99}
        aria-valuemax={3}
        aria-valuenow={rmsDb}
        style={{ "--mean": share(rmsDb), "--peak": share(peakDb) }}
      />
      <span>{clipping ? "CLIPPING" : `${rmsDb} dBFS`}</span>
    </div>
  );
}

function LostAudio(): JSX.Element | null {
  const { connection, page, box } = useParts().bench;
  const { inputGaps, inputMs, outputGaps } = page.lost.value;
  const overruns = Number(box.status.value.OVERRUNS);
  const losses =
    connection.value.kind === "page"
      ? [
          inputGaps > 0 && `${counted(inputGaps, "gap")}, ${(inputMs / 1000).toFixed(2)} s`,
          outputGaps > 0 && `${counted(outputGaps, "gap")} in sending`,
        ]
      : [overruns > 0 && `${counted(overruns, "overrun")} in the box`];
  if (!losses.some(Boolean)) return null;
  return (
    <span id="lost" class="warning" title="A call that came at such a moment may have been missed">
      Audio lost: {losses.filter(Boolean).join("; ")}
    </span>
  );
}

function Microphone(): JSX.Element {
  const {
    bench: { card, page },
    notices,
    scope,
  } = useParts();
  const devices = useSignal<readonly MediaDeviceInfo[]>([]);
  const track = card.input.value;

  async function listen(deviceId?: string): Promise<void> {
    await card.listen(deviceId);
    if (page.wiring.peek().kind === "simulated-radio") page.wire({ kind: "sound-card" });
    scope.show(scope.live);
    notices.stand("input", undefined);
    notices.news(`Listening to ${card.input.peek()?.label || "the microphone"}.`);
    devices.value = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audioinput");
  }

  return (
    <>
      <Button class={track && "active"} onClick={() => (track ? card.stopListening() : notices.attempt(listen()))}>
        {track ? "Stop listening" : "Listen"}
      </Button>
      {track && devices.value.length > 1 && (
        <select
          id="inputs"
          aria-label="Audio input"
          value={track.getSettings().deviceId}
          onChange={({ currentTarget }) => notices.attempt(listen(currentTarget.value))}
        >
          {devices.value.map(({ deviceId, label }) => (
            <option key={deviceId} value={deviceId}>
              {label}
            </option>
          ))}
        </select>
      )}
    </>
  );
}

function Decoding(): JSX.Element | null {
  const { recordings } = useParts();
  const busy = recordings.busy.value;
  if (!busy) return null;
  return (
    <>
      <progress aria-label="Decoding" value={busy.share} />
      <Button onClick={() => recordings.stop()}>Stop decoding</Button>
    </>
  );
}

export function Sources(): JSX.Element {
  const { recordings, notices } = useParts();
  return (
    <>
      <FileButton
        text="Open recordings"
        primary
        multiple
        accept={AUDIO_FILES}
        onFiles={(files) => notices.attempt(recordings.decode(files))}
      />
      <Microphone />
      <Button onClick={() => notices.attempt(recordings.decodeSample())}>Try a sample</Button>
      <LostAudio />
      <Meter />
    </>
  );
}

function Controls(): JSX.Element {
  const { scope } = useParts();
  const { caption, live, slider } = scope.controls.value;
  return (
    <div class="bar">
      <span id="showing" class="caption">
        {caption}
      </span>
      <Decoding />
      {!live && <Button onClick={() => scope.show(scope.live)}>Back to live</Button>}
      {slider && (
        <input
          id="scroll"
          type="range"
          aria-label="Time shown on the waterfall"
          step="any"
          {...slider}
          onInput={({ currentTarget }) => scope.scrollTo(currentTarget.valueAsNumber)}
        />
      )}
      <select
        aria-label="Time span of the waterfall"
        onChange={({ currentTarget }) => {
          scope.spanSeconds.value = Number(currentTarget.value);
        }}
      >
        <option value={0}>Auto</option>
        {SPANS_SECONDS.map((seconds) => (
          <option key={seconds} value={seconds}>
            {seconds < 60 ? `${seconds} s` : `${seconds / 60} min`}
          </option>
        ))}
      </select>
    </div>
  );
}

export function SignalView(): JSX.Element {
  const { scope } = useParts();
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => void (canvas.current && scope.drawOn(canvas.current)), []);
  return (
    <>
      <canvas ref={canvas} id="waterfall" role="img" aria-label="Waterfall of the audio. Its calls are listed below." />
      <Controls />
    </>
  );
}
