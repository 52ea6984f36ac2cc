import { element } from "../dom.js";

/** Asks a question. Cancel has the focus, so that a second Enter does no harm. */
export function confirmed(question: string, action: string): Promise<boolean> {
  const answers = element(
    "form",
    { method: "dialog", class: "bar" },
    element("button", { autofocus: true }, "Cancel"),
    element("button", { value: "yes", class: "danger" }, action),
  );
  const dialog = element("dialog", { "aria-label": `Confirm: ${action}` }, element("p", {}, question), answers);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
