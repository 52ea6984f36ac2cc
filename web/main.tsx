/** The page: an operator's desk and a bench, on one box. */
import { render } from "preact";
import { Parts, PartsContext } from "./parts.js";
import { App } from "./views/app.js";

const parts = new Parts();
window.addEventListener("pagehide", () => parts.notices.attempt(parts.bench.disconnect()));
render(
  <PartsContext.Provider value={parts}>
    <App />
  </PartsContext.Provider>,
  document.body.appendChild(Object.assign(document.createElement("div"), { id: "page" })),
);
