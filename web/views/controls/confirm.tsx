import { render } from "preact";

/** Asks a question. Cancel has the focus, so that a second Enter does no harm. */
export function confirmed(question: string, action: string): Promise<boolean> {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.ariaLabel = `Confirm: ${action}`;
  render(
    <>
      <p>{question}</p>
      <form method="dialog" class="bar">
        <button type="submit">Cancel</button>
        <button type="submit" value="yes" class="danger">
          {action}
        </button>
      </form>
    </>,
    dialog,
  );
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    });
  });
}
