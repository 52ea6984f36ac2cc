/** The sound that tells of a call. */

/** Below every mode's tones, so that a box that hears its own speaker takes it for nothing. */
const CALL_HZ = [392, 523];
const EMERGENCY_HZ = [587, 440, 587, 440, 587, 440, 587, 440, 587, 440];
const NOTE_SECONDS = 0.18;
const LOUDNESS = 0.25;

export function playAlert(context: AudioContext, emergency: boolean): void {
  for (const [index, frequency] of (emergency ? EMERGENCY_HZ : CALL_HZ).entries()) {
    const start = context.currentTime + index * NOTE_SECONDS;
    const oscillator = new OscillatorNode(context, { frequency });
    const envelope = new GainNode(context, { gain: 0 });
    envelope.gain.setValueCurveAtTime(
      [0, 1, 0.9, 0.8, 0.6, 0.3, 0].map((gain) => gain * LOUDNESS),
      start,
      NOTE_SECONDS,
    );
    oscillator.connect(envelope).connect(context.destination);
    oscillator.start(start);
    oscillator.stop(start + NOTE_SECONDS);
  }
}
