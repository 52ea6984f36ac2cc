/** The forms for calls, and the box's own state beneath them. */
import type { JSX } from "preact";
import { CALL_FORMS } from "../../forms/calls.js";
import { useParts } from "../../parts.js";
import { Button, Facts } from "../controls/basic.js";
import { Composer } from "../controls/composer.js";

const ROUTES = {
  "sound-card": "Send plays the call through this computer's speaker.",
  "simulated-radio": "Send plays the call to the simulated MPT radio, and not through the speaker.",
  idle: "Send keys the radio on the connected box.",
};

function BoxStatus(): JSX.Element {
  return <Facts facts={Object.entries(useParts().bench.box.status.value)} />;
}

export function SendView(): JSX.Element {
  const { bench, order } = useParts();
  return (
    <div class="stack">
      <Composer label="Kind of call" forms={CALL_FORMS}>
        <Button title="Stop sending, stop the ring and close the mute" onClick={() => order("hangup")}>
          Hang up
        </Button>
      </Composer>
      <p class="caption">{ROUTES[bench.page.wiring.value.kind]}</p>
      <h3>Box status</h3>
      <BoxStatus />
    </div>
  );
}
